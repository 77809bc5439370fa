package schema

import "slices"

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
}

// Admits reports whether names of a namespace match.
func (w *Wildcard) Admits(space string) bool { return slices.Contains(w.Spaces, space) != w.Except }

// Union admits what either admits, and has w's Processing.
func (w *Wildcard) Union(v *Wildcard) *Wildcard {
	return w.combine(v, func(a, b bool) bool { return a || b })
}

// Intersection admits what both admit, and has w's Processing.
func (w *Wildcard) Intersection(v *Wildcard) *Wildcard {
	return w.combine(v, func(a, b bool) bool { return a && b })
}

func (w *Wildcard) combine(v *Wildcard, admits func(a, b bool) bool) *Wildcard {
	result := &Wildcard{Except: admits(w.Except, v.Except), Processing: w.Processing}
	inW, inV := w.listed(), v.listed()
	for _, space := range slices.Concat(w.Spaces, v.Spaces) {
		if admits(inW[space] != w.Except, inV[space] != v.Except) != result.Except {
			result.Spaces = append(result.Spaces, space)
		}
	}
	slices.Sort(result.Spaces)
	result.Spaces = slices.Compact(result.Spaces)
	return result
}

func (w *Wildcard) listed() map[string]bool {
	spaces := make(map[string]bool, len(w.Spaces))
	for _, space := range w.Spaces {
		spaces[space] = true
	}
	return spaces
}
