package xsd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// lostItsNamespace reports whether a child is named as a field is, with a prefix that the sender
// forgot to declare. It must then not be taken for the content of a wildcard.
func (d *Decoder) lostItsNamespace(s *filling) bool {
	return d.Mode == Lenient && strings.HasPrefix(d.reader.Space(), repair.Undeclared) && len(s.byLocal[string(d.reader.Local())]) == 1
}

// findPlace passes over a child for which it finds none.
func (d *Decoder) findPlace(s *filling, symbol, term int, inOrder bool) (at place, found bool, err error) {
	if !inOrder {
		if term, inOrder, err = d.strayChild(s, symbol); err != nil || term < 0 {
			return at, false, err
		}
	}
	if at, found = d.placeFor(s, term, inOrder); !found {
		return at, false, d.unexpected("occurs more often than the schema allows")
	}
	if r := &d.reader; !inOrder {
		err = d.deviate(r.Offset(), string(r.Local()), nil, "the element %s is out of place", r.Name())
	}
	return at, err == nil, err
}

// strayChild finds the term of a child that the model does not allow next. It gives -1 if
// there is none, having passed over the child.
func (d *Decoder) strayChild(s *filling, symbol int) (term int, inOrder bool, err error) {
	r := &d.reader
	if namesakes := s.byLocal[string(r.Local())]; symbol >= len(s.terms) && len(namesakes) == 1 {
		symbol = namesakes[0]
		if err := d.wrongNamespace(string(r.Local()), "element", s.terms[symbol].field, r.Space()); err != nil {
			return 0, false, err
		}
		if term, ok := s.matcher.Step(symbol); ok {
			return term, true, nil
		}
	}
	if term = symbol; symbol >= len(s.terms) {
		i := slices.IndexFunc(s.wildcards, func(w int) bool { return s.matches(w, symbol) })
		if i < 0 {
			return -1, false, d.unexpected("is not in the schema")
		}
		term = s.wildcards[i]
	}
	found, missing, ok := s.matcher.Recover(symbol)
	if ok {
		return found, true, d.missing(s, r.Offset(), missing)
	}
	return term, false, d.Spend(searchCost * len(missing))
}

// incomplete deals with the end of an element that may lack children. If all that it held was passed
// over, its fields are likely in there, escaped or wrapped, and an empty struct would be wrong.
func (d *Decoder) incomplete(s *filling, offset int) error {
	missing := s.matcher.Missing()
	if len(missing) > 0 && s.passedOver && d.Report == nil && !slices.ContainsFunc(d.counts[s.counts:], func(n int32) bool { return n > 0 }) {
		return d.refuse(offset, "", nil, fmt.Errorf("%s, and nothing that the element holds is in the schema", s.describeMissing(missing[0])))
	}
	return d.missing(s, offset, missing)
}

func (d *Decoder) missing(s *filling, offset int, missing [][]int) error {
	if err := d.Spend(searchCost * len(missing)); err != nil || (d.Report == nil && len(d.Deviations) > maxProblems) {
		return err
	}
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		if err := d.deviate(offset, "", nil, "%s", s.describeMissing(terms)); err != nil {
			return err
		}
	}
	return nil
}

// placeFor falls back on a wildcard where a model is ambiguous, and on an earlier field where
// the children are out of order or may come in any.
func (d *Decoder) placeFor(s *filling, term int, inOrder bool) (place, bool) {
	unordered := s.matcher.Unordered()
	for _, from := range [...]int32{s.latest.index, 0} {
		if unordered {
			from = 0
		}
		if at, found := d.firstFit(s, s.terms[term].places, from); found {
			return at, true
		}
		for _, w := range s.wildcards {
			if inOrder && s.terms[w].admits(d.reader.Space()) {
				if at, found := d.firstFit(s, s.terms[w].places, from); found {
					return at, true
				}
			}
		}
	}
	return place{}, false
}

func (d *Decoder) firstFit(s *filling, places []place, from int32) (place, bool) {
	if s.inItem && len(places) > 1 {
		if i := slices.IndexFunc(places, s.continuesItem); i >= 0 {
			return places[i], true
		}
	}
	for _, at := range places {
		if at.index >= from && (d.counts[s.counts+at.index] == 0 || s.content[at.index].repeated()) {
			return at, true
		}
	}
	return place{}, false
}

func (s *filling) continuesItem(at place) bool {
	if !s.inItem || at.index != s.latest.index {
		return false
	}
	members := s.content[at.index].members
	if at.member == s.latest.member {
		return members[at.member].repeated()
	}
	return at.member > s.latest.member && members[at.member].branch == members[s.latest.member].branch
}

func (s *filling) fieldAt(at place) *field {
	if at.member == notInGroup {
		return s.content[at.index]
	}
	return s.content[at.index].members[at.member]
}

// occupy moves to a place, and starts a new item there if it must.
func (d *Decoder) occupy(s *filling, at place) (f *field, owner bind.Ref, item, index int, err error) {
	f, count := s.content[at.index], &d.counts[s.counts+at.index]
	if at.member == notInGroup {
		s.latest, s.inItem = at, false
		*count++
		return f, s.owner, 0, int(*count) - 1, nil
	}
	switch {
	case !s.continuesItem(at):
		if s.owner != nil {
			if err := d.spendOnItem(int(*count), f.itemSize); err != nil {
				return nil, nil, 0, 0, err
			}
			s.item = f.slot(s.owner, f.number, bind.Add)
		}
		s.inItem, s.memberCount = true, 0
		*count++
	case at.member != s.latest.member:
		s.memberCount = 0
	}
	s.latest = at
	s.memberCount++
	return f.members[at.member], s.item, int(*count), s.memberCount - 1, nil
}
