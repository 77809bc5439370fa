// Package change has the words in which the parts of the comparison report what they find.
package change

import (
	"fmt"
	"strings"
)

// Impact is what a change does to a caller that was written for the old contract. A greater one is worse.
type Impact uint8

// The impacts.
const (
	Safe       Impact = iota
	Risky             // it depends on what the contract does not say, such as whether the caller validates replies
	BreaksGo          // its code no longer compiles, or means something else, once the package is generated again
	BreaksWire        // its requests are refused, or it reads replies wrongly
)

// String returns the name that JSON and the command line use.
func (i Impact) String() string { return [...]string{"safe", "risky", "go", "wire"}[i] }

// MarshalText returns [Impact.String].
func (i Impact) MarshalText() ([]byte, error) { return []byte(i.String()), nil }

// Effect is the impact of a change in each direction.
type Effect struct{ Request, Response Impact }

// The usual effects.
var (
	// Narrowed refuses something that was allowed.
	Narrowed = Effect{Request: BreaksWire}
	// Widened allows something new, which a lenient reader copes with.
	Widened = Effect{Response: Risky}
	// Unreadable allows something new, which even a lenient reader gets wrong.
	Unreadable   = Effect{Response: BreaksWire}
	Incompatible = Effect{BreaksWire, BreaksWire}
	Doubtful     = Effect{Risky, Risky}
	// NewlyChecked declares a name that a wildcard used to let pass unchecked.
	NewlyChecked = Effect{Request: Risky}
)

// With returns the worse of the two in each direction, if condition holds.
func (e Effect) With(other Effect, condition bool) Effect {
	if !condition {
		return e
	}
	return Effect{max(e.Request, other.Request), max(e.Response, other.Response)}
}

// Resized is the effect of a change in what a declaration allows.
func Resized(narrows, widens bool) Effect {
	return Effect{}.With(Narrowed, narrows).With(Widened, widens)
}

// Note is a difference, before it is known which messages have it.
type Note struct {
	Kind, Text string
	// Values has all the items of a list that Text may shorten.
	Values []string
	Effect Effect
}

// Scope is where a change shows.
type Scope string

// The scopes.
const (
	Binding   Scope = "binding"
	Operation Scope = "operation"
	Request   Scope = "request"
	Response  Scope = "response"
	Document  Scope = "document" // of plain schemas, which is both written and read
	Unused    Scope = "unused"   // no operation reaches it
	Go        Scope = "go"
)

// Change is a difference and its impact. Its JSON form is promised, and docs/diff.md describes it.
type Change struct {
	Impact     Impact   `json:"impact"`
	Scope      Scope    `json:"scope"`
	Operations []string `json:"operations,omitempty"`
	Path       string   `json:"path,omitempty"`
	Kind       string   `json:"kind"`
	Message    string   `json:"message"`
	Values     []string `json:"values,omitempty"`
	Position   string   `json:"position,omitempty"`
}

// Became words a change of one property.
func Became(property, was, is string) string {
	return fmt.Sprintf("%s was %s, and is now %s", property, was, is)
}

// List joins the first few items, and counts the rest.
func List(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// Elsewhere ends the text of a change that stands for the same one in count places.
func Elsewhere(count int) string {
	switch {
	case count <= 1:
		return ""
	case count == 2:
		return " (and in 1 more place)"
	}
	return fmt.Sprintf(" (and in %d more places)", count-1)
}
