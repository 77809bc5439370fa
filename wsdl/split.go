package wsdl

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
)

// Some publishers, such as IHE, give each operation of a port type a WSDL of its own. Each of
// those files repeats the port type and the binding, with only its own operations.

func isOperation(n *dom.Node) bool { return n.Is(ns.WSDL, "operation") }

// continues reports whether a port type or a binding differs from the first of its name, which
// is in another document, only in its operations.
func (l *loader) continues(first, n *dom.Node) bool {
	withoutOperations := func(definition *dom.Node) *dom.Node {
		bare := *definition
		bare.Children = slices.DeleteFunc(slices.Clone(bare.Children), isOperation)
		return &bare
	}
	return (n.Name.Local == "portType" || n.Name.Local == "binding") && first.Root() != n.Root() &&
		l.fingerprints.Same(withoutOperations(first), withoutOperations(n))
}

// join adds to the first definition the operations that it lacks. They keep their Parent, and with
// that their prefixes.
func (l *loader) join(first, n *dom.Node) {
	if !l.log.Spend(n.Position, len(first.Children)) {
		return
	}
	known := map[string][]*dom.Node{}
	for operation := range first.All(ns.WSDL, "operation") {
		known[operation.Get("name")] = append(known[operation.Get("name")], operation)
	}
	for operation := range n.All(ns.WSDL, "operation") {
		switch namesakes := known[operation.Get("name")]; {
		case namesakes == nil:
			first.Children = append(first.Children, operation)
			l.log.Uses(operation.Position, first)
		case !slices.ContainsFunc(namesakes, func(other *dom.Node) bool { return l.fingerprints.Same(other, operation) }):
			l.log.Mistake(operation.Position, findings.FirstWins, "the operation %s of the %s %s is defined differently at %s",
				operation.Get("name"), n.Name.Local, nameOf(n), namesakes[0].Position).Subject = namesakes[0]
		}
	}
	l.log.Warn(n.Position, "the %s %s is also defined at %s, so it has the operations of both", n.Name.Local, nameOf(n), first.Position).Subject = first
}

// lostOperations returns a hint that names the operations which only the second of two definitions has.
func lostOperations(first, n *dom.Node) string {
	kept := map[string]bool{}
	for operation := range first.All(ns.WSDL, "operation") {
		kept[operation.Get("name")] = true
	}
	var lost []string
	for operation := range n.All(ns.WSDL, "operation") {
		if !kept[operation.Get("name")] {
			lost = append(lost, operation.Get("name"))
		}
	}
	if lost == nil {
		return ""
	}
	return "the other one lacks these operations: " + strings.Join(lost, ", ")
}
