package model

import (
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Place is a field of a [Layout.Content], or one member of it if it is a group.
type Place struct {
	index, member int32
}

// These stand in the place of a member.
const (
	notInGroup   = -1
	outsideModel = -2 // the open content, after which any field can go on
)

// Filling decides where the children of one element are stored: always in the first field that
// fits, from the latest one on, so that writing the fields in order gives the children back.
type Filling struct {
	*Layout
	// Owner is the struct, or nil if places are only counted.
	Owner bind.Ref
	// Counts has an entry, zero at first, for each field of the content.
	Counts []int32

	latest      Place
	inItem      bool     // the latest field is a group
	item        bind.Ref // its latest item
	memberCount int
}

// Target is the occurrence of a field that a child goes in.
type Target struct {
	Field       *Field
	Owner       bind.Ref
	Item, Index int // as in a [Step]
}

// IsFree reports whether a child can go in the first field of its term, and be the first there, as most do.
func (f *Filling) IsFree(t *Term) bool {
	return t.First.member == notInGroup && t.First.index >= f.latest.index && !f.inItem && f.Counts[t.First.index] == 0
}

// Take is [Filling.Occupy] for a term that is free.
func (f *Filling) Take(t *Term) { f.Counts[t.First.index], f.latest = 1, t.First }

// IsEmpty reports whether no place has been occupied.
func (f *Filling) IsEmpty() bool {
	return !slices.ContainsFunc(f.Counts, func(n int32) bool { return n > 0 })
}

// PlaceFor returns the place of a child in a namespace that has matched a term. If the child is
// in order, it falls back on a wildcard, since the model may be ambiguous. Then it falls back on an
// earlier field.
func (f *Filling) PlaceFor(term int, space string, inOrder bool) (Place, bool) {
	for _, from := range [...]int32{f.latest.index, 0} {
		if f.start.Unordered() {
			from = 0
		}
		if at, found := f.firstFit(f.Terms[term].places, from); found {
			return at, true
		}
		for _, w := range f.Wildcards {
			if t := &f.Terms[w]; inOrder && t.Admits(space) && !t.IsOpenContent() {
				if at, found := f.firstFit(f.Terms[w].places, from); found {
					return at, true
				}
			}
		}
	}
	return Place{}, false
}

// PlaceForText returns the place of a run of text.
func (f *Filling) PlaceForText() (Place, bool) {
	if at, found := f.firstFit(f.textPlaces, f.latest.index); found {
		return at, true
	}
	return f.firstFit(f.textPlaces, 0)
}

func (f *Filling) firstFit(places []Place, from int32) (Place, bool) {
	if f.inItem && len(places) > 1 {
		if i := slices.IndexFunc(places, f.continuesItem); i >= 0 {
			return places[i], true
		}
	}
	for _, at := range places {
		if at.index >= from && (f.Counts[at.index] == 0 || f.Content[at.index].Repeated()) {
			return at, true
		}
	}
	return Place{}, false
}

func (f *Filling) continuesItem(at Place) bool {
	if !f.inItem || at.index != f.latest.index {
		return false
	}
	members := f.Content[at.index].Members
	if at.member == f.latest.member {
		return members[at.member].Repeated()
	}
	return at.member > f.latest.member && members[at.member].Branch == members[f.latest.member].Branch
}

// FieldAt returns the field at a place.
func (f *Filling) FieldAt(at Place) *Field {
	if at.member < 0 {
		return f.Content[at.index]
	}
	return f.Content[at.index].Members[at.member]
}

// NewItem returns the index and the size of the group's item that Occupy would add, or a size of 0.
func (f *Filling) NewItem(at Place) (index, size int) {
	if at.member < 0 || f.Owner == nil || f.continuesItem(at) {
		return 0, 0
	}
	return int(f.Counts[at.index]), f.Content[at.index].ItemSize
}

// Occupy moves to a place, and starts a new item of its group if it must.
func (f *Filling) Occupy(at Place) Target {
	field, count := f.Content[at.index], &f.Counts[at.index]
	if at.member < 0 {
		if at.member == notInGroup {
			f.latest, f.inItem = at, false
		}
		*count++
		return Target{Field: field, Owner: f.Owner, Index: int(*count) - 1}
	}
	switch {
	case !f.continuesItem(at):
		if f.Owner != nil {
			f.item = field.At(f.Owner, bind.Add)
		}
		f.inItem, f.memberCount = true, 0
		*count++
	case at.member != f.latest.member:
		f.memberCount = 0
	}
	f.latest = at
	f.memberCount++
	return Target{Field: field.Members[at.member], Owner: f.item, Item: int(*count), Index: f.memberCount - 1}
}

// OccupyElsewhere counts a child as Occupy does, but has it stored in spare, a struct of the owner's type.
func (f *Filling) OccupyElsewhere(at Place, spare bind.Ref) Target {
	owner := f.Owner
	f.Owner, f.inItem = spare, false
	target := f.Occupy(at)
	f.Owner, f.inItem, f.item = owner, false, nil
	return target
}
