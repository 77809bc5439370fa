package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

const shownOperations = 3

var verdicts = map[change.Impact]string{change.Safe: "safe", change.Risky: "risky", change.BreaksGo: "breaks", change.BreaksWire: "breaks"}

// String returns the report for a terminal: a line for each change, under the messages that have it.
func (r *Report) String() string {
	if len(r.Changes) == 0 {
		return "No changes.\n"
	}
	var out strings.Builder
	counts := map[change.Impact]int{}
	for i, c := range r.Changes {
		if i == 0 || !sameHeading(c, r.Changes[i-1]) {
			fmt.Fprintf(&out, "\n%s\n", printable.Line(heading(c)))
		}
		text := c.Message
		if c.Scope == change.Operation {
			text = change.List(c.Operations, shownOperations) + ": " + text
		} else if c.Path != "" {
			text = c.Path + ": " + text
		}
		fmt.Fprintf(&out, "  %-6s  %s\n", verdicts[c.Impact], printable.Line(text))
		counts[c.Impact]++
	}
	fmt.Fprintf(&out, "\nBreaking on the wire: %d. Breaking in Go: %d. Risky: %d. Safe: %d.\n",
		counts[change.BreaksWire], counts[change.BreaksGo], counts[change.Risky], counts[change.Safe])
	return strings.TrimPrefix(out.String(), "\n")
}

func sameHeading(a, b change.Change) bool {
	return a.Scope == b.Scope && (a.Scope == change.Operation || slices.Equal(a.Operations, b.Operations))
}

func heading(c change.Change) string {
	operations := change.List(c.Operations, shownOperations)
	return map[change.Scope]string{
		change.Binding:   "Bindings",
		change.Operation: "Operations",
		change.Request:   "Request of " + operations,
		change.Response:  "Response of " + operations,
		change.Document:  "Documents",
		change.Unused:    "Used by no operation",
		change.Go:        "Generated Go",
	}[c.Scope]
}
