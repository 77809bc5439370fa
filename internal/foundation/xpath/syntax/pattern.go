package syntax

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
)

// ParsePattern reads a pattern of XSLT. It returns the expression that selects, from the root, all
// nodes that the pattern matches. That lets a pattern use the index of names, as any path does.
func ParsePattern(text string, options Options) (*Source, error) {
	source, err := Parse(text, options)
	if err != nil {
		return nil, err
	}
	source.Body = anywhere(source.Body)
	return source, nil
}

// anywhere returns the expression that selects what pattern does from any node of the document.
func anywhere(pattern Expr) Expr {
	if isRooted(pattern) {
		return guarded(pattern, true)
	}
	switch e := pattern.(type) {
	case *Binary:
		if e.Op == Union || e.Op == Intersect || e.Op == Except {
			return &Binary{Op: e.Op, Left: anywhere(e.Left), Right: anywhere(e.Right)}
		}
	case *Step:
		if e.Test.Kind == tree.DocumentNode {
			return guarded(&Step{Axis: tree.Self, Test: e.Test, Predicates: e.Predicates}, true)
		}
	case *Path:
		return guarded(&Path{Steps: slices.Concat([]Expr{&Root{}, AnyDepth()}, e.Steps)}, true)
	}
	return &Path{Steps: []Expr{&Root{}, AnyDepth(), guarded(pattern, true)}}
}

// isRooted reports whether a pattern selects the same nodes wherever it starts.
func isRooted(pattern Expr) bool {
	switch e := pattern.(type) {
	case *Root, *Call, *Variable:
		return true
	case *Path:
		return isRooted(e.Steps[0])
	case *Filter:
		return isRooted(e.Base)
	case *Binary:
		return isRooted(e.Left) && isRooted(e.Right)
	}
	return false
}

// guarded turns the predicates of e's steps into those of a pattern. final reports whether e ends the pattern.
func guarded(e Expr, final bool) Expr {
	switch e := e.(type) {
	case *Step:
		for i, predicate := range e.Predicates {
			e.Predicates[i] = &PatternPredicate{Body: predicate, Final: final}
		}
	case *Filter:
		e.Base, e.Predicate = guarded(e.Base, final), &PatternPredicate{Body: e.Predicate, Final: final}
	case *Binary:
		e.Left, e.Right = guarded(e.Left, final), guarded(e.Right, final)
	case *Path:
		for i, step := range e.Steps {
			e.Steps[i] = guarded(step, final && i == len(e.Steps)-1)
		}
	}
	return e
}
