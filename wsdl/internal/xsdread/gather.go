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
)

// gatherer is the first pass. It follows includes and imports, and notes each global definition.
type gatherer struct {
	library *library.Library
	log     *findings.Log
	syntax  *syntaxCheck

	documents     map[documentKey]*document
	sizes         map[*dom.Node]int // the elements of each root that has been checked
	gathered      []*definition
	redefinitions []*definition
	overridden    map[placedNode]bool
	prefixes      map[string]string
	imported      map[string]bool // the namespaces that any import names
	// renamed has the namespace that an import led to, where it named another.
	renamed  map[string]string
	misnamed map[*dom.Node]bool // the roots that those imports led to
	unread   []*unreadDocument
	lacking  map[string]*unreadDocument // the first of unread, by namespace
}

func newGatherer(documents *library.Library, dialect Dialect) *gatherer {
	return &gatherer{
		library: documents, log: documents.Log, syntax: &syntaxCheck{log: documents.Log, dialect: dialect, drafts: map[*dom.Node]bool{}},
		documents: map[documentKey]*document{}, sizes: map[*dom.Node]int{}, prefixes: map[string]string{}, imported: map[string]bool{},
		overridden: map[placedNode]bool{}, renamed: map[string]string{}, misnamed: map[*dom.Node]bool{}, lacking: map[string]*unreadDocument{},
	}
}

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
func (g *gatherer) Add(ctx context.Context, root *dom.Node) {
	g.add(ctx, root, root.Get("targetNamespace"), nil, nil)
}

func (g *gatherer) add(ctx context.Context, root *dom.Node, space string, includer *document, replaced overrides) {
	key := documentKey{root, space, replaced.identity()}
	if !g.log.Spend(root.Position, len(replaced)) || g.documents[key] != nil {
		return
	}
	if size, checked := g.sizes[root]; !checked {
		g.notePrefixes(root)
		g.sizes[root] = g.syntax.checkSchema(root)
	} else if !g.log.Spend(root.Position, size) {
		return
	}
	d := newDocument(root, space)
	if g.documents[key], d.overrides = d, replaced; includer != nil && includer.space == space {
		d.origin = includer.origin
	}
	for _, n := range root.Children {
		switch n.Name.Local {
		case "annotation", "notation":
		case "defaultOpenContent":
			d.defaultOpenContent = n
		case "import":
			g.Import(ctx, n)
			d.imports[n.Get("namespace")] = true
		case "include", "redefine", "override":
			g.include(ctx, d, n)
		default:
			if def := newDefinition(g.log, d, g.inPlaceOf(d, n)); def != nil {
				g.gathered = append(g.gathered, def)
			}
		}
	}
}

// Import follows an xs:import.
func (g *gatherer) Import(ctx context.Context, n *dom.Node) {
	space := n.Get("namespace")
	var root *dom.Node
	var err error
	switch located := n.Get("schemaLocation") != ""; {
	case alwaysBuiltin(space) || (neverDownloaded(space) && located && !g.library.Mapped(n, "schemaLocation")):
		return
	case located:
		root, err = g.library.Follow(ctx, n, "schemaLocation")
	}
	g.imported[space] = true
	if root == nil && !library.IsMalformed(err) {
		var mappingErr error
		if root, mappingErr = g.library.ByNamespace(space, n.Position); root != nil || err == nil {
			err = mappingErr
		}
	}
	switch {
	case err != nil && builtinFiles[space] == "":
		g.Lack(n, space, err)
	case library.IsMalformed(err):
		g.log.Warn(n.Position, "the schema for %s cannot be used (%v), so the built-in one was", space, err)
	case root == nil:
	case root.Is(ns.WSDL, "definitions"):
		g.addInline(ctx, root)
	case !IsSchema(root):
		g.Lack(n, space, notASchema(root))
	default:
		if actual := root.Get("targetNamespace"); actual != space {
			g.renamed[space], g.misnamed[root] = actual, true
			g.log.Warn(n.At("namespace"), "the import names the namespace %.200q, but the document defines %q", space, actual).Subject = root
		}
		g.Add(ctx, root)
	}
}

func (g *gatherer) addInline(ctx context.Context, definitions *dom.Node) {
	types := definitions.Child(ns.WSDL, "types")
	if types == nil || !g.log.Spend(types.Position, len(definitions.Children)/scansPerUnit+len(types.Children)) {
		return
	}
	for _, inline := range types.Children {
		if IsSchema(inline) {
			g.Add(ctx, inline)
		}
	}
}

func (g *gatherer) include(ctx context.Context, d *document, n *dom.Node) {
	if !n.Has("schemaLocation") {
		g.log.Mistake(n.Position, findings.PassedOver, "the %s has no schemaLocation attribute", n.Name.Local)
		return
	}
	root, err := g.library.Follow(ctx, n, "schemaLocation")
	if err == nil && !IsSchema(root) {
		err = notASchema(root)
	}
	if err != nil {
		g.Lack(n, d.space, err)
		return
	}
	space := cmp.Or(root.Get("targetNamespace"), d.space)
	if space != d.space {
		g.log.Warn(n.At("schemaLocation"), "the included schema is of the namespace %q, so it was imported", space).Subject = root
		d.imports[space] = true
	}
	if n.Name.Local != "redefine" {
		g.add(ctx, root, space, d, g.overridesIn(d, n))
		return
	}
	g.add(ctx, root, space, d, nil)
	for _, child := range children(n) {
		if redefinition := newDefinition(g.log, d, g.inPlaceOf(d, child)); redefinition != nil {
			g.redefinitions = append(g.redefinitions, redefinition)
		}
	}
}

func notASchema(root *dom.Node) error {
	return library.WrongRoot(root, fmt.Sprintf("the root element is %s, not an XML Schema", root.Name))
}

// Lack notes that the document of an import or an include, which is for a namespace, cannot be
// used. One error there then stands for all the names that are not found in that namespace.
func (g *gatherer) Lack(n *dom.Node, space string, cause error) {
	u := &unreadDocument{node: n, space: space, cause: cause}
	g.unread, g.lacking[space] = append(g.unread, u), cmp.Or(g.lacking[space], u)
	g.log.Uses(g.lacking[space].node.Position, n)
}

// reportUnread is silent about a schema's import whose namespace is there all the same.
func (g *gatherer) reportUnread(defined map[string]bool) {
	for _, u := range g.unread {
		optional := u.node.Name.Local == "import" && u.node.Name.Space != ns.WSDL && !library.IsMalformed(u.cause)
		if isMistake := !optional || g.lacking[u.space].missed; isMistake || !defined[u.space] {
			g.library.Report(u.node, u.cause, isMistake)
		}
	}
}

// notePrefixes keeps the shortest prefix of each namespace, so that the order of files has no effect.
func (g *gatherer) notePrefixes(n *dom.Node) {
	for ; n != nil; n = n.Parent {
		for _, declared := range n.Namespaces {
			prefix, best := declared.Prefix, g.prefixes[declared.URI]
			if prefix != "" && !strings.HasPrefix(strings.ToLower(prefix), "xml") &&
				(best == "" || cmp.Or(cmp.Compare(len(prefix), len(best)), cmp.Compare(prefix, best)) < 0) {
				g.prefixes[declared.URI] = prefix
			}
		}
	}
}
