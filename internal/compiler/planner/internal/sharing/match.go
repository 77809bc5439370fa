package sharing

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Reference is a unit that another refers to, with what stands in its place in the other's twin.
type Reference struct {
	Ours   Unit
	Theirs Twin
	// element says that the reference is the type of an element.
	element bool
}

// matching is the units of a contract that may yet be shared with one source.
type matching struct {
	*Shared
	source     *Source
	candidates map[Unit]Twin
	order      []Unit
	withheld   map[Unit]bool
}

// takeFrom starts with every unit that looks the same by itself, and drops those that refer to
// one that does not. Types that refer to each other in a cycle thus stay.
func (s *Shared) takeFrom(source *Source, contract *survey.Contract, withheld map[Unit]bool) {
	m := &matching{Shared: s, source: source, withheld: withheld, candidates: map[Unit]Twin{}}
	m.addTypes(contract)
	users := map[Unit][]Unit{}
	for _, u := range m.order {
		for _, r := range referencesOf(u, m.candidates[u]) {
			users[r.Ours] = append(users[r.Ours], u)
		}
	}
	for pending := slices.Clone(m.order); len(pending) > 0; pending = pending[1:] {
		u := pending[0]
		if obstacle, found := m.obstacleTo(u); found {
			delete(m.candidates, u)
			m.note(u.Type, obstacle)
			pending = append(pending, users[u]...)
		}
	}
	for u, twin := range m.candidates {
		s.Twins[u] = twin
		delete(s.Obstacles, u.Type)
	}
}

func (m *matching) addTypes(contract *survey.Contract) {
	theirs := map[string]*survey.Type{}
	for t, key := range keys(m.source.Contract) {
		theirs[key] = t
	}
	ours := keys(contract)
	for _, t := range contract.Types {
		other := theirs[ours[t]]
		_, taken := m.Type(t)
		switch {
		case taken || other == nil || !m.source.Generates(other):
		case sameDefinition(t, other):
			m.add(Unit{Type: t}, Unit{Type: other})
		default:
			m.note(t, Obstacle{})
		}
	}
}

func (m *matching) add(ours, theirs Unit) {
	_, known := m.candidates[ours]
	if _, taken := m.Twins[ours]; known || taken {
		return
	}
	m.candidates[ours], m.order = Twin{m.source, theirs}, append(m.order, ours)
	for i, f := range ours.Fields() {
		if f.Item != nil {
			m.add(Unit{Item: f.Item}, Unit{Item: theirs.Fields()[i].Item})
		}
	}
}

func (m *matching) note(t *survey.Type, obstacle Obstacle) {
	if obstacle.Path = m.source.Path; t != nil {
		m.Obstacles[t] = obstacle
	}
}

func (m *matching) obstacleTo(u Unit) (obstacle Obstacle, found bool) {
	twin, candidate := m.candidates[u]
	if !candidate {
		return Obstacle{}, false
	}
	for _, r := range referencesOf(u, twin) {
		t := r.Ours.Type
		if t != nil && t.Builtin {
			continue
		}
		held, shared := m.Twins[r.Ours]
		if !shared {
			held, shared = m.candidates[r.Ours]
		}
		switch {
		case !shared || held.origin() != r.Theirs.origin():
			return Obstacle{Unshared: t}, true
		case r.element && !sameElementType(t, held, r.Theirs):
			return Obstacle{Extended: t}, true
		}
	}
	return Obstacle{Withheld: true}, m.withheld[u]
}

// sameElementType reports whether an element of type t, which is taken from held, is held as the
// same Go type as one of type theirs: both as the struct, or both as the same interface.
func sameElementType(t *survey.Type, held, theirs Twin) bool {
	polymorphic := t.Replaceable || held.Source.Polymorphic(held.Type)
	if polymorphic != theirs.Source.Polymorphic(theirs.Type) {
		return false
	}
	return !polymorphic || held.follow(Twin.hasInterface) == theirs.follow(Twin.hasInterface)
}

// referencesOf takes a unit and a twin that has the same definition.
func referencesOf(u Unit, twin Twin) (references []Reference) {
	add := func(ours, theirs Unit, element bool) {
		references = append(references, Reference{Ours: ours, Theirs: Twin{twin.Source, theirs}, element: element})
	}
	if u.Type != nil {
		theirs := twin.Type.BuiltOn()
		for i, part := range u.Type.BuiltOn() {
			add(Unit{Type: part}, Unit{Type: theirs[i]}, false)
		}
	}
	for i, f := range u.Fields() {
		if other := twin.Fields()[i]; f.Type != nil || f.Item != nil {
			add(Unit{f.Type, f.Item}, Unit{other.Type, other.Item}, f.Element != nil)
		}
	}
	return references
}

// keys gives each type what another contract would call it: its name, or else its place.
func keys(contract *survey.Contract) map[*survey.Type]string {
	byOrdinal := func(a, b *survey.Type) int { return cmp.Compare(a.Place.Ordinal, b.Place.Ordinal) }
	found, seen := map[*survey.Type]string{}, map[string]int{}
	for _, t := range slices.SortedStableFunc(slices.Values(contract.Types), byOrdinal) {
		key := fmt.Sprint(t.Name, " ", t.Place.Kind, " ", t.Place.Space, t.Place.Path)
		if t.Parts != nil {
			key = t.Parts.Key
		}
		seen[key]++
		found[t] = fmt.Sprint(key, " ", seen[key])
	}
	return found
}

// sameDefinition compares all but what the types refer to, of which it sees only the names.
func sameDefinition(a, b *survey.Type) bool {
	return a.Complex == b.Complex && a.Derivation == b.Derivation && a.Abstract == b.Abstract && a.Mixed == b.Mixed &&
		a.Block == b.Block && a.Model == b.Model && (a.ArrayItem == nil) == (b.ArrayItem == nil) && (a.Item == nil) == (b.Item == nil) &&
		reflect.DeepEqual(a.Facets, b.Facets) && reflect.DeepEqual(a.Assertions, b.Assertions) && reflect.DeepEqual(a.OpenContent, b.OpenContent) &&
		slices.EqualFunc(a.BuiltOn(), b.BuiltOn(), sameName) && slices.EqualFunc(a.Fields, b.Fields, sameField)
}

func sameName(a, b *survey.Type) bool { return a.Name == b.Name }

func sameField(a, b *survey.Field) bool {
	if a.Kind != b.Kind || a.Optional != b.Optional || a.Repeated != b.Repeated || a.SameBranch != b.SameBranch || a.InBase != b.InBase ||
		a.Component().Name != b.Component().Name || !reflect.DeepEqual(a.Wildcard, b.Wildcard) || !reflect.DeepEqual(a.Constraint(), b.Constraint()) {
		return false
	}
	switch {
	case a.Item != nil:
		return a.Item.Choice == b.Item.Choice && slices.EqualFunc(a.Item.Fields, b.Item.Fields, sameField)
	case a.Element != nil:
		x, y := a.Element, b.Element
		return sameName(a.Type, b.Type) && x.Nillable == y.Nillable && x.Block == y.Block && reflect.DeepEqual(x.Identity, y.Identity) &&
			slices.EqualFunc(x.Alternatives, y.Alternatives, sameAlternative)
	}
	return a.Type == nil || sameName(a.Type, b.Type)
}

func sameAlternative(a, b schema.Alternative) bool {
	return a.Type.Name == b.Type.Name && reflect.DeepEqual(a.Test, b.Test)
}
