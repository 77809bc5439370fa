// Package sharing is the planner's phase that finds the types which an imported package
// already has.
//
// A type is shared if the imported contract defines it identically, gives it the same fields,
// and shares every type that it refers to.
package sharing

import (
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
)

// Source is an imported package, as its own phases decided it.
type Source struct {
	Path string
	// Depth is more than that of any source which it imports.
	Depth    int
	Contract *survey.Contract
	// Shared is what it takes from its own imports.
	Shared *Shared
	// Generates, Polymorphic and HasInterface answer for a type of its Contract.
	Generates, Polymorphic, HasInterface func(*survey.Type) bool
}

// Unit is what can be shared: either a type or the item of a repeated group.
type Unit struct {
	Type *survey.Type
	Item *survey.Item
}

// Fields gives the unit's own.
func (u Unit) Fields() []*survey.Field {
	if u.Item != nil {
		return u.Item.Fields
	}
	return u.Type.Fields
}

// Twin is a unit of an imported package.
type Twin struct {
	Source *Source
	Unit
}

// Shared is what this phase found.
type Shared struct {
	Sources []*Source
	Twins   map[Unit]Twin
	// Extended has, among others, every shared unit that can hold, at any depth, a type that its own package lacks.
	Extended map[Unit]bool
	// Obstacles say why a type is not shared, though an import has one of its name.
	Obstacles map[*survey.Type]Obstacle
}

// Obstacle is why a type is not shared. If nothing but Path is set, its definition or its fields differ.
type Obstacle struct {
	Path string
	// Unshared is a type that it refers to, and that is not shared.
	Unshared *survey.Type
	// Extended is the type of an element, which has derived types here and none in the import.
	Extended *survey.Type
	// Withheld says that it can hold a type which the import lacks, and that no init may tell the import of that.
	Withheld bool
}

// Find pairs a contract's types with those of the sources. If noInit is true, it shares no unit
// that would be [Shared.Extended].
func Find(contract *survey.Contract, sources []*Source, noInit bool) *Shared {
	sources = slices.SortedStableFunc(slices.Values(sources), func(a, b *Source) int { return a.Depth - b.Depth })
	withheld := map[Unit]bool{}
	for {
		s := &Shared{Sources: sources, Twins: map[Unit]Twin{}, Obstacles: map[*survey.Type]Obstacle{}}
		// A source offers what it imports too, along with any interface that it had to add.
		for _, source := range slices.Backward(sources) {
			s.takeFrom(source, contract, withheld)
		}
		s.Extended = s.findExtended(contract)
		// Withholding a derived type makes it one that the import lacks, which can extend more units. So repeat.
		before := len(withheld)
		maps.Copy(withheld, s.Extended)
		if !noInit || len(withheld) == before {
			return s
		}
	}
}

// Type gives the twin of a type, if it is shared.
func (s *Shared) Type(t *survey.Type) (Twin, bool) {
	twin, shared := s.Twins[Unit{Type: t}]
	return twin, shared
}

// Home follows a twin to the package that declares it, as far as s imports that directly.
func (s *Shared) Home(twin Twin) Twin {
	return twin.follow(func(next Twin) bool { return slices.Contains(s.Sources, next.Source) })
}

// InterfaceHome is like [Shared.Home], for the interface of a twin that has one.
func (s *Shared) InterfaceHome(twin Twin) Twin {
	return twin.follow(func(next Twin) bool { return slices.Contains(s.Sources, next.Source) && next.hasInterface() })
}

// Assumed gives the twins that a shared unit holds, and that its home must in turn have taken from
// an import. If the home has its own copy of one, the two packages do not fit together.
func (s *Shared) Assumed(u Unit) (references []Reference) {
	home := s.Home(s.Twins[u])
	pending := referencesOf(u, home)
	for i := 0; i < len(pending); i++ { // the list grows meanwhile
		r := pending[i]
		_, imported := home.Source.Shared.Twins[r.Theirs.Unit]
		switch {
		case !imported:
		case r.Ours.Item != nil || r.Ours.Type.IsDeclared():
			references = append(references, r)
		default:
			pending = append(pending, referencesOf(r.Ours, r.Theirs)...)
		}
	}
	return references
}

func (t Twin) hasInterface() bool { return t.Source.HasInterface(t.Type) }

// follow goes from a twin to the one that its package took it from, for as long as it may.
func (t Twin) follow(may func(next Twin) bool) Twin {
	for {
		next, imported := t.Source.Shared.Twins[t.Unit]
		if !imported || !may(next) {
			return t
		}
		t = next
	}
}

// origin is the same for twins that are the same Go type.
func (t Twin) origin() Twin { return t.follow(func(Twin) bool { return true }) }
