package identity

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Place is where an element or an attribute stands.
type Place struct {
	Path         string
	Line, Column int
}

// Tracker follows a document. Set Here and Report before its first use.
type Tracker struct {
	// Here gives the place of the element at hand.
	Here   func() Place
	Report func(at Place, value, reason string)

	elements []xmlio.Name // those that are open, from the outermost that has a constraint
	scopes   []*scope
	targets  []*target
	awaited  []awaited
	tables   []tablesAt
	wanted   map[string]int // how many open keyrefs refer to each key

	ids        map[string]struct{}
	references []reference

	kept        int // bytes
	work, heard int
}

// scope is a constraint on one open element.
type scope struct {
	*Constraint
	depth      int
	keys       table
	references []reference
}

// target is an open element that a selector has chosen.
type target struct {
	scope  *scope
	depth  int
	place  Place
	values []value
	faulty bool
}

// value is what one field of a target has found.
type value struct {
	key     datatype.Key
	text    string
	matched bool
	present bool // a nil element has no value
}

// awaited is a field that has chosen an open element, whose value is still to come.
type awaited struct {
	target       *target
	field, depth int
}

// Active reports whether the tracker wants to hear of elements that have no constraint of their own.
func (t *Tracker) Active() bool { return len(t.scopes) > 0 }

// Exceeds reports whether the keys take more than some bytes, or constraints that lie within
// each other have made each element many times the work.
func (t *Tracker) Exceeds(memory int) bool {
	const fairShare, grace = 64, 1 << 26
	return t.kept > memory || t.work > fairShare*t.heard+grace
}

// Start opens an element. Its attributes, its value and its children follow, and then End.
func (t *Tracker) Start(name xmlio.Name, constraints []*Constraint, nillable bool) {
	t.elements = append(t.elements, name)
	depth := len(t.elements)
	for _, c := range constraints {
		t.scopes = append(t.scopes, &scope{Constraint: c, depth: depth})
		t.want(c.Refer, 1)
	}
	t.heard++
	t.work += len(t.scopes)
	for _, s := range t.scopes {
		if selects(s.selector, t.elements[s.depth:], nil) {
			const selectionWork = 32
			t.work += selectionWork
			t.targets = append(t.targets, &target{scope: s, depth: depth, place: t.Here(), values: make([]value, len(s.fields))})
		}
	}
	t.eachField(nil, func(target *target, field int) {
		if t.awaited = append(t.awaited, awaited{target, field, depth}); nillable && target.scope.Key {
			t.fault(target, "the field %s of %s is a nillable element", target.scope.Fields[field], target.scope)
		}
	})
}

// eachField visits the fields that choose the element at hand or, if one is named, its attribute.
func (t *Tracker) eachField(attribute *xmlio.Name, visit func(target *target, field int)) {
	t.work += len(t.targets)
	for _, target := range t.targets {
		for i, paths := range target.scope.fields {
			if !selects(paths, t.elements[target.depth:], attribute) {
				continue
			}
			if target.values[i].matched {
				t.fault(target, "the field %s of %s has more than one value", target.scope.Fields[i], target.scope)
			}
			target.values[i].matched = true
			visit(target, i)
		}
	}
}

// Attribute tells of an attribute of the element at hand. Its text should be valid.
func (t *Tracker) Attribute(name xmlio.Name, simple *datatype.Type, text string, scope datatype.Scope) {
	t.heard++
	t.eachField(&name, func(target *target, field int) {
		target.values[field] = value{key: simple.Key(text, scope), text: text, matched: true, present: true}
	})
}

// Value tells of the simple value of the element at hand. For a nil element, simple is nil.
func (t *Tracker) Value(simple *datatype.Type, text string, scope datatype.Scope) {
	found := value{text: text, matched: true}
	for _, a := range t.takeAwaited() {
		if simple != nil && !found.present {
			found.key, found.present = simple.Key(text, scope), true
		}
		a.target.values[a.field] = found
	}
}

func (t *Tracker) takeAwaited() []awaited {
	from := len(t.awaited)
	for from > 0 && t.awaited[from-1].depth == len(t.elements) {
		from--
	}
	taken := t.awaited[from:]
	t.awaited = t.awaited[:from]
	return taken
}

// End closes the element at hand.
func (t *Tracker) End() {
	for _, a := range t.takeAwaited() {
		t.fault(a.target, "the field %s of %s is not a simple value", a.target.scope.Fields[a.field], a.target.scope)
	}
	depth := len(t.elements)
	for len(t.targets) > 0 && t.targets[len(t.targets)-1].depth == depth {
		t.enter(t.targets[len(t.targets)-1])
		t.targets = t.targets[:len(t.targets)-1]
	}
	t.closeScopes(depth)
	t.elements = t.elements[:depth-1]
}

// fault reports a target once, and keeps it out of the tables.
func (t *Tracker) fault(target *target, format string, args ...any) {
	if !target.faulty {
		target.faulty = true
		t.Report(target.place, "", fmt.Sprintf(format, args...))
	}
}
