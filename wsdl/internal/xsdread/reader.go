// Package xsdread turns the trees of schema documents into the resolved model.
//
// It works in two passes. The first follows includes and imports and notes each global
// definition. The second builds components on demand, so that order and cycles do not matter.
// It works around every mistake, so the model is whole whatever the log says.
package xsdread

import (
	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Reader gathers schemas and resolves them.
type Reader struct {
	library *library.Library
	log     *findings.Log
	gathering
	index
	building
}

// gathering is the state of the first pass.
type gathering struct {
	documents     map[documentKey]*document
	sizes         map[*dom.Node]int // the elements of each root that has been checked
	gathered      []*definition
	redefinitions []*definition
	prefixes      map[string]string
	imported      map[string]bool    // the namespaces that any import names
	drafts        map[*dom.Node]bool // the roots of the documents that use a draft of XML Schema
	// renamed gives the namespace that an import led to, where it named another.
	renamed  map[string]string
	misnamed map[*dom.Node]bool // the roots that those imports led to
	unread   []*unreadDocument
	lacking  map[string]*unreadDocument // the first of unread, by namespace
}

// index is the global definitions.
type index struct {
	definitions map[key]*definition
	ordered     []*definition
	namesakes   map[key][]*definition // by a key that has no namespace
	spaces      map[string]bool       // those that have a definition
	fallbacks   map[key]*definition
	builtinRead map[string]bool
}

// building is the state of the second pass.
type building struct {
	builtinTypes map[string]*schema.Type
	pending      map[*schema.Type]func() // types that are allocated but not filled
	queue        []*schema.Type
	filling      map[*schema.Type]bool
	later        []func() // work that needs every type filled
	depth        int

	heads    map[*schema.Element]*schema.Element
	standIns map[schema.Name]*schema.Element
	keys     map[schema.Name]*schema.IdentityConstraint
	values   valuespace.Cache
	patterns map[string]error

	// The measures of what references stand for, which the budget is charged by.
	extents map[*schema.Particle]int
	weights map[*schema.Type]int
}

// A chameleon schema is read once for each namespace that includes it.
type documentKey struct {
	root  *dom.Node
	space string
}

// document is one xs:schema element as seen from one namespace.
type document struct {
	root      *dom.Node
	space     string
	chameleon bool
	builtin   bool
	imports   map[string]bool
	// origin is the schema that included it, directly or not, or else itself.
	origin *document

	elementForm, attributeForm string
	block                      schema.Derivation
}

func newDocument(root *dom.Node, space string) *document {
	d := &document{
		root: root, space: space, chameleon: root.Get("targetNamespace") != space, imports: map[string]bool{},
		elementForm: root.Get("elementFormDefault"), attributeForm: root.Get("attributeFormDefault"),
		block: parseDerivations(root.Get("blockDefault")),
	}
	d.origin = d
	return d
}

// key names a global definition. Simple and complex types share the kind "type".
type key struct {
	kind string
	name schema.Name
}

func (k key) withoutSpace() key { return key{k.kind, schema.Name{Local: k.name.Local}} }

// definition is a global component as written, and what has been built from it.
type definition struct {
	key
	node     *dom.Node
	document *document
	// previous is what it redefines, and replaced says that something redefines it.
	previous   *definition
	replaced   bool
	inProgress bool

	typ        *schema.Type
	element    *schema.Element
	attribute  *schema.Attribute
	group      *schema.Particle
	attributes *attributeSet
}

// New gives a reader that opens documents through a library.
func New(documents *library.Library) *Reader {
	return &Reader{
		library: documents,
		log:     documents.Log,
		gathering: gathering{
			documents: map[documentKey]*document{}, sizes: map[*dom.Node]int{}, prefixes: map[string]string{},
			imported: map[string]bool{}, drafts: map[*dom.Node]bool{},
			renamed: map[string]string{}, misnamed: map[*dom.Node]bool{}, lacking: map[string]*unreadDocument{},
		},
		index: index{
			definitions: map[key]*definition{}, namesakes: map[key][]*definition{}, spaces: map[string]bool{},
			fallbacks: map[key]*definition{}, builtinRead: map[string]bool{},
		},
		building: building{
			builtinTypes: map[string]*schema.Type{}, pending: map[*schema.Type]func(){}, filling: map[*schema.Type]bool{},
			heads: map[*schema.Element]*schema.Element{}, standIns: map[schema.Name]*schema.Element{},
			keys: map[schema.Name]*schema.IdentityConstraint{}, values: valuespace.Cache{}, patterns: map[string]error{},
			extents: map[*schema.Particle]int{}, weights: map[*schema.Type]int{},
		},
	}
}
