package syntax

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// ParsePattern reads a pattern of XSLT. It returns the expression that selects, from the root, all
// nodes that the pattern matches. That lets a pattern use the index of names, as any path does.
func ParsePattern(text string, options Options) (source *Source, err error) {
	if source, err = Parse(text, options); err != nil {
		return nil, err
	}
	defer value.Catch(&err)
	source.Body = source.anywhere(source.Body)
	return source, nil
}

// anywhere returns the expression that selects what a part of s does from any node of the document.
func (s *Source) anywhere(pattern Expr) Expr {
	steps := []Expr{pattern}
	switch e := pattern.(type) {
	case *Binary:
		if e.Op == Union || e.Op == Intersect || e.Op == Except {
			return &Binary{Op: e.Op, Left: s.anywhere(e.Left), Right: s.anywhere(e.Right)}
		}
		s.refuseAsPattern()
	case *Comparison, *Arithmetic, *Sign, *Literal:
		s.refuseAsPattern()
	case *Path:
		steps = e.Steps
	}
	if first, isStep := steps[0].(*Step); isStep && first.Test.Kind == tree.DocumentNode {
		first.Axis = tree.Self
	} else if !isRooted(steps[0]) {
		pattern = &Path{Steps: slices.Concat([]Expr{&Root{}, AnyDepth()}, steps)}
	}
	return guarded(pattern, true)
}

// refuseAsPattern raises an error, since s would match nothing and leave its rule unused without a word.
func (s *Source) refuseAsPattern() {
	value.Raise(&Error{Source: s, Reason: "a pattern must be a path, or several with | between them"})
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
