package generator

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Warnings returns warnings about options that [Generate] accepts, but that can make valid values
// invalid. It warns of each simple type that has a pattern and is mapped by [Options.Map], since the Go
// type may write a valid 100.00 as an invalid 100. It returns nil if Generate would fail.
func Warnings(contract *wsdl.Contract, options Options) (warnings []string) {
	if len(options.Map) == 0 {
		return nil
	}
	pkg, err := planner.Plan(contract, options.forPlanner())
	if err != nil {
		return nil
	}
	simples := simpleTypes{}
	for _, s := range pkg.Simples {
		simples[s.Table.ID] = s
	}
	for _, s := range pkg.Simples {
		held, pattern := simples.heldIn(s), simples.pattern(s)
		if pattern != "" && s.Imported == nil && slices.Contains(pkg.Mapped, held) {
			warnings = append(warnings, fmt.Sprintf("%s has the pattern %s, and is mapped to %s, whose MarshalText may spell a valid value "+
				"so that it no longer matches; map only types without a pattern, or use a type that keeps the spelling", describeSimple(pkg, s), pattern, held))
		}
	}
	return warnings
}

// simpleTypes are those of a plan, by ID. Built-in types may be missing.
type simpleTypes map[string]*plan.Simple

// pattern returns the nearest pattern of a type or its bases, or "".
func (all simpleTypes) pattern(s *plan.Simple) string {
	for ; s != nil; s = all[s.Table.Base] {
		if patterns := s.Table.Facets.Patterns; len(patterns) > 0 {
			return patterns[0]
		}
	}
	return ""
}

// heldIn returns the Go type that spells a type's values, or those of its items if it is a list.
func (all simpleTypes) heldIn(s *plan.Simple) plan.Type {
	if s.Underlying.Form != plan.Slice {
		return s.Underlying
	}
	item := *s.Underlying.Elem
	if named := all[item.Name]; named != nil && item.Package == "" {
		return named.Underlying
	}
	return item
}

// describeSimple names a type as its user knows it: by its own name, or by where it is used.
func describeSimple(pkg *plan.Package, s *plan.Simple) string {
	if s.Table.Name != "" {
		return "the type " + s.Table.Name
	}
	for _, owner := range pkg.Structs {
		for _, field := range owner.Fields {
			if field.Table.Type == s.Table.ID {
				return "the type of " + owner.Name + "." + field.Name
			}
		}
	}
	for _, element := range pkg.Elements {
		if element.Table.Type == s.Table.ID {
			return "the type of the element " + element.Table.Name
		}
	}
	return "an anonymous type"
}
