package xsd

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Errorf gives a *[DecodeError] at the latest start tag.
func (d *Decoder) Errorf(format string, args ...any) error {
	return &DecodeError{Problem: d.problem(d.reader.Offset(), "", "", fmt.Sprintf(format, args...))}
}

// Deviate records a deviation at the latest start tag or, in strict mode, gives it as an error.
func (d *Decoder) Deviate(format string, args ...any) error {
	return d.deviate(d.reader.Offset(), "", nil, format, args...)
}

// Locate turns an error of the reader into a *[DecodeError]. It gives back any other as it is.
func (d *Decoder) Locate(err error) error {
	if err == nil {
		return nil
	}
	malformed, ok := errors.AsType[*xmlio.Error](err)
	if _, located := errors.AsType[*DecodeError](err); located || !ok {
		return err
	}
	problem := Problem{Path: d.path.with(""), Line: malformed.Line, Column: malformed.Column, Reason: malformed.Err.Error()}
	return &DecodeError{Problem: problem, Err: err}
}

func (d *Decoder) problem(offset int, last, value, reason string) Problem {
	problem := Problem{Path: d.path.with(last), Value: value, Reason: reason}
	if d.check != nil && d.check.origin != nil {
		origin := d.check.origin()
		problem.Path, problem.Line, problem.Column = joinPaths(origin.Path, problem.Path), origin.Line, origin.Column
	} else {
		problem.Line, problem.Column = d.reader.Position(offset)
	}
	return problem
}

func (d *Decoder) deviate(offset int, last string, value []byte, format string, args ...any) error {
	problem := func() Problem { return d.problem(offset, last, string(value), fmt.Sprintf(format, args...)) }
	switch {
	case d.Report != nil:
		d.Report(problem())
	case d.Mode == Strict:
		return &DecodeError{Problem: problem()}
	default:
		d.Deviations = addProblem(d.Deviations, problem)
	}
	return nil
}

// lose is deviate for something that is dropped.
func (d *Decoder) lose(offset int, last string, value []byte, format string, args ...any) error {
	if d.lossless {
		return &DecodeError{Problem: d.problem(offset, last, string(value), fmt.Sprintf(format, args...))}
	}
	return d.deviate(offset, last, value, format, args...)
}

// refuse is for what no mode can read. Checking, which needs no value, goes on.
func (d *Decoder) refuse(offset int, last string, text []byte, cause error) error {
	if cause == nil {
		return nil
	}
	problem := d.problem(offset, last, string(text), cause.Error())
	if d.Report != nil {
		d.Report(problem)
		return nil
	}
	return &DecodeError{Problem: problem, Err: cause}
}

// unexpected passes over the element at which the reader stands, and records it with its text.
func (d *Decoder) unexpected(why string) error {
	r := &d.reader
	if d.Report == nil && len(d.Deviations) > maxProblems {
		return r.Skip()
	}
	offset, name := r.Offset(), r.Name()
	text, token, err := r.Content()
	if err == nil {
		err = d.lose(offset, name.Local, xmlchar.Trim(text), "the element %.2000s %s", name, why)
	}
	if err == nil && token == xmlio.Start {
		err = d.skipChildAndParent()
	}
	return err
}

func (d *Decoder) wrongNamespace(last, kind string, f *field, found string) error {
	return d.deviate(d.reader.Offset(), last, nil, "the %s %s is in the namespace %q, want %q", kind, f.Name, found, f.Space)
}

func (d *Decoder) forbiddenReference(offset int, reference string) {
	format := "%s refers to a character that XML does not allow; read as U+FFFD"
	if strings.Count(reference, "&") == 2 {
		format = "%s refers to the two halves of a UTF-16 character; read as that character"
	}
	_ = d.deviate(offset, "", []byte(reference), format, reference) // in lenient mode it cannot fail
}
