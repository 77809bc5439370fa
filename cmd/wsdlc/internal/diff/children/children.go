// Package children compares two content models by the lists of children that they allow, however
// they are grouped. A child is known by its label, which is the same in both models.
package children

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
)

// Model is a content model, or a part of one.
type Model = contentmodel.Particle

// Differences are the ways in which a new model departs from an old one.
type Differences struct {
	// Removed and Added are the children that only one model has.
	Removed, Added []Stray
	Counts         []Recount
	Order          []Reorder
	// Grouping is what the others do not account for, such as a sequence that became a choice.
	Grouping *Regrouping
}

// Stray is a child that only one model has.
type Stray struct {
	Label string
	// Required says that it must always occur, and Needed that it, or another stray, must occur
	// with some child that both models have.
	Required, Needed bool
}

// Recount is a child that can occur another number of times.
type Recount struct {
	Label   string
	Was, Is Count
}

// Regrouping is the part of each model that differs.
type Regrouping struct {
	Was, Is string
	// First is the label of its first child.
	First           string
	Narrows, Widens bool
}

// Compare returns the zero Differences if the models allow the same children.
func Compare(was, is *Model) (d Differences) {
	was, is = normal(was), normal(is)
	if was.String() == is.String() {
		return d
	}
	oldCounts, newCounts := counts(was), counts(is)
	for _, label := range labels(was) {
		if count, kept := newCounts[label]; kept && count != oldCounts[label] {
			d.Counts = append(d.Counts, Recount{label, oldCounts[label], count})
		}
	}
	var oldRest, newRest *Model
	oldRest, d.Removed = withoutStrays(was, oldCounts, newCounts)
	newRest, d.Added = withoutStrays(is, newCounts, oldCounts)
	if oldRest.String() != newRest.String() {
		d.Order = reorders(oldRest, newRest)
		d.Grouping = d.regrouping(oldRest, newRest, unaffected(oldRest, newRest, oldCounts, newCounts))
	}
	if d.Grouping != nil && len(d.Removed)+len(d.Added) > 0 {
		d.Grouping.Was, d.Grouping.Is = withoutShared(was, is, nil).String(), withoutShared(is, was, nil).String()
	}
	// Where a child stands in several places, one can make up for what another has lost.
	if hasRepeats(was) || hasRepeats(is) {
		d.overrule(Includes(is, was, nil), Includes(was, is, nil))
	}
	return d
}

// overrule withdraws what the models, taken whole, prove wrong.
func (d *Differences) overrule(keepsOld, addsNothing bool) {
	for i := range d.Added {
		d.Added[i].Needed = d.Added[i].Needed && !keepsOld
	}
	for i := range d.Removed {
		d.Removed[i].Needed = d.Removed[i].Needed && !addsNothing
	}
	for i, o := range d.Order {
		d.Order[i].Narrows, d.Order[i].Widens = o.Narrows && !keepsOld, o.Widens && !addsNothing
	}
	d.Order = slices.DeleteFunc(d.Order, func(o Reorder) bool { return !o.Narrows && !o.Widens })
	if g := d.Grouping; g != nil {
		g.Narrows, g.Widens = g.Narrows && !keepsOld, g.Widens && !addsNothing
		if !g.Narrows && !g.Widens {
			d.Grouping = nil
		}
	}
}

func hasRepeats(m *Model) bool {
	places := 0
	eachLeaf(m, func(string) { places++ })
	return places > len(labels(m))
}

// unaffected returns the children whose counts owe nothing to those that were added or removed.
func unaffected(oldRest, newRest *Model, oldCounts, newCounts map[string]Count) map[string]bool {
	found, rest := map[string]bool{}, counts(newRest)
	for label, count := range counts(oldRest) {
		found[label] = count == oldCounts[label] && rest[label] == newCounts[label]
	}
	return found
}

// regrouping compares, child by child, what is left of the models once the plain parts are set aside.
func (d *Differences) regrouping(was, is *Model, counted map[string]bool) *Regrouping {
	order := labels(was)
	if hasAll(was) {
		order = labels(is)
	}
	was, is = normal(ordered(was, order)), normal(ordered(is, order))
	was, is = withoutShared(was, is, counted), withoutShared(is, was, counted)
	left := labels(was)
	if len(left) == 0 {
		return nil
	}
	narrowed, widened := d.accountFor(left)
	r := &Regrouping{
		Was: was.String(), Is: is.String(), First: left[0],
		Narrows: !narrowed && !Includes(is, was, nil), Widens: !widened && !Includes(was, is, nil),
	}
	if !r.Narrows && !r.Widens {
		return nil
	}
	return r
}

// accountFor reports in which directions the counts and the order of some children already differ.
func (d *Differences) accountFor(children []string) (narrowed, widened bool) {
	among := indexes(children)
	for _, c := range d.Counts {
		if _, found := among[c.Label]; found {
			narrowed, widened = narrowed || !c.Is.covers(c.Was), widened || !c.Was.covers(c.Is)
		}
	}
	for _, o := range d.Order {
		narrowed, widened = narrowed || o.Narrows, widened || o.Widens
	}
	return narrowed, widened
}

// Includes reports whether wide allows every list of children that narrow does, and gives false if
// it cannot tell. If admits is set, it says which other children a wildcard stands for.
func Includes(wide, narrow *Model, admits func(wildcard, child string) bool) bool {
	all := labels(sequence(wide, narrow))
	alphabet := contentmodel.Alphabet{Terms: indexes(all), Symbols: len(all), Matches: func(term, symbol int) bool { return term == symbol }}
	exact := contentmodel.Compile(narrow, alphabet)
	if admits != nil {
		alphabet.Matches = func(term, symbol int) bool { return term == symbol || admits(all[term], all[symbol]) }
	}
	return contentmodel.Compile(wide, alphabet).Includes(exact)
}

func hasAll(m *Model) bool {
	return m.Kind == contentmodel.All || slices.ContainsFunc(m.Children, hasAll)
}

func indexes(labels []string) map[string]int {
	index := make(map[string]int, len(labels))
	for i, label := range labels {
		index[label] = i
	}
	return index
}
