package wire

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
)

// route is how the origins of one scope lead to a finding.
type route struct {
	scope      change.Scope
	operations []string
	encoded    bool
	// path is the shortest way, and ends at the node of the finding's site with the index site.
	path string
	site int
}

// changes returns a change for each finding and each scope that has it.
func (g *graph) changes() (changes []change.Change) {
	traced := map[string][]*route{}
	for _, f := range g.findings {
		var key []byte
		for _, s := range f.sites {
			key = fmt.Appendf(key, "%p", s.from)
		}
		routes, known := traced[string(key)]
		if !known {
			routes = trace(f.sites)
			traced[string(key)] = routes
		}
		for _, r := range routes {
			changes = append(changes, f.along(r))
		}
	}
	return changes
}

func (f *finding) along(r *route) change.Change {
	c := change.Change{
		Scope: r.scope, Operations: r.operations, Path: strings.TrimPrefix(r.path+f.sites[r.site].step, "/"),
		Kind: f.Kind, Message: f.Text + change.Elsewhere(len(f.places)), Values: f.Values, Position: f.position.String(),
	}
	switch effect := f.Effect.With(change.Incompatible, f.breaksEncoded && r.encoded); r.scope {
	case change.Request:
		c.Impact = effect.Request
	case change.Response:
		c.Impact = effect.Response
	case change.Unused:
		c.Impact = change.Safe
	default:
		c.Impact = max(effect.Request, effect.Response)
	}
	return c
}

// descent is the first step on the shortest way from a node down to a site.
type descent struct {
	step string
	to   *node // nil at the site
	site int
}

// climb is a search from some sites up to the origins.
type climb struct {
	// queue has the nodes to go on from, and detours the ways up that need an xsi:type.
	queue   []*node
	detours []detour
}

type detour struct {
	from *node
	descent
}

func (c *climb) reach(n *node, d descent) {
	if n.reachedBy != c {
		n.reachedBy, n.descent = c, d
		c.queue = append(c.queue, n)
	}
}

// next returns nil at the end. It takes detours last, since a path without them is the likelier one.
func (c *climb) next() *node {
	if len(c.queue) == 0 {
		for _, d := range c.detours {
			c.reach(d.from, d.descent)
		}
		c.detours = nil
	}
	if len(c.queue) == 0 {
		return nil
	}
	n := c.queue[0]
	c.queue = c.queue[1:]
	return n
}

// trace searches breadth first.
func trace(sites []site) []*route {
	c := new(climb)
	for i, s := range sites {
		c.reach(s.from, descent{site: i})
	}
	var origins, lastResorts []*node
	for n := c.next(); n != nil; n = c.next() {
		if n.origin != nil && n.origin.lastResort {
			lastResorts = append(lastResorts, n)
		} else if n.origin != nil {
			origins = append(origins, n)
		}
		for _, parent := range n.parents {
			if d := (descent{parent.step, n, n.descent.site}); strings.HasPrefix(parent.step, "(") {
				c.detours = append(c.detours, detour{parent.from, d})
			} else {
				c.reach(parent.from, d)
			}
		}
	}
	if origins == nil {
		origins = lastResorts
	}
	return routesFrom(origins)
}

// routesFrom takes the origins nearest first.
func routesFrom(origins []*node) (routes []*route) {
	byScope := map[change.Scope]*route{}
	for _, n := range origins {
		r := byScope[n.origin.scope]
		if r == nil {
			var path strings.Builder
			for at := n; at != nil; at = at.descent.to {
				path.WriteString(at.descent.step)
			}
			r = &route{scope: n.origin.scope, path: path.String(), site: n.descent.site}
			byScope[r.scope] = r
			routes = append(routes, r)
		}
		r.encoded = r.encoded || n.origin.encoded
		if n.origin.operation != "" {
			r.operations = append(r.operations, n.origin.operation)
		}
	}
	for _, r := range routes {
		if len(r.operations) > 1 {
			// The operation that the path is from stays first.
			first := r.operations[0]
			others := slices.DeleteFunc(r.operations[1:], func(name string) bool { return name == first })
			slices.Sort(others)
			r.operations = append([]string{first}, slices.Compact(others)...)
		}
	}
	return routes
}
