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

// router finds the operation of a request.
type router struct {
	byChild [2]map[string][]route // by version of SOAP, and by the local name of the body's first child
	headers map[xsd.QName]bool    // that any request declares
}

func newRouter(bindings []*Binding) router {
	routes := router{headers: map[xsd.QName]bool{}}
	for _, b := range bindings {
		if routes.byChild[b.Version] == nil {
			routes.byChild[b.Version] = map[string][]route{}
		}
		for _, o := range b.Operations {
			for _, h := range o.Request.Headers {
				routes.headers[h.Name] = true
			}
			for _, child := range o.Request.firstChildren() {
				routes.byChild[b.Version][child.Local] = append(routes.byChild[b.Version][child.Local], route{o, b, child})
			}
		}
	}
	return routes
}

func (routes *router) serves(v Version) bool { return routes.byChild[v] != nil }

func (routes *router) versions() []Version {
	return slices.DeleteFunc([]Version{Version11, Version12}, func(v Version) bool { return !routes.serves(v) })
}

func (routes *router) declaresHeader(name xsd.QName) bool { return routes.headers[name] }

// find returns the operations that a request can be for: one, unless rpc overloads share a name.
// It returns one in another namespace if there is no better, so that decoding can name both.
func (routes *router) find(v Version, o envelope.Outline, action string, mode xsd.Mode) ([]route, error) {
	found := routes.byChild[v][o.Child.Local]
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
	for _, candidates := range routes.byChild[v] {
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

// fit ranks how well a request suits the router, for [Combine]. It is 0 if nothing speaks for it.
func (routes *router) fit(v Version, o envelope.Outline, httpAction string) (best int) {
	const byHTTPAction, byAction, byLocalName, byName = 1, 2, 4, 8
	for _, r := range routes.byChild[v][o.Child.Local] {
		fit := byLocalName
		if r.child == o.Child {
			fit += byName
		}
		if r.hasAction(o.Action) {
			fit += byAction
		}
		if r.hasAction(httpAction) {
			fit += byHTTPAction
		}
		best = max(best, fit)
	}
	// The body may be encrypted, or have a name of the sender's own.
	switch {
	case best > 0:
		return best
	case routes.knowsAction(o.Action):
		return byAction
	case routes.knowsAction(httpAction):
		return byHTTPAction
	}
	return 0
}

// knowsAction reports whether an action is that of any operation.
func (routes *router) knowsAction(action string) bool {
	for _, byChild := range routes.byChild {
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
