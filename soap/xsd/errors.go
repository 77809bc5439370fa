package xsd

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/model"
)

// Problem is one place where a message or a value departs from its schema.
type Problem struct {
	// Path leads from the root element, as in /Tags/Tag[3]/@id. For JSON it is as in .Tag[2].ID.
	Path string
	// Line and Column count from 1. They are 0 unless XML text was being read.
	Line, Column int
	// Value is the text at fault, if there is one.
	Value  string
	Reason string
}

// String returns the place and the reason.
func (p Problem) String() string {
	if p.Line == 0 {
		return p.Path + ": " + p.Reason
	}
	return fmt.Sprintf("%s (line %d, column %d): %s", p.Path, p.Line, p.Column, p.Reason)
}

// DecodeError is why a document could not be decoded.
type DecodeError struct {
	Problem
	// Err is the cause, such as an [xmlio.Error] if the XML is malformed or passes a limit. It can be nil.
	Err error
}

// Error returns the place and the reason.
func (e *DecodeError) Error() string {
	if advised, ok := errors.AsType[*remedy.Error](e.Err); ok && advised.Remedy == remedy.UseMender {
		return advised.Remedy.After(e.String())
	}
	return e.String()
}

// Unwrap returns Err.
func (e *DecodeError) Unwrap() error { return e.Err }

// ValidationError lists the ways in which a value breaks its schema.
type ValidationError struct {
	Violations []Problem
}

// Error returns a line for each violation, up to a hundred.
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

var errNoElement = errors.New("the document or its element is nil or zero")

func appendProblems(list []Problem, found []model.Problem) []Problem {
	for _, problem := range found {
		list = append(list, Problem(problem))
	}
	return list
}

// asDecodeError returns the engine's error as a *DecodeError, and any other as it is.
func asDecodeError(err error) error {
	if located, ok := err.(*model.Error); ok { //nolint:errorlint // the engine wraps none of its own
		return &DecodeError{Problem: Problem(located.Problem), Err: located.Err}
	}
	return err
}

// asValidationError returns err, or else a *ValidationError if there are violations.
func asValidationError(violations []model.Problem, err error) error {
	if err != nil || len(violations) == 0 {
		return err
	}
	return &ValidationError{Violations: appendProblems(nil, violations)}
}
