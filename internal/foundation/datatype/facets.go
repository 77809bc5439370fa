package datatype

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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
	patterns func() ([]*pattern.Matcher, error)
	keys     func() map[Key]bool

	// The counts are those of the facets, or no limit where there is none.
	minLength, maxLength        int
	totalDigits, fractionDigits int
	bounds                      []bound

	// assertion is all that a step has if [Assert] made it.
	assertion func(text string, scope Scope) error
}

// bound is one of the four facets that limit a value.
type bound struct {
	text, wanted string
	number       Number // if the value is a decimal
	least, most  int    // what comparing a value with it may give
}

func newStep(t *Type) *step {
	f := t.Facets
	if len(f.Enumeration)+len(f.Patterns) == 0 && cmp.Or(f.Length, f.MinLength, f.MaxLength, f.MinInclusive,
		f.MinExclusive, f.MaxInclusive, f.MaxExclusive, f.TotalDigits, f.FractionDigits, f.ExplicitTimezone) == "" {
		return nil
	}
	s := &step{
		Facets: f, of: t,
		minLength: max(count(f.Length, 0), count(f.MinLength, 0)), maxLength: min(count(f.Length, unlimited), count(f.MaxLength, unlimited)),
		totalDigits: count(f.TotalDigits, unlimited), fractionDigits: count(f.FractionDigits, unlimited),
	}
	s.patterns, s.keys = sync.OnceValues(s.compilePatterns), sync.OnceValue(s.enumerationKeys)
	for _, b := range []bound{
		{text: f.MinInclusive, wanted: "at least", least: 0, most: 1}, {text: f.MinExclusive, wanted: "more than", least: 1, most: 1},
		{text: f.MaxInclusive, wanted: "at most", least: -1, most: 0}, {text: f.MaxExclusive, wanted: "less than", least: -1, most: -1},
	} {
		if b.number, _ = ParseNumber(b.text); b.text != "" {
			s.bounds = append(s.bounds, b)
		}
	}
	return s
}

const unlimited = math.MaxInt

// count reads a facet that the loader has checked. One past the range of int is clamped.
func count(facet string, absent int) int {
	if facet == "" {
		return absent
	}
	n, _ := strconv.Atoi(facet)
	return n
}

func (s *step) compilePatterns() ([]*pattern.Matcher, error) {
	compiled := make([]*pattern.Matcher, len(s.Patterns))
	errs := make([]error, len(s.Patterns))
	for i, source := range s.Patterns {
		compiled[i], errs[i] = pattern.NewMatcher(source)
	}
	return compiled, errors.Join(errs...)
}

func (s *step) enumerationKeys() map[Key]bool {
	keys := make(map[Key]bool, len(s.Enumeration))
	for _, value := range s.Enumeration {
		keys[s.of.Key(value, nil)] = true
	}
	return keys
}

// check takes text that is normalised, and in the lexical space of the built-in type.
func (s *step) check(text string, scope Scope) error {
	if s.assertion != nil {
		return s.assertion(text, scope)
	}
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
	if !s.surelyFitsLength(text) {
		if err := s.checkLength(s.of.length(text)); err != nil {
			return err
		}
	}
	if s.of.Primitive == Decimal {
		return s.checkNumber(text)
	}
	for i := range s.bounds {
		if order, decided := s.of.Compare(text, s.bounds[i].text); !decided || !s.bounds[i].allows(order) {
			return s.bounds[i].broken()
		}
	}
	if s.ExplicitTimezone != "" {
		return s.checkZone(text)
	}
	return nil
}

func (s *step) lists(text string, scope Scope) bool {
	const fewEnoughToScan = 8
	if s.of.Primitive == String && len(s.Enumeration) <= fewEnoughToScan && slices.Contains(s.Enumeration, text) {
		return true
	}
	return s.keys()[s.of.Key(text, scope)]
}

// surelyFitsLength spares most strings the counting of their characters.
func (s *step) surelyFitsLength(text string) bool {
	if s.of.Primitive == String {
		return len(text) <= s.maxLength && (len(text)+utf8.UTFMax-1)/utf8.UTFMax >= s.minLength
	}
	return s.minLength == 0 && s.maxLength == unlimited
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
			locals[i] = xmlchar.LocalPart(locals[i])
		}
		spellings = []string{strings.Join(locals, " "), "ns:" + strings.Join(locals, " ns:")}
	}
	for _, p := range patterns {
		if slices.ContainsFunc(spellings, p.Matches) {
			return nil
		}
	}
	return fmt.Errorf("does not match the pattern %s", strings.Join(s.Patterns, " or "))
}

// length is what the length facets measure, or -1 where the standard lets every value pass.
func (t *Type) length(text string) int {
	switch {
	case t.Item != nil:
		return min(len(text), 1) + strings.Count(text, " ")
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
		if len(s.Enumeration)+len(s.Patterns) > 0 || s.assertion != nil {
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
	case length < 0 || (length >= s.minLength && length <= s.maxLength):
		return nil
	case s.Length != "" && length != count(s.Length, 0):
		return fmt.Errorf("has length %d, not %s", length, s.Length)
	case length < s.minLength:
		return fmt.Errorf("has length %d, less than %s", length, s.MinLength)
	}
	return fmt.Errorf("has length %d, more than %s", length, s.MaxLength)
}

func (s *step) checkNumber(text string) error {
	n, _ := ParseNumber(text)
	switch {
	case len(n.Whole)+len(n.Fraction) > s.totalDigits:
		return fmt.Errorf("has more than %s digits", s.TotalDigits)
	case len(n.Fraction) > s.fractionDigits:
		return fmt.Errorf("has more than %s digits after the point", s.FractionDigits)
	}
	for i := range s.bounds {
		if b := &s.bounds[i]; !b.allows(n.Compare(b.number)) {
			return b.broken()
		}
	}
	return nil
}

func (b *bound) allows(order int) bool { return order >= b.least && order <= b.most }
func (b *bound) broken() error         { return fmt.Errorf("must be %s %s", b.wanted, b.text) }
