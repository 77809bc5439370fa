// Package selection is the planner's phase that finds what the chosen operations reach.
package selection

import (
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Selection is the part of a contract that is generated.
type Selection struct {
	// Whole says that nothing is left out.
	Whole bool

	contract   *survey.Contract
	operations map[*survey.Operation]bool
	roots      map[*survey.Root]bool
	types      map[*survey.Type]bool
	families   map[*survey.Type]bool // types whose derived types have been added
}

// Of selects the operations that match any of the patterns, or everything if there are none.
func Of(contract *survey.Contract, named *names.Names, patterns []string) (*Selection, error) {
	s := &Selection{
		Whole: len(patterns) == 0, contract: contract, operations: map[*survey.Operation]bool{},
		roots: map[*survey.Root]bool{}, types: map[*survey.Type]bool{}, families: map[*survey.Type]bool{},
	}
	var errs []error
	for _, pattern := range patterns {
		errs = append(errs, s.addMatches(pattern, named))
	}
	return s, errors.Join(errs...)
}

// HasOperation reports whether an operation is generated.
func (s *Selection) HasOperation(o *survey.Operation) bool { return s.Whole || s.operations[o] }

// HasRoot reports whether an element is generated.
func (s *Selection) HasRoot(root *survey.Root) bool { return s.Whole || s.roots[root] }

// HasType reports whether a type is generated or built in.
func (s *Selection) HasType(t *survey.Type) bool { return s.Whole || s.types[t] || t.Builtin }

// addMatches takes an operation by its name in the contract or in Go.
func (s *Selection) addMatches(pattern string, named *names.Names) error {
	if _, err := path.Match(pattern, ""); err != nil {
		return fmt.Errorf("the operation pattern %q is malformed", pattern)
	}
	matches := func(name string) bool {
		ok, _ := path.Match(pattern, name)
		return ok
	}
	var all []string
	found := false
	for _, service := range s.contract.Services {
		for _, b := range service.Bindings {
			for i, o := range b.Operations {
				if all = append(all, o.Name.Local); matches(o.Name.Local) || matches(named.Services[service].Methods[i]) {
					s.addOperation(o)
					found = true
				}
			}
		}
	}
	if found {
		return nil
	}
	if hint := suggest.Hint(pattern, all); hint != "" {
		return fmt.Errorf("no operation matches %q; %s", pattern, hint)
	}
	return fmt.Errorf("no operation matches %q", pattern)
}

func (s *Selection) addOperation(o *survey.Operation) {
	s.operations[o] = true
	roots := slices.Clip(o.Faults)
	for _, m := range []*survey.Message{o.Input, o.Output} {
		if m != nil {
			roots = append(append(roots, m.Root), m.Headers...)
		}
	}
	for _, root := range roots {
		if root != nil {
			s.roots[root] = true
			s.addFamily(root.Type)
			s.addAlternatives(root.Element)
		}
	}
}

func (s *Selection) addAlternatives(e *schema.Element) {
	for _, a := range e.Alternatives {
		s.addFamily(s.contract.TypeOf(a.Type))
	}
}

// addFamily adds the type of an element, with those that an xsi:type can name in its place.
func (s *Selection) addFamily(t *survey.Type) {
	if s.families[t] {
		return
	}
	s.families[t] = true
	s.addType(t)
	for _, derived := range t.Derived {
		if derived.Name.Local != "" || len(derived.Derived) > 0 {
			s.addFamily(derived)
		}
	}
}

func (s *Selection) addType(t *survey.Type) {
	if s.types[t] {
		return
	}
	s.types[t] = true
	for _, part := range t.BuiltOn() {
		s.addType(part)
	}
	for _, f := range t.AllFields() {
		if f.Element != nil && f.Element.Global {
			s.roots[s.contract.RootOf(f.Element)] = true
		}
		if f.Element != nil {
			s.addAlternatives(f.Element)
		}
		if f.Type != nil {
			s.addFamily(f.Type)
		}
	}
}
