package xsdread

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// unreadDocument is an import or an include that failed.
type unreadDocument struct {
	node  *dom.Node
	space string
	cause error
	// missed says that a reference into its namespace found nothing.
	missed bool
}

// IsSchema reports whether an element is meant as an xs:schema. In wsdl:types, its namespace
// can also be the one that it gets where its prefix was forgotten.
func IsSchema(n *dom.Node) bool {
	forgotten := n.Parent != nil && (n.Name.Space == "" || n.Name.Space == ns.WSDL)
	return n.Name.Local == "schema" && (dom.MeansSchema(n.Name.Space) || forgotten)
}

// Add gathers an xs:schema element and all that it refers to.
func (r *Reader) Add(ctx context.Context, root *dom.Node) {
	r.add(ctx, root, root.Get("targetNamespace"), nil)
}

func (r *Reader) add(ctx context.Context, root *dom.Node, space string, includer *document) {
	if r.documents[documentKey{root, space}] != nil {
		return
	}
	if size, checked := r.sizes[root]; !checked {
		r.notePrefixes(root)
		r.sizes[root] = r.checkSchema(root)
	} else if !r.log.Spend(root.Position, size) {
		return
	}
	d := newDocument(root, space)
	if r.documents[documentKey{root, space}] = d; includer != nil && includer.space == space {
		d.origin = includer.origin
	}
	for _, n := range root.Children {
		switch n.Name.Local {
		case "annotation", "notation":
		case "import":
			r.Import(ctx, n)
			d.imports[n.Get("namespace")] = true
		case "include", "redefine":
			r.include(ctx, d, n)
		default:
			if def := r.newDefinition(d, n); def != nil {
				r.gathered = append(r.gathered, def)
			}
		}
	}
}

// Import follows an xs:import.
func (r *Reader) Import(ctx context.Context, n *dom.Node) {
	space := n.Get("namespace")
	var root *dom.Node
	var err error
	switch located := n.Get("schemaLocation") != ""; {
	case alwaysBuiltin(space) || (neverDownloaded(space) && located && !r.library.Mapped(n, "schemaLocation")):
		return
	case located:
		root, err = r.library.Follow(ctx, n, "schemaLocation")
	}
	r.imported[space] = true
	if root == nil && !library.IsMalformed(err) {
		var mappingErr error
		if root, mappingErr = r.library.ByNamespace(space, n.Position); root != nil || err == nil {
			err = mappingErr
		}
	}
	switch {
	case err != nil && builtinFiles[space] == "":
		r.Lack(n, space, err)
	case library.IsMalformed(err):
		r.log.Warn(n.Position, "the schema for %s cannot be used (%v), so the built-in one was", space, err)
	case root == nil:
	case root.Is(ns.WSDL, "definitions"):
		r.addInline(ctx, root)
	case !IsSchema(root):
		r.Lack(n, space, notASchema(root))
	default:
		if actual := root.Get("targetNamespace"); actual != space {
			r.renamed[space], r.misnamed[root] = actual, true
			r.log.Warn(n.At("namespace"), "the import names the namespace %.200q, but the document defines %q", space, actual).Subject = root
		}
		r.Add(ctx, root)
	}
}

func (r *Reader) addInline(ctx context.Context, definitions *dom.Node) {
	types := definitions.Child(ns.WSDL, "types")
	if types == nil || !r.log.Spend(types.Position, len(definitions.Children)/scansPerUnit+len(types.Children)) {
		return
	}
	for _, inline := range types.Children {
		if IsSchema(inline) {
			r.Add(ctx, inline)
		}
	}
}

func (r *Reader) include(ctx context.Context, d *document, n *dom.Node) {
	if !n.Has("schemaLocation") {
		r.log.Mistake(n.Position, findings.PassedOver, "the %s has no schemaLocation attribute", n.Name.Local)
		return
	}
	root, err := r.library.Follow(ctx, n, "schemaLocation")
	if err == nil && !IsSchema(root) {
		err = notASchema(root)
	}
	if err != nil {
		r.Lack(n, d.space, err)
		return
	}
	space := cmp.Or(root.Get("targetNamespace"), d.space)
	if space != d.space {
		r.log.Warn(n.At("schemaLocation"), "the included schema is of the namespace %q, so it was imported", space).Subject = root
		d.imports[space] = true
	}
	r.add(ctx, root, space, d)
	for _, child := range children(n) {
		if redefinition := r.newDefinition(d, child); redefinition != nil {
			r.redefinitions = append(r.redefinitions, redefinition)
		}
	}
}

func notASchema(root *dom.Node) error {
	return library.WrongRoot(root, fmt.Sprintf("the root element is %s, not an XML Schema 1.0 schema", root.Name))
}

// Lack notes that the document of an import or an include, which is for a namespace, cannot be
// used. One error there then stands for all the names that are not found in that namespace.
func (r *Reader) Lack(n *dom.Node, space string, cause error) {
	u := &unreadDocument{node: n, space: space, cause: cause}
	r.unread, r.lacking[space] = append(r.unread, u), cmp.Or(r.lacking[space], u)
	r.log.Uses(r.lacking[space].node.Position, n)
}

// reportUnread is silent about a schema's import whose namespace is there all the same.
func (r *Reader) reportUnread() {
	for _, u := range r.unread {
		optional := u.node.Name.Local == "import" && u.node.Name.Space != ns.WSDL && !library.IsMalformed(u.cause)
		if isMistake := !optional || r.lacking[u.space].missed; isMistake || !r.spaces[u.space] {
			r.library.Report(u.node, u.cause, isMistake)
		}
	}
}

// newDefinition gives nil for one that has no usable name.
func (r *Reader) newDefinition(d *document, n *dom.Node) *definition {
	kind := n.Name.Local
	if kind == "simpleType" || kind == "complexType" {
		kind = "type"
	}
	if !r.checkName(n) {
		return nil
	}
	return &definition{key: key{kind, schema.Name{Space: d.space, Local: n.Get("name")}}, node: n, document: d}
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
