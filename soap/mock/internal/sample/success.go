package sample

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// A sample shows the case in which all went well, since a client that a mock answers would take
// any other for a failure.

// tellsOfFailure reports whether a name is like Errors, hasFault or isFailed.
func tellsOfFailure(name string) bool {
	all := words(name)
	return len(all) > 0 && slices.Contains([]string{"error", "errors", "fault", "faults", "failed", "failure", "failures"}, all[len(all)-1])
}

func isFailure(p *particle) bool { return p.field != nil && tellsOfFailure(p.field.Name) }

// successes returns the values of a type that say that nothing failed.
func successes(name string, t *datatype.Type) (values []string) {
	if t.Primitive == datatype.Boolean && tellsOfFailure(name) {
		return []string{"false"}
	}
	for _, value := range t.Enumeration() {
		if slices.Contains([]string{"success", "successful", "succeeded", "ok", "noerror"}, strings.ToLower(value)) {
			values = append(values, value)
		}
	}
	return values
}

// usualBranch is the first that is named for the root, as a GetItemResponseMessage is for a
// GetItemResponse, or else the first that tells of no failure.
func usualBranch(choice *particle, root string) *particle {
	namedForRoot := slices.IndexFunc(choice.children, func(p *particle) bool {
		return p.field != nil && strings.HasPrefix(p.field.Name, root) && !isFailure(p)
	})
	if namedForRoot >= 0 {
		return choice.children[namedForRoot]
	}
	return choice.children[max(slices.IndexFunc(choice.children, func(p *particle) bool { return !isFailure(p) }), 0)]
}
