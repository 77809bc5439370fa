package schematron

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
)

// Report is the verdict on one document.
type Report struct {
	// Problems are in the order of the document, and for one node in the order of the rules.
	Problems []Problem
	// Applied counts how often a rule was applied to a node. If it is 0, the rules are probably
	// meant for another kind of document.
	Applied int
}

// Valid reports whether no problem is an error.
func (r Report) Valid() bool {
	return !slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Severity == Error })
}

// Problem is an assert that does not hold at a node, or a report that does.
type Problem struct {
	// Rule is the id of the assert or the report, or else that of its rule. It is empty if neither has one.
	Rule     string
	Severity Severity
	// Message is the text of the assert or the report, followed by that of its diagnostics.
	Message string
	// Path leads from the root element, as in /Line[3]/Price/@currency.
	Path string
	// Line and Column count from 1, and are those of the element's start tag.
	Line, Column int
}

// String returns the problem on one line.
func (p Problem) String() string {
	text := p.Path + ": " + string(p.Severity)
	if p.Rule != "" {
		text += " " + p.Rule
	}
	if p.Line > 0 {
		text = fmt.Sprintf("%d:%d: %s", p.Line, p.Column, text)
	}
	return text + ": " + p.Message
}

// Severity says whether a problem makes its document invalid.
type Severity string

// A problem is a Warning if its flag, role or severity is warning, warn, caution, info, information,
// informational, notice or hint, in any case and with or without brackets. If the assertion has none
// of these, nor fatal or error, the attributes of its rule decide.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// severityOf returns the severity that the first of the elements to have one gives.
func severityOf(elements ...*source.Element) Severity {
	for _, e := range elements {
		for _, attribute := range []string{"severity", "flag", "role"} {
			switch strings.ToLower(strings.Trim(e.Attr(attribute), "[]")) {
			case "warning", "warn", "caution", "info", "information", "informational", "notice", "hint":
				return Warning
			case "fatal", "error":
				return Error
			}
		}
	}
	return Error
}
