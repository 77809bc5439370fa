package pattern_test

import (
	"math/rand/v2"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestMatcherAgreesWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune("ab1-\né")
	for _, source := range []string{``, `a`, `[ab]{2,3}`, `(a|ab)*1?`, `.*b`, `\d+-?\p{L}*`, `[^a]*|a{300,}`, `(a*)*[\s\S]`, `[ab]*a[ab1]{9}`, `[a-[a]]`} {
		matcher, compiled := check.Must(pattern.NewMatcher(source)), check.Must(pattern.Compile(source))
		for range 3000 {
			text, letters := make([]rune, random.IntN(14)), 1+random.IntN(len(alphabet))
			for i := range text {
				text[i] = alphabet[random.IntN(letters)]
			}
			if got := matcher.Matches(string(text)); got != compiled.MatchString(string(text)) {
				t.Fatalf("%q on %q gives %t", source, string(text), got)
			}
		}
	}
}
