// Package xsdread turns the trees of schema documents into the resolved model.
//
// It works in two passes. The first follows includes and imports and notes each global
// definition. The second builds components on demand, so that order and cycles do not matter.
package xsdread

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Reader gathers schemas and resolves them.
type Reader struct {
	library     *library.Library
	diagnostics *source.Diagnostics

	documents     map[documentKey]*document
	definitions   map[key]*definition
	ordered       []*definition
	redefinitions []*definition
	spaces        map[string]bool // those that have a schema
	partial       map[string]bool // those that lack an include
	unread        []unreadImport
	repeated      map[[2]*document]bool
	prefixes      map[string]string

	builtinTypes map[string]*schema.Type
	fallbacks    map[key]*definition
	pending      map[*schema.Type]func() // types that are allocated but not filled
	queue        []*schema.Type
	filling      map[*schema.Type]bool
	later        []func() // work that needs every type filled
	heads        map[*schema.Element]*schema.Element
	keys         map[schema.Name]*schema.IdentityConstraint
	sizes        map[*schema.Particle]int
	values       valuespace.Cache
	depth        int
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
}

// key names a global definition. Simple and complex types share the kind "type".
type key struct {
	kind string
	name schema.Name
}

// definition is a global component as written, and what has been built from it.
type definition struct {
	key
	node     *dom.Node
	document *document
	// previous is what it redefines, and replaced says that something redefines it.
	previous *definition
	replaced bool
	building bool

	typ        *schema.Type
	element    *schema.Element
	attribute  *schema.Attribute
	group      *schema.Particle
	attributes *attributeSet
}

type unreadImport struct {
	node  *dom.Node
	cause error
}

// New gives a reader that opens documents through a library.
func New(documents *library.Library) *Reader {
	return &Reader{
		library: documents, diagnostics: documents.Diagnostics,
		documents: map[documentKey]*document{}, definitions: map[key]*definition{}, spaces: map[string]bool{}, partial: map[string]bool{},
		repeated: map[[2]*document]bool{}, prefixes: map[string]string{}, builtinTypes: map[string]*schema.Type{},
		fallbacks: map[key]*definition{}, pending: map[*schema.Type]func(){}, filling: map[*schema.Type]bool{},
		heads: map[*schema.Element]*schema.Element{}, sizes: map[*schema.Particle]int{}, values: valuespace.Cache{},
		keys: map[schema.Name]*schema.IdentityConstraint{},
	}
}

func (r *Reader) errorf(at source.Position, format string, args ...any) *source.Diagnostic {
	return r.diagnostics.Add(source.Error, at, format, args...)
}

func (r *Reader) warnf(at source.Position, format string, args ...any) {
	r.diagnostics.Add(source.Warning, at, format, args...)
}

// Add gathers an xs:schema element and all that it refers to.
func (r *Reader) Add(ctx context.Context, root *dom.Node) {
	r.add(ctx, root, root.Get("targetNamespace"))
}

func (r *Reader) add(ctx context.Context, root *dom.Node, space string) {
	if r.documents[documentKey{root, space}] != nil {
		return
	}
	d := &document{root: root, space: space, chameleon: root.Get("targetNamespace") != space, imports: map[string]bool{}}
	r.documents[documentKey{root, space}] = d
	r.notePrefixes(root)
	r.checkVocabulary(root)
	for _, n := range root.Children {
		switch kind := n.Name.Local; {
		case n.Name.Space != ns.Schema || kind == "annotation" || kind == "notation":
		case kind == "import":
			r.Import(ctx, n)
			d.imports[n.Get("namespace")] = true
		case kind == "include" || kind == "redefine":
			r.include(ctx, d, n)
		default:
			r.define(r.newDefinition(d, n))
		}
	}
}

