package decode

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// source is what tokens are read from: an [xmlio.Reader], which documents the methods, or a tree of raw XML.
type source interface {
	lexical.Scope
	Next() (xmlio.Token, error)
	NextTag() (xmlio.Token, error)
	Content() ([]byte, xmlio.Token, error)
	Markup() ([]byte, error)
	Skip() error
	Text() []byte
	Name() model.Name
	Space() string
	Local() []byte
	Prefix() []byte
	Attrs() []xmlio.Attr
	Attr(space, local string) ([]byte, bool)
	Declared() []xmlio.Namespace
	IsEmpty() bool
}

// input is a document that is being read, with what becomes of its departures from the schema.
// Its Reader is nil unless the source is XML text.
type input struct {
	source source
	model.Cursor
	Policy
	// problems takes the deviations or, if the document is only checked, every problem.
	problems *model.Problems
	checking bool
}

// Errorf returns an error at the latest start tag.
func (in *input) Errorf(format string, args ...any) error {
	return &model.Error{Problem: in.Problem(in.Offset(), "", "", fmt.Sprintf(format, args...))}
}

// Deviate records a deviation at the latest start tag or, in strict mode, returns it as an error.
func (in *input) Deviate(format string, args ...any) error {
	return in.deviateAt(in.Offset(), "", nil, format, args...)
}

func (in *input) deviateAt(offset int, last string, value []byte, format string, args ...any) error {
	problem := func() model.Problem { return in.Problem(offset, last, string(value), fmt.Sprintf(format, args...)) }
	if (!in.Lenient && !in.checking) || in.problems == nil {
		return &model.Error{Problem: problem()}
	}
	in.problems.Add(problem)
	return in.problems.Budget.Err()
}

// lose is deviateAt for something that is dropped.
func (in *input) lose(offset int, last string, value []byte, format string, args ...any) error {
	if in.Lossless {
		return &model.Error{Problem: in.Problem(offset, last, string(value), fmt.Sprintf(format, args...))}
	}
	return in.deviateAt(offset, last, value, format, args...)
}

// refuse returns the error for what no mode can read, or nil for a nil cause. Checking needs no
// value, and so goes on.
func (in *input) refuse(offset int, last string, text []byte, cause error) error {
	switch {
	case cause == nil:
		return nil
	case in.checking:
		return in.deviateAt(offset, last, text, "%v", cause)
	}
	return &model.Error{Problem: in.Problem(offset, last, string(text), cause.Error()), Err: cause}
}

// stop ends decoding for a cause that is not the document's departure from its schema.
func (in *input) stop(cause error) error {
	return &model.Error{Problem: in.Problem(in.Offset(), "", "", cause.Error()), Err: cause}
}

// at reports whether the latest start tag has a name.
func (in *input) at(space, local string) bool {
	return string(in.source.Local()) == local && in.source.Space() == space
}

// skipUnexpected passes over the element at hand, and records it with its text.
func (in *input) skipUnexpected(why string) error {
	if in.problems.Full() && in.problems.Budget.Err() == nil {
		return in.source.Skip()
	}
	offset, name := in.Offset(), in.source.Name()
	text, token, err := in.source.Content()
	if err == nil {
		err = in.lose(offset, name.Local, xmlchar.Trim(text), "the element %.2000s %s", name, why)
	}
	if err == nil && token == xmlio.Start {
		err = in.skipChildAndParent()
	}
	return err
}

func (in *input) skipChildAndParent() error {
	if err := in.source.Skip(); err != nil {
		return err
	}
	return in.source.Skip()
}

const notInSimpleValue = "is not allowed inside a simple value"

// remainingText reads up to the end tag of an element that should have no more children.
func (in *input) remainingText() ([]byte, error) {
	var gathered []byte
	for {
		text, token, err := in.source.Content()
		if err != nil || (token == xmlio.End && gathered == nil) {
			return text, err
		}
		if gathered = append(gathered, text...); token == xmlio.End {
			return gathered, nil
		}
		if err := in.skipUnexpected(notInSimpleValue); err != nil {
			return nil, err
		}
	}
}

func (in *input) wrongNamespace(last, kind string, f *model.Field, found string) error {
	return in.deviateAt(in.Offset(), last, nil, "the %s %s is in the namespace %q, want %q", kind, f.Name, found, f.Space)
}

func (in *input) forbiddenReference(offset int, reference string) {
	format := "%s refers to a character that XML does not allow; read as U+FFFD"
	if strings.Count(reference, "&") == 2 {
		format = "%s refers to the two halves of a UTF-16 character; read as that character"
	}
	_ = in.deviateAt(offset, "", []byte(reference), format, reference) // only the budget can fail, and Finish asks it again
}
