package identity

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Place is where an element stands.
type Place interface {
	// Report reports a problem of the element or, if last is not empty, of that step below it.
	Report(last, value, format string, args ...any)
	// Keep returns the bytes that it costs to hold the place after its element has ended.
	Keep() int
}

// Locator returns the place of the element at hand.
type Locator interface{ Here() Place }

// Tracker follows a document. Set Locator and Budget before its first use.
type Tracker struct {
	Locator
	// Budget is charged before anything is kept. Once it has run out, nothing more is.
	Budget *budget.Budget

	elements []xmlio.Name // those that are open, from the outermost that has a constraint
	scopes   []*scope
	targets  []*target
	awaited  []awaited
	tables   []tablesAt
	wanted   map[string]int // how many open keyrefs refer to each key

	ids        map[string]int // the owner of each
	references []reference
	sawID      bool

	work, heard int // steps of matching, and the elements and attributes that they were spent on
}

// scope is a constraint on one open element.
type scope struct {
	*Constraint
	depth      int
	keys       table
	references []reference
}

// targetCost returns the bytes of a target, and of the values that it awaits.
func (s *scope) targetCost() int { return entryCost * (1 + len(s.fields)) }

// target is an open element that a selector has chosen.
type target struct {
	scope  *scope
	depth  int
	place  Place
	values []value
	held   int // the bytes of their texts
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

// Depth returns how many elements are open.
func (t *Tracker) Depth() int { return len(t.elements) }

var errTooMuchWork = fmt.Errorf("%w: the document's keys and IDs take too much time to check", xmlio.ErrLimit)

// Err returns an error if the budget has run out, or if constraints that lie within each other
// have made each element many times the work.
func (t *Tracker) Err() error {
	const fairShare, grace = 64, 1 << 26
	if t.work > fairShare*t.heard+grace {
		return errTooMuchWork
	}
	return t.Budget.Err()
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
	var here Place
	for _, s := range t.scopes {
		if selects(s.selector, t.elements[s.depth:], nil) && t.Budget.Spend(s.targetCost()) == nil {
			const selectionWork = 32
			if t.work += selectionWork; here == nil {
				here = t.Here()
			}
			t.targets = append(t.targets, &target{scope: s, depth: depth, place: here, values: make([]value, len(s.fields))})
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
		t.hold(target, field, value{key: simple.Key(text, scope), text: text, matched: true, present: true})
	})
}

// Value tells of the simple value of the element at hand. For a nil element, simple is nil.
func (t *Tracker) Value(simple *datatype.Type, text string, scope datatype.Scope) {
	found := value{text: text, matched: true}
	for _, a := range t.takeAwaited() {
		if simple != nil && !found.present {
			found.key, found.present = simple.Key(text, scope), true
		}
		t.hold(a.target, a.field, found)
	}
}

func (t *Tracker) hold(target *target, field int, v value) {
	if cost := len(v.text) + len(v.key.Text); t.Budget.Spend(cost) == nil {
		target.values[field], target.held = v, target.held+cost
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
		closed := t.targets[len(t.targets)-1]
		t.targets = t.targets[:len(t.targets)-1]
		t.Budget.Refund(closed.scope.targetCost() + closed.held)
		t.enter(closed)
	}
	t.closeScopes(depth)
	t.elements = t.elements[:depth-1]
}

// fault reports a target once, and keeps it out of the tables.
func (t *Tracker) fault(target *target, format string, args ...any) {
	if !target.faulty {
		target.faulty = true
		target.place.Report("", "", format, args...)
	}
}
