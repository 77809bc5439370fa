// Package property runs property tests with a fixed seed, unless -rapid.seed gives another.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// Check is [rapid.Check], made repeatable.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		check.OK(t, seed.Set("1"))
	}
	check.OK(t, flag.Set("rapid.nofailfile", "true"))
	rapid.Check(t, property)
}
