package findings

import (
	"slices"
	"sort"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// containers are the elements whose children can be reached one without the other.
var containers = []string{"definitions", "types", "schema", "redefine", "override", "message", "portType", "binding", "service"}

// graph says what leads to what. It is made of units: a document's root, and the children of
// each container. Every place in a document belongs to the last unit that starts before it.
type graph struct {
	units map[*source.Document][]*dom.Node
	edges map[vertex][]vertex
}

// vertex is a unit alone or, with family, together with all that can stand in for it in a message.
type vertex struct {
	unit   *dom.Node
	family bool
}

// Index takes in a document that has just been parsed.
func (l *Log) Index(root *dom.Node) {
	if l.graph.units == nil {
		l.graph = graph{units: map[*source.Document][]*dom.Node{}, edges: map[vertex][]vertex{}}
	}
	l.budget.size += len(root.Position.Document.Raw)
	l.graph.addUnit(root)
}

func (g *graph) addUnit(n *dom.Node) {
	g.units[n.Position.Document] = append(g.units[n.Position.Document], n)
	if slices.Contains(containers, n.Name.Local) {
		for _, child := range n.Children {
			g.addUnit(child)
		}
	}
}

// unitAt gives nil for a place outside the contract's documents.
func (g *graph) unitAt(at source.Position) *dom.Node {
	units := g.units[at.Document]
	if len(units) == 0 {
		return nil
	}
	after := sort.Search(len(units), func(i int) bool { return units[i].Position.Offset > at.Offset })
	return units[max(after-1, 0)]
}

// Uses notes that what stands at a place is built from a definition.
func (l *Log) Uses(at source.Position, definition *dom.Node) {
	l.graph.link(vertex{unit: l.graph.unitAt(at)}, vertex{unit: definition})
}

// Admits notes that a message can hold, at a place, a definition or whatever stands in for it.
func (l *Log) Admits(at source.Position, definition *dom.Node) {
	l.graph.link(vertex{unit: l.graph.unitAt(at)}, vertex{definition, true})
}

// StandsIn notes that a type derives from another, or that an element substitutes for another.
func (l *Log) StandsIn(definition, original *dom.Node) {
	l.graph.link(vertex{original, true}, vertex{definition, true})
}

func (g *graph) link(from, to vertex) { g.edges[from] = append(g.edges[from], to) }

// next adds the edges that go without saying: to a family's head, and to a unit's container.
func (g *graph) next(v vertex) []vertex {
	switch edges := slices.Clip(g.edges[v]); {
	case v.family:
		return append(edges, vertex{unit: v.unit})
	case v.unit.Parent != nil:
		return append(edges, vertex{unit: v.unit.Parent})
	default:
		return edges
	}
}

// spread gives, for each vertex that the units lead to, the first of them that does.
func spread(units []*dom.Node, next func(vertex) []vertex) map[vertex]*dom.Node {
	origins := map[vertex]*dom.Node{}
	for _, origin := range units {
		for stack := []vertex{{unit: origin}}; len(stack) > 0; {
			v := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; origins[v] == nil {
				origins[v] = origin
				stack = append(stack, next(v)...)
			}
		}
	}
	return origins
}

// Faulty gives those of the units that reach a mistake.
func (l *Log) Faulty(units []*dom.Node) map[*dom.Node]bool {
	before := map[vertex][]vertex{}
	for from := range spread(units, l.graph.next) {
		for _, to := range l.graph.next(from) {
			before[to] = append(before[to], from)
		}
	}
	var mistakes []*dom.Node
	for _, f := range l.findings {
		if f.outcome != "" {
			mistakes = append(mistakes, l.subject(f))
		}
	}
	leading := spread(mistakes, func(v vertex) []vertex { return before[v] })
	faulty := map[*dom.Node]bool{}
	for _, unit := range units {
		faulty[unit] = leading[vertex{unit: unit}] != nil
	}
	return faulty
}

func (l *Log) subject(f *Finding) *dom.Node {
	if f.Subject != nil {
		return f.Subject
	}
	return l.graph.unitAt(f.Position)
}
