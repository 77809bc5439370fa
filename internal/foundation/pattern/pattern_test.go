package pattern_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestWhereXSDDiffersFromGo(t *testing.T) {
	for _, c := range []struct{ pattern, matches, refuses string }{
		{`a|b`, "b", "ab"},
		{`^a$`, "^a$", "a"},
		{`.`, "é", "\r"},
		{`\d`, "٣", "x"},
		{`\w`, "é", "_"},
		{`\s`, "\t", "\f"},
		{`\i\c*`, "_a-1", "1a"},
		{`[a-z-[aeiou]]`, "b", "e"},
		{`[^a-c-[x]]`, "y", "x"},
		{`[\p{L}-[\p{Lu}]]`, "a", "A"},
		{`\p{IsGreek}\P{IsBasicLatin}`, "αé", "αe"},
		{`[\S]`, "a", " "},
		{`[+-]?x{2,}`, "-xxx", "x"},
	} {
		compiled, err := pattern.Compile(c.pattern)
		check.OK(t, err)
		if !compiled.MatchString(c.matches) || compiled.MatchString(c.refuses) {
			t.Errorf("%s must match %q and not %q", c.pattern, c.matches, c.refuses)
		}
	}
}

func TestPatternsThatCannotBeHeld(t *testing.T) {
	for _, source := range []string{`(`, `[a`, `\p{Nothing}`, `(a{1000}){1000}`, `\`} {
		if _, err := pattern.Compile(source); err == nil {
			t.Errorf("%s was compiled", source)
		}
	}
}
