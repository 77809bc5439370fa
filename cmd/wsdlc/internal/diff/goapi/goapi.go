// Package goapi finds what breaks in a program when its package is generated again from a new
// contract. It compares the two plans, so nothing is printed or compiled.
package goapi

import (
	"fmt"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// Compare lists the names of was that is lacks, declares otherwise or gives another meaning.
func Compare(was, is *plan.Package) (changes []change.Change) {
	old, next := surfaceOf(was), surfaceOf(is)
	gone := func(path string) bool { return path != "" && next.byPath[path] == nil }
	var retypings []retyping
	retyped := map[retyping][]*symbol{}
	for _, s := range old.symbols {
		if gone(s.owner) || gone(s.needs) {
			continue // that removal says it all
		}
		counterpart, heir := next.byPath[s.path], next.byMeaning[s.meaningKey()]
		switch {
		case counterpart == nil && heir != nil:
			changes = append(changes, s.change("renamed", s.kind+" renamed to "+heir.path))
		case counterpart == nil:
			changes = append(changes, s.change("removed", s.kind+" removed"+next.nowInherited(s)))
		case counterpart.kind != s.kind:
			changes = append(changes, s.change("type", change.Became("the kind of declaration", s.kind, counterpart.kind)))
		case heir != nil && counterpart.meaning != s.meaning:
			text := fmt.Sprintf("the %s stood for %s, which is now %s, and stands for %s", s.kind, s.meaning, heir.path, counterpart.meaning)
			changes = append(changes, s.change("meaning", text))
		case s.isValue && counterpart.meaning != s.meaning:
			changes = append(changes, s.change("meaning", change.Became("the value", s.meaning, counterpart.meaning)))
		case counterpart.declaration == s.declaration:
		case gone(s.named), counterpart.named != "" && old.byPath[counterpart.named] == nil:
			r := retyping{s.kind, s.declaration, counterpart.declaration}
			if retyped[r] == nil {
				retypings = append(retypings, r)
			}
			retyped[r] = append(retyped[r], s)
		default:
			changes = append(changes, s.change("type", change.Became("the "+s.kind, s.declaration, counterpart.declaration)))
		}
	}
	for _, r := range retypings {
		changes = append(changes, r.change(retyped[r]))
	}
	return changes
}

// retyping is a change that a new or vanished type brings to every declaration that has it.
type retyping struct{ kind, was, is string }

func (r retyping) change(symbols []*symbol) change.Change {
	c := symbols[0].change("type", change.Became("the "+r.kind, r.was, r.is)+change.Elsewhere(len(symbols)))
	if len(symbols) > 1 {
		for _, s := range symbols {
			c.Values = append(c.Values, s.path)
		}
	}
	return c
}

func (s *symbol) change(kind, message string) change.Change {
	return change.Change{Impact: change.BreaksGo, Scope: change.Go, Path: s.path, Kind: kind, Message: message}
}
