package wsdl

import (
	"context"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/internal/xsdread"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

type definitionKey struct {
	kind string
	name schema.Name
}

// withoutSpace also drops the prefix that a definition has in its own name by mistake.
func (k definitionKey) withoutSpace() definitionKey {
	local := k.name.Local[strings.LastIndexByte(k.name.Local, ':')+1:]
	return definitionKey{k.kind, schema.Name{Local: strings.TrimSpace(local)}}
}

// add gathers a document and all that it refers to. It fails for one of another kind.
func (l *loader) add(ctx context.Context, root *dom.Node) error {
	switch {
	case xsdread.IsSchema(root):
		l.schemas.Add(ctx, root)
	case root.Is(ns.WSDL, "definitions"):
		l.addDefinitions(ctx, root)
	case root.Name.Local == "definitions" && intendedSpace(root.Name.Space) == ns.WSDL:
		l.log.Warn(root.Position, "the element %s is not in the namespace of WSDL, and was read as if it were", root.Name)
		root.Name.Space = ns.WSDL
		for n := range root.Descendants() {
			n.Name.Space = intendedSpace(n.Name.Space)
		}
		l.addDefinitions(ctx, root)
	case root.Name.Space == ns.WSDL20:
		return library.WrongRoot(root, "this is WSDL 2.0, and only WSDL 1.1 is supported")
	case root.Name.Space == "http://purl.oclc.org/dsdl/schematron" || root.Name.Space == "http://www.ascc.net/xml/schematron":
		return library.WrongRoot(root, "this is Schematron, not a contract: check documents with wsdlc validate --rules FILE, or from Go with package soap/schematron")
	default:
		return library.WrongRoot(root, fmt.Sprintf("the root element is %s, so this is not WSDL 1.1 or XML Schema", root.Name))
	}
	return nil
}

func (l *loader) addDefinitions(ctx context.Context, root *dom.Node) {
	if l.seen[root] {
		return
	}
	l.seen[root] = true
	l.mendSpaces(root)
	l.policies.Add(root)
	for _, n := range root.Children {
		switch kind := n.Name.Local; {
		case kind == "schema" && dom.MeansSchema(n.Name.Space):
			l.log.Warn(n.Position, "the schema stands outside wsdl:types, and was read as if it were inside").Subject = root
			l.schemas.Add(ctx, n)
		case n.Name.Space != ns.WSDL || kind == "documentation":
		case kind == "import":
			l.addImport(ctx, n)
		case kind == "types":
			l.addTypes(ctx, n)
		case kind == "message" || kind == "portType" || kind == "binding" || kind == "service":
			l.define(n)
		default:
			l.log.Mistake(n.Position, findings.PassedOver, "wsdl:%s is not allowed in wsdl:definitions", kind)
		}
	}
}

func (l *loader) addImport(ctx context.Context, n *dom.Node) {
	if n.Get("location") == "" {
		return
	}
	root, err := l.library.Follow(ctx, n, "location")
	if err == nil {
		err = l.add(ctx, root)
	}
	if err != nil {
		l.schemas.Lack(n, n.Get("namespace"), err)
		l.unread = append(l.unread, n)
		l.log.Uses(l.unread[0].Position, n) // what is missing could be in any of them
	}
}

func (l *loader) addTypes(ctx context.Context, types *dom.Node) {
	for _, n := range types.Children {
		switch {
		case xsdread.IsSchema(n):
			l.schemas.Add(ctx, n)
		case n.Is(ns.Schema, "import"):
			l.schemas.Import(ctx, n)
		case n.Name.Local == "schema":
			l.log.Mistake(n.Position, findings.PassedOver, "the schema is in the namespace %q, which is not that of XML Schema", n.Name.Space)
		}
	}
}

func nameOf(definition *dom.Node) schema.Name {
	return schema.Name{Space: definition.Parent.Get("targetNamespace"), Local: definition.Get("name")}
}

func (l *loader) define(n *dom.Node) {
	key := definitionKey{n.Name.Local, nameOf(n)}
	switch first := l.definitions[key]; {
	case key.name.Local == "":
		l.log.Mistake(n.Position, findings.PassedOver, "the %s has no name attribute", key.kind)
		l.stranded = append(l.stranded, n)
	case first == nil || key.kind == "service":
		l.definitions[key], l.ordered = n, append(l.ordered, n)
		l.namesakes[key.withoutSpace()] = append(l.namesakes[key.withoutSpace()], n)
	case l.fingerprints.Same(first, n):
		l.log.Warn(n.Position, "the %s %s is also defined, in the same way, at %s", key.kind, key.name, first.Position).Subject = first
	case l.continues(first, n):
		l.join(first, n)
	default:
		f := l.log.Mistake(n.Position, findings.FirstWins, "the %s %s is defined differently at %s", key.kind, key.name, first.Position)
		f.Subject, f.Hint = first, lostOperations(first, n)
	}
}
