// Package findings collects what is wrong with a contract, and decides how grave each thing is.
//
// That can be known only at the end, since a mistake is an error only if an operation reaches it.
// So the readers work around each mistake as they meet it, and note every reference that they follow.
package findings

import (
	"fmt"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Outcomes that many mistakes share.
const (
	PassedOver = "it is passed over"
	Untyped    = "it is held as xsd.Any"
	FirstWins  = "the first of the two is used"
)

// Log is what has been found in one contract. The zero Log is ready for use.
type Log struct {
	findings []*Finding
	graph    graph
	budget   budget

	suggestions      int
	suggestionEffort int64
}

// Finding is a diagnostic whose severity is not final.
type Finding struct {
	source.Diagnostic
	// Subject is the definition that it is about, if that is not the one in which it stands.
	Subject *dom.Node

	// outcome says how a mistake is worked around. It is empty for the other findings.
	outcome string
}

func (l *Log) add(severity source.Severity, at source.Position, format string, args ...any) *Finding {
	f := &Finding{Diagnostic: source.Diagnostic{Severity: severity, Position: at, Message: fmt.Sprintf(format, args...)}}
	l.findings = append(l.findings, f)
	return f
}

// Fatal notes what no option gets past, such as an entry that cannot be read, or a limit.
func (l *Log) Fatal(at source.Position, format string, args ...any) *Finding {
	return l.add(source.Error, at, format, args...)
}

// Mistake notes a fault whose meaning is not evident. The outcome says what is done in its place,
// in words that can follow "so".
func (l *Log) Mistake(at source.Position, outcome, format string, args ...any) *Finding {
	f := l.add(source.Warning, at, format, args...)
	f.outcome = outcome
	return f
}

// Warn notes a fault whose meaning is evident. Warnings with the same format are of one kind.
func (l *Log) Warn(at source.Position, format string, args ...any) *Finding {
	f := l.add(source.Warning, at, format, args...)
	f.Kind = format
	return f
}

// Loss is a warning that something is left out. It has no kind, since each one should be seen.
func (l *Log) Loss(at source.Position, format string, args ...any) *Finding {
	return l.add(source.Warning, at, format, args...)
}

// Note says that a valid part of the contract was passed over.
func (l *Log) Note(at source.Position, format string, args ...any) {
	l.add(source.Note, at, format, args...).Kind = format
}
