package wsdl

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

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
	return l.log.Suggest(wanted.name.Local, func() (names []string) {
		for _, n := range l.ordered {
			if n.Name.Local == wanted.kind {
				names = append(names, n.Get("name"))
			}
		}
		return names
	})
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
