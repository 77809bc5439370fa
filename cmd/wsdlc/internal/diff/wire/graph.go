package wire

import (
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// node is something in the old contract together with its counterpart in the new.
type node struct {
	parents []site
	// origin is set where paths begin.
	origin *origin
	// reachedBy is the latest search that came here, and descent its way back. A map would take
	// many times as long, and there is a search for each change.
	reachedBy *climb
	descent   descent
}

// origin is a message, or something else that a change can be said to be in.
type origin struct {
	scope     change.Scope
	operation string
	encoded   bool
	// lastResort says that it counts only for a change that no other origin leads to.
	lastResort bool
}

// site is a step from a node, written as in a path: "/name", "/@name" or "(Type)".
type site struct {
	from *node
	step string
}

func (s site) then(step string) site { return site{s.from, s.step + step} }

func originSite(o origin) site { return site{from: &node{origin: &o}} }

// finding is one edit of the contract, with every site at which it shows.
type finding struct {
	change.Note
	position source.Position
	sites    []site
	// places are the declarations that a folded finding stands for.
	places map[source.Position]bool
	// breaksEncoded says that it breaks SOAP encoding, in which every value names its type.
	breaksEncoded bool
}

type findingKey struct {
	position source.Position
	text     string
	effect   change.Effect
}

type graph struct {
	findings []*finding
	known    map[findingKey]*finding
	pending  []func()
}

// visit links a site to the node for key. A new node is compared later, so that the stack stays shallow.
func visit[K comparable](g *graph, nodes map[K]*node, key K, from site, compare func(here site)) {
	n := nodes[key]
	if n == nil {
		n = new(node)
		nodes[key] = n
		g.pending = append(g.pending, func() { compare(site{from: n}) })
	}
	n.parents = append(n.parents, from)
}

func (g *graph) finish() {
	for ; len(g.pending) > 0; g.pending = g.pending[1:] {
		g.pending[0]()
	}
}

// report notes a difference in the declaration at a position. All the types that inherit or
// include the declaration share one finding.
func (g *graph) report(at site, position source.Position, note change.Note) *finding {
	key := findingKey{position, note.Text, note.Effect}
	f := g.known[key]
	if f == nil {
		f = &finding{Note: note, position: position}
		g.known[key] = f
		g.findings = append(g.findings, f)
	}
	f.sites = append(f.sites, at)
	return f
}

// fold is like report, for one edit that changes many declarations alike.
func (g *graph) fold(at site, position source.Position, note change.Note) *finding {
	f := g.report(at, source.Position{}, note)
	if f.places == nil {
		f.places = map[source.Position]bool{}
	}
	f.places[position] = true
	return f
}

func note(kind, text string, effect change.Effect) change.Note {
	return change.Note{Kind: kind, Text: text, Effect: effect}
}
