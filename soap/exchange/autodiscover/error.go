package autodiscover

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// Error is a search that found nothing.
type Error struct {
	Address  string
	Attempts []Attempt // in the order in which they were made
}

// Attempt is one step of a search.
type Attempt struct {
	// Address is the one that was asked for, which a redirect may have changed.
	Address string
	// Target is a URL, or the name of an SRV record.
	Target string
	// Err says why the step gave no settings. For a server's refusal it is a *soap.HTTPError.
	Err error
}

// Error returns a line for each attempt, which is safe to print.
func (e *Error) Error() string {
	lines := []string{printable.Line("found no EWS URL for " + e.Address + ":")}
	for _, attempt := range e.Attempts {
		target := attempt.Target
		if attempt.Address != e.Address {
			target += " (for " + attempt.Address + ")"
		}
		lines = append(lines, printable.Line(fmt.Sprintf("  %.300s: %v", target, attempt.Err)))
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the error of each attempt.
func (e *Error) Unwrap() []error {
	errs := make([]error, len(e.Attempts))
	for i, attempt := range e.Attempts {
		errs[i] = attempt.Err
	}
	return errs
}
