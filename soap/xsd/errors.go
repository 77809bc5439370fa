package xsd

import (
	"errors"
	"fmt"
	"strings"
)

// Problem is one place where a message or a value departs from its schema.
type Problem struct {
	// Path leads from the root element, as in /Tags/Tag[3]/@id.
	Path string
	// Line and Column count from 1. They are 0 for a value that was not being decoded.
	Line, Column int
	// Value is the text at fault, if there is one.
	Value  string
	Reason string
}

// String gives the place and the reason.
func (p Problem) String() string {
	if p.Line == 0 {
		return p.Path + ": " + p.Reason
	}
	return fmt.Sprintf("%s (line %d, column %d): %s", p.Path, p.Line, p.Column, p.Reason)
}

// DecodeError is why a document could not be decoded.
type DecodeError struct {
	Problem
	// Err is the [xmlio.Error] underneath, if the XML is malformed or passes a limit.
	Err error
}

// Error gives the place and the reason.
func (e *DecodeError) Error() string {
	if _, ok := errors.AsType[mendable](e.Err); ok {
		return e.String() + "; soap.WithMender can rewrite it"
	}
	return e.String()
}

// mendable is the cause of a refusal that a [Mender] could have avoided.
type mendable struct{ error }

func (m mendable) Unwrap() error { return m.error }

// Unwrap gives Err.
func (e *DecodeError) Unwrap() error { return e.Err }

// ValidationError lists the ways in which a value breaks its schema.
type ValidationError struct {
	Violations []Problem
}

// Error gives a line for each violation, up to a hundred.
func (e *ValidationError) Error() string {
	const shown = 100
	var lines []string
	for _, v := range e.Violations[:min(len(e.Violations), shown)] {
		lines = append(lines, v.String())
	}
	if more := len(e.Violations) - shown; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(lines, "\n")
}

// maxProblems bounds the deviations or violations kept for one document.
const maxProblems = 10000

var tooManyProblems = Problem{Path: "/", Reason: fmt.Sprintf("more than %d problems; the rest are not listed", maxProblems)}

// addProblem makes a problem only if the list has room, since a flood of them is costly.
func addProblem(list []Problem, problem func() Problem) []Problem {
	switch {
	case len(list) < maxProblems:
		return append(list, problem())
	case len(list) == maxProblems:
		return append(list, tooManyProblems)
	}
	return list
}