// Import follows an xs:import.
func (r *Reader) Import(ctx context.Context, n *dom.Node) {
	space := n.Get("namespace")
	var root *dom.Node
	var err error
	switch located := n.Get("schemaLocation") != ""; {
	case alwaysBuiltin(space) || (builtinFiles[space] != "" && located && !r.library.Mapped(n, "schemaLocation")):
		return
	case located:
		root, err = r.library.Follow(ctx, n, "schemaLocation")
	}
	if root == nil && !errors.Is(err, library.ErrReported) {
		var mappingErr error
		if root, mappingErr = r.library.ByNamespace(space, n.Position); root != nil || err == nil {
			err = mappingErr
		}
	}
	switch {
	case err != nil && builtinFiles[space] == "":
		r.unread = append(r.unread, unreadImport{n, err})
	case root == nil:
	case root.Is(ns.WSDL, "definitions"):
		for inline := range root.Child(ns.WSDL, "types").All(ns.Schema, "schema") {
			r.Add(ctx, inline)
		}
	case r.isSchema(root):
		if actual := root.Get("targetNamespace"); actual != space {
			r.warnf(n.At("namespace"), "the import names the namespace %q, but the document defines %q", space, actual)
		}
		r.Add(ctx, root)
	}
}

func (r *Reader) include(ctx context.Context, d *document, n *dom.Node) {
	if !n.Has("schemaLocation") {
		r.errorf(n.Position, "the %s has no schemaLocation", n.Name.Local)
		return
	}
	root, err := r.library.Follow(ctx, n, "schemaLocation")
	if err != nil {
		r.library.Report(source.Error, n, "schemaLocation", err)
		r.partial[d.space] = true
		return
	}
	if !r.isSchema(root) {
		return
	}
	space := cmp.Or(root.Get("targetNamespace"), d.space)
	if space != d.space {
		r.warnf(n.At("schemaLocation"), "the included schema is of the namespace %q, so it was imported", space)
		d.imports[space] = true
	}
	r.add(ctx, root, space)
	for _, child := range children(n) {
		if redefinition := r.newDefinition(d, child); redefinition != nil {
			r.redefinitions = append(r.redefinitions, redefinition)
		}
	}
}

func (r *Reader) isSchema(root *dom.Node) bool {
	if !root.Is(ns.Schema, "schema") {
		r.errorf(root.Position, "the root element is %s, not an XML Schema 1.0 schema", root.Name)
	}
	return root.Is(ns.Schema, "schema")
}

func (r *Reader) newDefinition(d *document, n *dom.Node) *definition {
	kind := n.Name.Local
	switch kind {
	case "simpleType", "complexType":
		kind = "type"
	case "element", "attribute", "group", "attributeGroup":
	default:
		return nil // checkVocabulary has reported it
	}
	if !r.checkName(n) {
		return nil
	}
	return &definition{key: key{kind, schema.Name{Space: d.space, Local: n.Get("name")}}, node: n, document: d}
}

func (r *Reader) define(def *definition) {
	if def == nil {
		return
	}
	r.spaces[def.name.Space] = true
	first := r.definitions[def.key]
	switch {
	case first == nil:
		r.definitions[def.key], r.ordered = def, append(r.ordered, def)
	case !dom.Same(first.node, def.node):
		r.errorf(def.node.Position, "the %s %s is defined differently at %s", def.kind, def.name, first.node.Position)
	case !r.repeated[[2]*document{first.document, def.document}]:
		r.repeated[[2]*document{first.document, def.document}] = true
		r.warnf(def.node.Position, "the %s %s is also defined, in the same way, at %s", def.kind, def.name, first.node.Position)
	}
}

// notePrefixes keeps the shortest prefix of each namespace, so that the order of files has no effect.
func (r *Reader) notePrefixes(n *dom.Node) {
	for ; n != nil; n = n.Parent {
		for _, declared := range n.Namespaces {
			prefix, best := declared.Prefix, r.prefixes[declared.URI]
			if prefix != "" && !strings.HasPrefix(strings.ToLower(prefix), "xml") &&
				(best == "" || cmp.Or(cmp.Compare(len(prefix), len(best)), cmp.Compare(prefix, best)) < 0) {
				r.prefixes[declared.URI] = prefix
			}
		}
	}
}
