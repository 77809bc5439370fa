package ecma_test

import (
	"regexp"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/command/openapi/internal/ecma"
	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
)

func TestTranslate(t *testing.T) {
	for given, want := range map[string]string{
		`[A-Z]{3}-\d+`:    `^[A-Z]{3}-\p{Nd}+$`,
		`yes|no`:          `^(?:yes|no)$`,
		`^a$`:             `^\^a\$$`,
		`[a-z-[b-y]]`:     `^[az]$`,
		`[Tt]rue`:         `^[Tt]rue$`,
		`.\s\S`:           `^[^\n\r][\t\n\r ][^\t\n\r ]$`,
		`\w`:              `^[\p{L}\p{M}\p{N}\p{S}]$`,
		`\P{Lu}`:          `^[^\p{Lu}]$`,
		`[\d.\-]`:         `^[\p{Nd}\-.]$`,
		`\p{IsCyrillic}?`: `^[Ѐ-ӿ]?$`,
		`(ab){2,}\-\/`:    `^(?:ab){2,}-/$`,
		``:                `^$`,
	} {
		check.Equal(t, check.Must(ecma.Translate(given)), want)
	}
	check.Equal(t, check.Must(ecma.Translate("a", "b+")), `^(?:a|b+)$`)
	_, err := ecma.Translate("(a")
	check.Fails(t, err, "unmatched")
}

func TestMatchesWhatTheRuntimeDoes(t *testing.T) {
	for _, given := range []string{`\i\c*`, `[\w-[\d]]\W?`, `[^\p{L}]|\p{P}{2}`, `(a|)(b*)+[Kk]`, `[\s\S][\]\[\\^]?`, `\D\p{IsBasicLatin}?`} {
		ours, theirs := check.Must(pattern.Compile(given)), regexp.MustCompile(check.Must(ecma.Translate(given)))
		property.Check(t, func(t *rapid.T) {
			text := rapid.OneOf(rapid.StringN(0, 2, -1), rapid.StringMatching(ours.String())).Draw(t, "text")
			if ours.MatchString(text) != theirs.MatchString(text) {
				t.Fatalf("%s and %s disagree on %q", given, theirs, text)
			}
		})
	}
}
