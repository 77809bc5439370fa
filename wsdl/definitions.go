package wsdl

import (
	"context"
	"fmt"
	"slices"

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

func (k definitionKey) withoutSpace() definitionKey {
	return definitionKey{k.kind, schema.Name{Local: k.name.Local}}
}

// add gathers a document and all that it refers to. It fails for one of another kind.
func (l *loader) add(ctx context.Context, root *dom.Node) error {
	switch {
	case xsdread.IsSchema(root):
		l.schemas.Add(ctx, root)
	case root.Is(ns.WSDL, "definitions"):
		l.addDefinitions(ctx, root)
	case root.Name.Space == ns.WSDL20:
		return library.WrongRoot(root, "this is WSDL 2.0, and only WSDL 1.1 is supported")
	default:
		return library.WrongRoot(root, fmt.Sprintf("the root element is %s, so this is not WSDL 1.1 or XML Schema 1.0", root.Name))
	}
	return nil
}

func (l *loader) addDefinitions(ctx context.Context, root *dom.Node) {
	if l.seen[root] {
		return
	}
	l.seen[root] = true
	l.policies.Add(root)
	for _, n := range root.Children {
		switch kind := n.Name.Local; {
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
			l.log.Mistake(n.Position, findings.PassedOver, "the schema is in the namespace %q, and only XML Schema 1.0 is supported", n.Name.Space)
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
	default:
		l.log.Mistake(n.Position, findings.FirstWins, "the %s %s is defined differently at %s", key.kind, key.name, first.Position).Subject = first
	}
}

// lookup gives the definition that an attribute names or, if its prefix is wrong, the only one
// that has the local name. Else it gives nil.
func (l *loader) lookup(kind string, n *dom.Node, attribute string) (found *dom.Node, exact bool) {
	name, err := n.Resolve(n.Get(attribute))
	key := definitionKey{kind, name}
	if found := l.definitions[key]; found != nil && err == nil {
		return found, true
	}
	if namesakes := l.namesakes[key.withoutSpace()]; len(namesakes) == 1 {
		return namesakes[0], false
	}
	return nil, false
}

// find is like lookup, but reports what is wrong. The outcome says what is done if it gives nil.
func (l *loader) find(kind string, n *dom.Node, attribute, outcome string) *dom.Node {
	found, exact := l.lookup(kind, n, attribute)
	name, err := n.Resolve(n.Get(attribute))
	switch at := n.At(attribute); {
	case found != nil && !exact && err != nil:
		l.log.Warn(at, "%v, so %s was used", err, nameOf(found))
	case found != nil && !exact:
		l.log.Warn(at, "there is no %s %s, so %s was used", kind, name, nameOf(found))
	case found == nil:
		l.reportUnknown(kind, n, attribute, outcome)
		return nil
	}
	l.log.Uses(n.Position, found)
	return found
}

func (l *loader) reportUnknown(kind string, n *dom.Node, attribute, outcome string) {
	name, _ := n.Resolve(n.Get(attribute)) // with an undeclared prefix, the local name is unknown too
	key, at := definitionKey{kind, name}, n.At(attribute)
	switch namesakes := l.namesakes[key.withoutSpace()]; {
	case !n.Has(attribute):
		l.log.Mistake(at, outcome, "the %s has no %s attribute", n.Name.Local, attribute)
	case n.Get(attribute) == "":
		l.log.Mistake(at, outcome, "the %s attribute of the %s is empty", attribute, n.Name.Local)
	case len(namesakes) > 1:
		l.log.Mistake(at, outcome, "unknown %s %s", kind, name).Hint =
			fmt.Sprintf("did you mean %s or %s? The prefix must stand for that namespace", nameOf(namesakes[0]), nameOf(namesakes[1]))
	case l.unread != nil:
		l.log.Uses(at, l.unread[0]) // the error at the import says more than one at each use
	case kind == "message" && n.Name.Space == ns.WSDL:
		l.log.Loss(at, "unknown message %s, so %s", name, outcome).Hint = l.suggest(key)
	default:
		l.log.Mistake(at, outcome, "unknown %s %s", kind, name).Hint = l.suggest(key)
	}
}

func (l *loader) suggest(wanted definitionKey) string {
	const maxHints = 200 // each searches every definition
	if l.log.Len() > maxHints {
		return ""
	}
	var names []string
	for _, n := range l.ordered {
		if n.Name.Local == wanted.kind {
			names = append(names, n.Get("name"))
		}
	}
	return xsdread.Suggestion(wanted.name.Local, names)
}

// partsInUse gives the parts of the messages that a port type or a binding refers to.
func (l *loader) partsInUse() (parts []*dom.Node) {
	used := map[*dom.Node]bool{}
	for _, definition := range l.ordered {
		for n := range definition.Descendants() {
			if message, _ := l.lookup("message", n, "message"); message != nil && !used[message] {
				used[message] = true
				parts = slices.AppendSeq(parts, message.All(ns.WSDL, "part"))
			}
		}
	}
	return parts
}
