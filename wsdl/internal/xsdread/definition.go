package xsdread

import (
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// A chameleon schema is read once for each namespace that includes it, and any schema once for
// each way in which it is overridden.
type documentKey struct {
	root             *dom.Node
	space, overrides string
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
	defaultOpenContent         *dom.Node
	overrides                  overrides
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

// site is where in a global definition the reader is. The zero site is outside the schemas.
type site struct {
	*definition
	path []string
}

func (s site) inside(name string) site {
	return site{s.definition, append(slices.Clip(s.path), name)}
}

// isTopOf reports whether the site is a definition itself, and not a declaration inside it.
func (s site) isTopOf(k key) bool { return s.definition != nil && s.key == k && len(s.path) == 1 }

func (def *definition) site() site { return site{def, []string{def.name.Local}} }

// newDefinition returns nil for one that has no usable name.
func newDefinition(log *findings.Log, d *document, n *dom.Node) *definition {
	if !checkName(log, n) {
		return nil
	}
	return &definition{key: key{kindOf(n), schema.Name{Space: d.space, Local: n.Get("name")}}, node: n, document: d}
}

func kindOf(definition *dom.Node) string {
	if kind := definition.Name.Local; kind != "simpleType" && kind != "complexType" {
		return kind
	}
	return "type"
}
