// Package diff says what changed between two versions of a contract, and what each change does to
// a caller that was written for the old one. docs/diff.md has the rules.
package diff

import (
	"cmp"
	"path"
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/goapi"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/wire"
	"github.com/wsdlc/wsdlc/internal/compiler/planner"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Options narrow a comparison, and set its verdict.
type Options struct {
	// Operations, if set, keeps only those that match one of these patterns, as in package generator.
	Operations []string
	// FailOn are the names of the impacts that count as breaking.
	FailOn []string
}

// Report is the outcome of a comparison. Its JSON form is what wsdlc diff --json prints.
type Report struct {
	Breaking bool            `json:"breaking"`
	Changes  []change.Change `json:"changes"`
}

// Impacts returns the names that [Options] can fail on.
func Impacts() []string {
	return []string{change.BreaksWire.String(), change.BreaksGo.String(), change.Risky.String(), change.Safe.String()}
}

// Compare fails only if a pattern matches no operation of the old contract.
func Compare(was, is *wsdl.Contract, options Options) (*Report, error) {
	oldPlan, err := planner.Plan(was, planner.Options{Operations: options.Operations})
	if err != nil {
		return nil, err
	}
	// The new plan is whole, since it may lack the chosen operations. No name depends on that.
	newPlan, err := planner.Plan(is, planner.Options{})
	if err != nil {
		return nil, err
	}
	changes := slices.Concat(wire.Compare(was, is, chosen(oldPlan, options.Operations)), goapi.Compare(oldPlan, newPlan))
	report := &Report{Changes: []change.Change{}}
	for _, c := range changes {
		if c.Scope != change.Unused || len(options.Operations) == 0 {
			report.Changes = append(report.Changes, c)
			report.Breaking = report.Breaking || slices.Contains(options.FailOn, c.Impact.String())
		}
	}
	slices.SortStableFunc(report.Changes, inOrder)
	return report, nil
}

// chosen returns a test for the name of an operation, or nil if all are wanted.
func chosen(pkg *plan.Package, patterns []string) func(operation string) bool {
	if len(patterns) == 0 {
		return nil
	}
	planned := map[string]bool{}
	for _, b := range pkg.Bindings {
		for _, o := range b.Operations {
			planned[o.Name] = true
		}
	}
	return func(operation string) bool {
		return planned[operation] || slices.ContainsFunc(patterns, func(pattern string) bool {
			matches, _ := path.Match(pattern, operation) // the planner has checked the pattern
			return matches
		})
	}
}

// inOrder keeps together the changes of one heading, and the headings of one operation.
func inOrder(a, b change.Change) int {
	scopes := []change.Scope{change.Binding, change.Operation, change.Request, change.Response, change.Document, change.Unused, change.Go}
	section := func(c change.Change) int {
		if c.Scope == change.Response {
			return slices.Index(scopes, change.Request)
		}
		return slices.Index(scopes, c.Scope)
	}
	if order := cmp.Or(
		cmp.Compare(section(a), section(b)),
		cmp.Compare(min(len(a.Operations), 2), min(len(b.Operations), 2)),
		slices.Compare(a.Operations, b.Operations),
	); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(slices.Index(scopes, a.Scope), slices.Index(scopes, b.Scope)), cmp.Compare(b.Impact, a.Impact), cmp.Compare(a.Path, b.Path))
}
