package datatype

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// step is the facets of one restriction, with what is costly made on first use.
type step struct {
	Facets
	of       *Type
	patterns func() ([]*regexp.Regexp, error)
	values   func() map[string]bool
}

func newStep(t *Type) *step {
	f := t.Facets
	if len(f.Enumeration)+len(f.Patterns) == 0 && cmp.Or(f.Length, f.MinLength, f.MaxLength, f.MinInclusive,
		f.MinExclusive, f.MaxInclusive, f.MaxExclusive, f.TotalDigits, f.FractionDigits) == "" {
		return nil
	}
	return &step{
		Facets: f,
		of:     t,
		patterns: sync.OnceValues(func() ([]*regexp.Regexp, error) {
			compiled := make([]*regexp.Regexp, len(f.Patterns))
			errs := make([]error, len(f.Patterns))
			for i, source := range f.Patterns {
				compiled[i], errs[i] = pattern.Compile(source)
			}
			return compiled, errors.Join(errs...)
		}),
		values: sync.OnceValue(func() map[string]bool {
			values := make(map[string]bool, len(f.Enumeration))
			for _, value := range f.Enumeration {
				values[t.Normalize(value)] = true
			}
			return values
		}),
	}
}

func (s *step) check(text string, scope Scope) error {
	if len(s.Enumeration) > 0 && !s.lists(text, scope) {
		const shown = 8
		if len(s.Enumeration) > shown {
			return fmt.Errorf("is not one of the %d values of the enumeration", len(s.Enumeration))
		}
		return fmt.Errorf("is not one of %q", s.Enumeration)
	}
	if len(s.Patterns) > 0 {
		if err := s.checkPatterns(text, scope); err != nil {
			return err
		}
	}
	if s.Length != "" || s.MinLength != "" || s.MaxLength != "" {
		if err := s.checkLength(s.of.length(text)); err != nil {
			return err
		}
	}
	if err := s.checkDigits(text); err != nil {
		return err
	}
	return s.checkBounds(text)
}

func (s *step) lists(text string, scope Scope) bool {
	if (scope == nil || !s.of.HoldsQName()) && s.values()[text] {
		return true
	}
	return s.of.Primitive != String && slices.ContainsFunc(s.Enumeration, func(value string) bool {
		return s.of.Equal(text, scope, value)
	})
}

func (s *step) checkPatterns(text string, scope Scope) error {
	patterns, err := s.patterns()
	if err != nil {
		return fmt.Errorf("cannot be checked against its pattern: %w", err)
	}
	spellings := []string{text}
	if scope == nil && s.of.HoldsQName() {
		// A resolved name has no prefix of its own, so either spelling will do.
		locals := xmlchar.Fields(text)
		for i := range locals {
			locals[i] = localPart(locals[i])
		}
		spellings = []string{strings.Join(locals, " "), "ns:" + strings.Join(locals, " ns:")}
	}
	for _, p := range patterns {
		if slices.ContainsFunc(spellings, p.MatchString) {
			return nil
		}
	}
	return fmt.Errorf("does not match the pattern %s", strings.Join(s.Patterns, " or "))
}

// length is what the length facets measure, or -1 where the standard lets every value pass.
func (t *Type) length(text string) int {
	switch {
	case t.Item != nil:
		return len(xmlchar.Fields(text))
	case t.Primitive == QName:
		return -1
	case t.Primitive == HexBinary:
		return len(text) / 2
	case t.Primitive == Base64Binary:
		return (len(text) - strings.Count(text, " ") - strings.Count(text, "=")) * 3 / 4
	}
	return utf8.RuneCountInString(text)
}

// CheckLength checks a value that is known by its length alone. It is undecided if the type
// has other facets too.
func (t *Type) CheckLength(length int) (decided bool, err error) {
	for _, s := range t.steps {
		if len(s.Enumeration)+len(s.Patterns) > 0 {
			return false, nil
		}
		if err := s.checkLength(length); err != nil {
			return true, err
		}
	}
	return true, nil
}

func (s *step) checkLength(length int) error {
	switch {
	case length < 0:
	case s.Length != "" && length != count(s.Length):
		return fmt.Errorf("has length %d, not %s", length, s.Length)
	case s.MinLength != "" && length < count(s.MinLength):
		return fmt.Errorf("has length %d, less than %s", length, s.MinLength)
	case s.MaxLength != "" && length > count(s.MaxLength):
		return fmt.Errorf("has length %d, more than %s", length, s.MaxLength)
	}
	return nil
}

// count reads a facet that the loader has checked. One past the range of int is clamped.
func count(facet string) int {
	n, _ := strconv.Atoi(facet)
	return n
}

func (s *step) checkDigits(text string) error {
	if s.TotalDigits == "" && s.FractionDigits == "" {
		return nil
	}
	switch n, _ := ParseNumber(text); {
	case s.TotalDigits != "" && len(n.Whole)+len(n.Fraction) > count(s.TotalDigits):
		return fmt.Errorf("has more than %s digits", s.TotalDigits)
	case s.FractionDigits != "" && len(n.Fraction) > count(s.FractionDigits):
		return fmt.Errorf("has more than %s digits after the point", s.FractionDigits)
	}
	return nil
}

func (s *step) checkBounds(text string) error {
	for _, b := range [...]struct {
		bound, wanted string
		least, most   int
	}{
		{s.MinInclusive, "at least", 0, 1}, {s.MinExclusive, "more than", 1, 1},
		{s.MaxInclusive, "at most", -1, 0}, {s.MaxExclusive, "less than", -1, -1},
	} {
		if b.bound == "" {
			continue
		}
		if order, decided := Compare(s.of.Primitive, text, b.bound); !decided || order < b.least || order > b.most {
			return fmt.Errorf("must be %s %s", b.wanted, b.bound)
		}
	}
	return nil
}
