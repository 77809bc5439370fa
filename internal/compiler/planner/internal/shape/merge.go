package shape

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Leaf is an element or a wildcard.
type Leaf struct {
	Element  *schema.Element
	Wildcard *schema.Wildcard
}

// term is what the runtime knows a leaf by: its name, or what it admits.
type term struct {
	name     schema.Name
	wildcard string
}

func (l Leaf) term() term {
	if l.Element != nil {
		return term{name: l.Element.Name}
	}
	w := l.Wildcard
	return term{wildcard: fmt.Sprintf("%q %t %d %q %t %t", w.Spaces, w.Except, w.Processing, w.NotNames, w.NotDefined, w.NotSiblings)}
}

func (f *Field) isLeaf() bool { return f.Leaf != Leaf{} }

// alike reports whether one field can hold both leaves.
func (f *Field) alike(g *Field) bool {
	return f.isLeaf() && g.isLeaf() && f.term() == g.term() && (f.Element == nil || f.Element.Type == g.Element.Type)
}

// absorb makes a field take what either declaration allows.
func (f *Field) absorb(g *Field) {
	f.Repeated, f.variable = f.Repeated || g.Repeated, f.variable || g.variable
	if f.Element == g.Element {
		return
	}
	both := *f.Element
	both.Nillable, both.Block = both.Nillable || g.Element.Nillable, both.Block&g.Element.Block
	if other := g.Element.Constraint; both.Constraint != nil && (other == nil || *other != *both.Constraint) {
		both.Constraint = nil
	}
	f.Element = &both
}

func distinct(fields []*Field) (kept []*Field) {
	seen := map[term][]*Field{}
	for _, f := range fields {
		namesakes := seen[f.term()]
		if i := slices.IndexFunc(namesakes, f.alike); i >= 0 {
			namesakes[i].absorb(f)
		} else {
			seen[f.term()], kept = append(namesakes, f), append(kept, f)
		}
	}
	return kept
}

// continuedBy keeps apart two declarations with their own defaults, where it is certain which an element matches.
func (f *Field) continuedBy(g *Field) bool {
	return f.alike(g) && (f.variable || f.Element == nil || reflect.DeepEqual(f.Element.Constraint, g.Element.Constraint))
}

// joinNeighbours makes one slice of an element that follows itself.
func joinNeighbours(fields []*Field) (joined []*Field) {
	for _, f := range fields {
		if len(joined) == 0 || !joined[len(joined)-1].continuedBy(f) {
			joined = append(joined, f)
			continue
		}
		last := joined[len(joined)-1]
		last.absorb(f)
		last.Repeated, last.Optional = true, last.Optional && f.Optional
	}
	return joined
}

// supersequence holds the fields of every branch of a choice, each branch in its order, and
// shares those that it can.
type supersequence struct {
	fields []*Field
	terms  map[term]bool
}

func (s *supersequence) add(branch []*Field) {
	if s.terms == nil {
		s.terms = map[term]bool{}
	}
	var unshared []*Field
	from := 0
	for _, f := range branch {
		at := -1
		if f.isLeaf() {
			if s.terms[f.term()] {
				at = slices.IndexFunc(s.fields[from:], f.alike)
			}
			s.terms[f.term()] = true
		}
		if at < 0 {
			unshared = append(unshared, f)
			continue
		}
		s.fields[from+at].absorb(f)
		s.fields = slices.Insert(s.fields, from+at, unshared...)
		from, unshared = from+at+len(unshared)+1, nil
	}
	s.fields = append(s.fields, unshared...)
}
