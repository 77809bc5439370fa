package source

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// Severity says whether a diagnostic stops generation.
type Severity uint8

// The severities.
const (
	Error   Severity = iota // nothing is generated
	Warning                 // the contract has a mistake that was worked around
	Note                    // a valid part of the contract was passed over
)

// Diagnostic is something said about a place in a contract.
type Diagnostic struct {
	Severity Severity
	Position Position
	Message  string
	// Hint says what might mend it.
	Hint string
	// WayOut names the options that get past an error.
	WayOut string
	// Kind is the same for warnings, or notes, that differ only in their details, so that one can
	// be shown for all. It is empty where each should be seen. Its text has no meaning.
	Kind string
}

// String gives one line: file:line:column: message.
func (d Diagnostic) String() string {
	text := [...]string{Warning: "warning: ", Note: "note: "}[d.Severity] + d.Message
	if d.Position.Document != nil {
		text = d.Position.String() + ": " + text
	}
	return printable.Line(text)
}

// Detail adds to [Diagnostic.String] the source line, the chain of imports, the hint and the way out.
func (d Diagnostic) Detail() string {
	const maxLines = 12 // a chain of imports can have thousands
	lines := []string{d.String()}
	if d.Position.Document != nil {
		lines = append(lines, d.Position.excerpt()...)
		for at := d.Position.Document.ImportedAt; at.Document != nil && len(lines) < maxLines; at = at.Document.ImportedAt {
			lines = append(lines, "imported from "+at.String())
		}
	}
	for _, advice := range []string{d.Hint, d.WayOut} {
		if advice != "" {
			lines = append(lines, advice)
		}
	}
	for i, line := range lines {
		lines[i] = printable.Line(line)
	}
	return strings.Join(lines, "\n    ")
}

// excerpt shows only what is near, since a contract is often one long line.
func (p Position) excerpt() []string {
	const reach = 100
	before, after := p.Document.Text[max(p.Offset-reach/2, 0):p.Offset], p.Document.Text[p.Offset:]
	before = bytes.TrimLeft(before[bytes.LastIndexByte(before, '\n')+1:], " \t")
	after, _, _ = bytes.Cut(after[:min(len(after), reach)], []byte{'\n'})
	left, right := strings.ToValidUTF8(string(before), ""), strings.ToValidUTF8(string(after), "")
	if strings.TrimSpace(left+right) == "" {
		return nil
	}
	return []string{strings.TrimSpace(left + right), strings.Repeat(" ", utf8.RuneCountInString(left)) + "^"}
}

// Diagnostics are those of one run. As an error, they include at least one [Error].
type Diagnostics []Diagnostic

// Add appends a diagnostic, and gives it so that a hint can be set at once.
func (l *Diagnostics) Add(severity Severity, at Position, format string, args ...any) *Diagnostic {
	*l = append(*l, Diagnostic{Severity: severity, Position: at, Message: fmt.Sprintf(format, args...)})
	return &(*l)[len(*l)-1]
}

// Err sorts the list by place and drops repeats. It gives the list if any is an [Error], and else nil.
func (l *Diagnostics) Err() error {
	location := func(d Diagnostic) string {
		if d.Position.Document == nil {
			return ""
		}
		return d.Position.Document.Location
	}
	slices.SortStableFunc(*l, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(location(a), location(b)), cmp.Compare(a.Position.Offset, b.Position.Offset), cmp.Compare(a.Message, b.Message))
	})
	*l = slices.Compact(*l)
	if slices.ContainsFunc(*l, func(d Diagnostic) bool { return d.Severity == Error }) {
		return *l
	}
	return nil
}

// Error gives a line for each diagnostic that is an [Error].
func (l Diagnostics) Error() string {
	var lines []string
	for _, d := range l {
		if d.Severity == Error {
			lines = append(lines, d.String())
		}
	}
	return strings.Join(lines, "\n")
}
