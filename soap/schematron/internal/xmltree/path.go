package xmltree

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
)

// Paths spells the paths of one document's nodes as the schema's problems have them: from below the
// root element, without prefixes, and with a position where a name repeats.
type Paths struct {
	Document *tree.Document
	// positions has those of the children of each parent seen so far. It is 0 for a name that does not repeat.
	positions map[tree.Node]int
}

// Of returns the path of n, or of the element that holds it if it is neither an element nor an attribute.
func (p *Paths) Of(n tree.Node) string {
	var steps []string
	for doc := p.Document; n != doc.Root(); n = doc.Parent(n) {
		switch local := doc.Name(n).Local; {
		case doc.Kind(n) == tree.Attribute:
			steps = append(steps, "@"+local)
		case doc.Kind(n) != tree.Element || doc.Parent(n) == doc.Root():
		case p.position(n) == 0:
			steps = append(steps, local)
		default:
			steps = append(steps, local+"["+strconv.Itoa(p.position(n))+"]")
		}
	}
	slices.Reverse(steps)
	return "/" + strings.Join(steps, "/")
}

// position numbers all siblings at once, since a rule that one line breaks is often broken by all.
func (p *Paths) position(element tree.Node) int {
	if position, known := p.positions[element]; known {
		return position
	}
	if p.positions == nil {
		p.positions = map[tree.Node]int{}
	}
	doc, parent := p.Document, p.Document.Parent(element)
	byName := map[tree.NameID][]tree.Node{}
	for n := doc.First(tree.Child, parent); n != tree.None; n = doc.Next(tree.Child, parent, n) {
		if doc.Kind(n) == tree.Element {
			byName[doc.NameID(n)] = append(byName[doc.NameID(n)], n)
		}
	}
	for _, namesakes := range byName {
		for i, n := range namesakes {
			p.positions[n] = i + 1
		}
		if len(namesakes) == 1 {
			p.positions[namesakes[0]] = 0
		}
	}
	return p.positions[element]
}
