// Package remedy lets an error carry its way out as a value. A Go program reads the name of an
// option in the error's text, and a command puts the same remedy into the words of its flags.
package remedy

import "strings"

// Remedy is a way out of an error. Its value is the advice to a Go program, such as "raise Limits.Memory".
type Remedy string

// For returns err with the advice after its text.
func (r Remedy) For(err error) error { return &Error{Err: err, Remedy: r} }

// After returns reason with the advice after it, or reason alone for the empty Remedy.
func (r Remedy) After(reason string) string {
	if r == "" {
		return reason
	}
	return reason + "; " + string(r)
}

// Error is an error that has a remedy.
type Error struct {
	Err    error
	Remedy Remedy
}

// Error returns the cause and the advice.
func (e *Error) Error() string { return e.Remedy.After(e.Err.Error()) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Reword returns the text of err, with the advice of every [Error] in its tree replaced by what
// words returns for it. Empty words leave the advice out.
func Reword(err error, words func(Remedy) string) string {
	var causes []error
	switch err := err.(type) { //nolint:errorlint // this walks the tree one level at a time
	case *Error:
		return Remedy(words(err.Remedy)).After(Reword(err.Err, words))
	case interface{ Unwrap() error }:
		causes = []error{err.Unwrap()}
	case interface{ Unwrap() []error }:
		causes = err.Unwrap()
	}
	// A wrapper has the text of each cause within its own, and after any value that it quotes.
	text, reworded := err.Error(), ""
	for i := len(causes) - 1; i >= 0; i-- {
		if causes[i] == nil {
			continue
		}
		cause := causes[i].Error()
		if at := strings.LastIndex(text, cause); at >= 0 {
			text, reworded = text[:at], Reword(causes[i], words)+text[at+len(cause):]+reworded
		}
	}
	return text + reworded
}
