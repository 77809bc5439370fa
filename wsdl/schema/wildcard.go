package schema

import (
	"cmp"
	"slices"
)

// Processing is how far what a wildcard admits is validated.
type Processing uint8

// The values of processContents.
const (
	Strict Processing = iota
	Lax
	Skip
)

// Wildcard admits elements or attributes by their namespace.
type Wildcard struct {
	// Spaces are the namespaces admitted or, with Except, refused, in order. "" is no namespace.
	Spaces     []string
	Except     bool
	Processing Processing
	// NotNames are refused whatever their namespace. NotDefined also refuses the names of global
	// declarations, and NotSiblings those of the elements in the same content model.
	NotNames                []Name
	NotDefined, NotSiblings bool
}

// Admits reports whether names of a namespace match.
func (w *Wildcard) Admits(space string) bool { return slices.Contains(w.Spaces, space) != w.Except }

// Union admits what either admits, and has w's Processing.
func (w *Wildcard) Union(v *Wildcard) *Wildcard {
	result := w.combine(v, func(a, b bool) bool { return a || b })
	result.NotDefined, result.NotSiblings = w.NotDefined && v.NotDefined, w.NotSiblings && v.NotSiblings
	refusedByW, refusedByV := setOf(w.NotNames), setOf(v.NotNames)
	result.NotNames = slices.DeleteFunc(namesOfBoth(w, v), func(name Name) bool {
		return (!refusedByW[name] && w.Admits(name.Space)) || (!refusedByV[name] && v.Admits(name.Space))
	})
	if len(result.NotNames) == 0 {
		result.NotNames = nil
	}
	return result
}

// Intersection admits what both admit, and has w's Processing.
func (w *Wildcard) Intersection(v *Wildcard) *Wildcard {
	result := w.combine(v, func(a, b bool) bool { return a && b })
	result.NotNames, result.NotDefined, result.NotSiblings = namesOfBoth(w, v), w.NotDefined || v.NotDefined, w.NotSiblings || v.NotSiblings
	return result
}

func namesOfBoth(w, v *Wildcard) []Name {
	names := slices.Concat(w.NotNames, v.NotNames)
	slices.SortFunc(names, func(a, b Name) int { return cmp.Or(cmp.Compare(a.Local, b.Local), cmp.Compare(a.Space, b.Space)) })
	return slices.Compact(names)
}

func (w *Wildcard) combine(v *Wildcard, admits func(a, b bool) bool) *Wildcard {
	result := &Wildcard{Except: admits(w.Except, v.Except), Processing: w.Processing}
	inW, inV := setOf(w.Spaces), setOf(v.Spaces)
	for _, space := range slices.Concat(w.Spaces, v.Spaces) {
		if admits(inW[space] != w.Except, inV[space] != v.Except) != result.Except {
			result.Spaces = append(result.Spaces, space)
		}
	}
	slices.Sort(result.Spaces)
	result.Spaces = slices.Compact(result.Spaces)
	return result
}

func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, member := range list {
		set[member] = true
	}
	return set
}
