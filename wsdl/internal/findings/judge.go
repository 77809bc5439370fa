package findings

import (
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Rules say how findings are judged.
type Rules struct {
	// Needed are the operations in use, and whatever else the contract cannot do without.
	Needed []*dom.Node
	// AllNeeded says that every definition counts, as in a plain schema.
	AllNeeded bool
	// OnlyNeeded drops the warnings and notes that nothing in Needed reaches.
	OnlyNeeded bool
	// Lenient leaves every mistake a warning, and Strict makes every warning an error.
	Lenient, Strict bool
}

// Judge gives the findings their final severity and words.
func (l *Log) Judge(rules Rules) (diagnostics source.Diagnostics) {
	origins := spread(rules.Needed, l.graph.next)
	for _, f := range l.findings {
		d, subject := f.Diagnostic, l.subject(f)
		origin := origins[vertex{unit: subject}]
		needed := origin != nil || subject == nil || rules.AllNeeded
		switch {
		case d.Severity == source.Error:
		case l.budget.exhausted: // work was skipped, so the rest may be wrong
			continue
		case !needed && rules.OnlyNeeded:
			continue
		case rules.Strict && d.Severity == source.Warning:
			if d.Severity = source.Error; f.outcome == "" || !needed {
				d.WayOut = "without --strict, this is a warning"
			}
		case f.outcome != "" && needed && !rules.Lenient:
			d.Severity, d.WayOut = source.Error, wayOut(origin, f.outcome)
		case f.outcome != "":
			d.Message += ", so " + f.outcome
		}
		diagnostics = append(diagnostics, d)
	}
	return diagnostics
}

func wayOut(origin *dom.Node, outcome string) string {
	lenient := "pass --lenient, so that " + outcome
	if origin == nil || origin.Name.Local != "operation" {
		return "mend the contract, or " + lenient
	}
	return "the operation " + origin.Get("name") + " needs this: mend the contract, choose others with --operation, or " + lenient
}
