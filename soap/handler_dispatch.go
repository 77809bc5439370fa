package soap

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// route is an operation of one of the bindings that a handler serves.
type route struct {
	*Operation
	binding *Binding
	child   xsd.QName // zero for an empty body
}

// router finds operations by the local name of the body's first child, for each version of SOAP.
type router [2]map[string][]route

func newRouter(bindings []*Binding) (routes router) {
	for _, b := range bindings {
		if routes[b.Version] == nil {
			routes[b.Version] = map[string][]route{}
		}
		for _, o := range b.Operations {
			for _, child := range o.Request.firstChildren() {
				routes[b.Version][child.Local] = append(routes[b.Version][child.Local], route{o, b, child})
			}
		}
	}
	return routes
}

// firstChildren returns the elements that can come first in the body.
func (l *Layout) firstChildren() []xsd.QName {
	children := slices.Clone(l.Children)
	if children == nil {
		children = []xsd.QName{l.Body.Name}
	}
	if !l.hasWrapper() {
		for _, part := range l.Attachments {
			children = append(children, xsd.QName{Local: part}) // its accessor
		}
	}
	return children
}

func (routes *router) serves(v Version) bool { return routes[v] != nil }

// find returns the operations that a request can be for: one, unless rpc overloads share a name.
// It returns one in another namespace if there is no better, so that decoding can name both.
func (routes *router) find(v Version, o envelope.Outline, action string, mode xsd.Mode) ([]route, *Fault) {
	found := routes[v][o.Child.Local]
	if len(found) == 0 && o.Child.Local == "" {
		return nil, SenderFault("the body is empty")
	}
	if len(found) == 0 && mode == xsd.Lenient {
		found = routes.namedBy(v, o.Action, action)
	}
	if len(found) == 0 {
		return nil, SenderFault(fmt.Sprintf("no operation takes the element %.200s", o.Child))
	}
	found = narrow(found, func(r route) bool { return r.child == o.Child })
	found = narrow(found, func(r route) bool { return (r.binding.Addressing != "") == (o.Action != "") })
	found = narrow(found, func(r route) bool { return o.Action != "" && r.Request.Action == o.Action })
	found = narrow(found, func(r route) bool { return transport.SameAction(r.Action, action) })
	if slices.ContainsFunc(found, func(r route) bool { return r.Name != found[0].Name && r.Request.Body == found[0].Request.Body }) {
		return nil, SenderFault(fmt.Sprintf("several operations take that body, and the action %.200q does not choose one", action))
	}
	return found, nil
}

// namedBy returns the operation that the action names, if there is just one, for a request whose
// element has a name of the sender's own.
func (routes *router) namedBy(v Version, addressed, action string) (found []route) {
	for _, candidates := range routes[v] {
		for _, r := range candidates {
			named := action != "" && transport.SameAction(r.Action, action)
			if addressed != "" {
				named = r.Request.Action == addressed
			}
			if named {
				found = append(found, r)
			}
		}
	}
	if slices.ContainsFunc(found, func(r route) bool {
		return r.Method != found[0].Method || !r.Request.hasBody() || r.Request.Children != nil
	}) {
		return nil
	}
	return found
}

// knowsAction reports whether an action is that of any operation.
func (routes *router) knowsAction(action string) bool {
	for _, byChild := range routes {
		for _, candidates := range byChild {
			if slices.ContainsFunc(candidates, func(r route) bool { return r.hasAction(action) }) {
				return true
			}
		}
	}
	return false
}

func (r route) hasAction(action string) bool {
	return action != "" && (transport.SameAction(r.Action, action) || transport.SameAction(r.Request.Action, action))
}

// narrow returns the choices that fit, or all if none does.
func narrow[T any](choices []T, fits func(T) bool) []T {
	if len(choices) == 1 || !slices.ContainsFunc(choices, fits) {
		return choices
	}
	return slices.DeleteFunc(slices.Clone(choices), func(choice T) bool { return !fits(choice) })
}
