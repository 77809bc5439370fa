package wire

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (c *comparison) operations(was, is *wsdl.Binding) {
	m := newMatching(sortedOperations(was), sortedOperations(is)).
		by(overloadKey).
		by(func(o *wsdl.Operation) string { return o.Name.Local }).
		by(func(o *wsdl.Operation) string { return o.Action + " " + bodyKey(o.Input) })
	for _, p := range m.pairs {
		if c.wants(p.was) {
			c.operation(c.was.label(was, p.was), p.was, p.is, was.Addressing != "" && is.Addressing != "")
		}
	}
	for _, o := range m.removed {
		if c.wants(o) {
			text := "operation removed" + either(c.is.portTypes[o.Name.Local] != nil, " from the binding "+was.Name.Local, "")
			c.report(operationSite(c.was.label(was, o)), o.Position, note("removed", text, change.Incompatible))
		}
	}
	for _, o := range m.added {
		if c.wants(o) {
			text := "operation added" + either(c.was.portTypes[o.Name.Local] != nil, " to the binding "+is.Name.Local, "")
			c.report(operationSite(c.is.label(is, o)), o.Position, note("added", text, change.Effect{}))
		}
	}
}

func sortedOperations(b *wsdl.Binding) []*wsdl.Operation {
	keys := map[*wsdl.Operation]string{}
	for _, o := range b.Operations {
		keys[o] = overloadKey(o)
	}
	return slices.SortedStableFunc(slices.Values(b.Operations), func(x, y *wsdl.Operation) int { return strings.Compare(keys[x], keys[y]) })
}

// overloadKey tells apart the operations that share a name.
func overloadKey(o *wsdl.Operation) string {
	key := o.Name.Local + " " + bodyKey(o.Input)
	for _, part := range o.Input.Body {
		key += " " + part.Type.Name.Local
	}
	return key
}

func bodyKey(m *wsdl.Message) string {
	key := m.Wrapper.Local
	for _, part := range m.Body {
		key += " " + part.Name.Local
	}
	return key
}

func operationSite(label string) site {
	return originSite(origin{scope: change.Operation, operation: label})
}

// operation compares two counterparts. With addressed, their messages carry WS-Addressing actions.
func (c *comparison) operation(label string, was, is *wsdl.Operation, addressed bool) {
	at := operationSite(label)
	compare := func(kind, property, old, next string, effect change.Effect) {
		if old != next {
			c.report(at, is.Position, note(kind, change.Became(property, quotedOrNone(old), quotedOrNone(next)), effect))
		}
	}
	compare("renamed", "the name", was.Name.Local, is.Name.Local, change.Effect{})
	compare("action", "the SOAP action", was.Action, is.Action, change.Incompatible)
	if addressed && (was.Input.Action != was.Action || is.Input.Action != is.Action) {
		compare("action", "the WS-Addressing action of the request", was.Input.Action, is.Input.Action, change.Incompatible)
	}
	c.message(originSite(origin{scope: change.Request, operation: label, encoded: was.Input.Encoded}), is.Position, was.Input, is.Input)

	response := originSite(origin{scope: change.Response, operation: label, encoded: was.Output != nil && was.Output.Encoded})
	switch {
	case was.Output != nil && is.Output != nil:
		if addressed {
			compare("action", "the WS-Addressing action of the response", was.Output.Action, is.Output.Action, change.Doubtful)
		}
		c.message(response, is.Position, was.Output, is.Output)
	case was.Output != nil:
		c.report(at, is.Position, note("removed", "response removed: the operation is now one-way", change.Incompatible))
	case is.Output != nil:
		c.report(at, is.Position, note("added", "response added: the operation was one-way", change.Doubtful))
	}
	for _, p := range c.faults(response.then("soap:Fault"), was.Faults, is.Faults) {
		if addressed {
			compare("action", "the WS-Addressing action of the fault "+p.was.Name.Local, faultAction(was, p.was), faultAction(is, p.is), change.Doubtful)
		}
	}
}

func faultAction(o *wsdl.Operation, fault *schema.Element) string {
	return o.FaultActions[slices.Index(o.Faults, fault)]
}

// faults returns the counterparts. One that comes or goes is safe, since a caller must expect any fault.
func (c *comparison) faults(from site, was, is []*schema.Element) []pair[*schema.Element] {
	return c.unordered(from, was, is, "fault", change.Effect{}, change.Effect{})
}

// unordered compares headers or faults, and gives the counterparts.
func (c *comparison) unordered(from site, was, is []*schema.Element, what string, removal, addition change.Effect) []pair[*schema.Element] {
	m := matchNames(c, was, is, elementName)
	for _, p := range m.pairs {
		c.element(from.then("/"+p.was.Name.Local), p.was, p.is)
	}
	for _, e := range m.removed {
		c.report(from.then("/"+e.Name.Local), e.Position, note("removed", what+" removed", removal))
	}
	for _, e := range m.added {
		c.report(from.then("/"+e.Name.Local), e.Position, note("added", what+" added", addition))
	}
	return m.pairs
}
