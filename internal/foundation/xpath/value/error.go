package value

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// ErrBudget matches an evaluation that was stopped because it took too much work or memory.
var ErrBudget = errors.New("the evaluation is too costly")

// Error is a dynamic error of XPath.
type Error struct {
	// Code is the standard's name for the error, such as FORG0001.
	Code   string
	Reason string
}

// Error returns the reason and the code.
func (e *Error) Error() string { return e.Reason + " (" + e.Code + ")" }

// raised carries an error up the stack. Evaluation is thousands of small nested calls, which are
// both quicker and plainer without an error result each.
type raised struct{ err error }

// Raise ends the evaluation with err. Only code that runs under [Catch] may call it.
func Raise(err error) { panic(raised{err}) }

// Fail raises an *Error.
func Fail(code, format string, args ...any) { Raise(&Error{code, fmt.Sprintf(format, args...)}) }

// Catch stores a raised error in *err. It must be deferred directly.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case raised:
		*err = r.err
	default:
		panic(r)
	}
}

// Quote returns the start of a text in quotes, for a message.
func Quote(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return strconv.Quote(text)
}
