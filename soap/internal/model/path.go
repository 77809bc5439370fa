package model

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// MaxDepth stops a walk over a Go value that contains itself.
const MaxDepth = 10000

// ErrTooDeep is the error of a walk that has passed [MaxDepth].
var ErrTooDeep = errors.New("the value contains itself, or nests too deeply")

// Path leads from the root element, which it leaves out, to the element at hand.
type Path []Step

// Step is one element of a [Path].
type Step struct {
	Field *Field
	Item  int32 // which item of the enclosing group, from 1; 0 outside a group
	Index int32 // which occurrence of the field, from 0
}

// Push adds a step, and returns it.
func (p *Path) Push(f *Field, item, index int) Step {
	step := Step{f, int32(item), int32(index)}
	*p = append(*p, step)
	return step
}

// Pop removes the last step.
func (p *Path) Pop() { *p = (*p)[:len(*p)-1] }

// Leads reports whether the steps have exactly the given names.
func (p Path) Leads(names []string) bool {
	return slices.EqualFunc(p, names, func(step Step, name string) bool { return step.Field.StepName() == name })
}

// SplitPath returns the names of a path that a user wrote, such as "/Orders/Order".
func SplitPath(path string) []string { return strings.Split(strings.Trim(path, "/"), "/") }

// With returns the path as users see it, followed by one more step if last is not empty.
func (p Path) With(last string) string {
	const ends = 32 // how many steps of a very deep path are shown at each end
	var out strings.Builder
	for i := 0; i < len(p); i++ {
		if i == ends && len(p) > 2*ends {
			out.WriteString("/…")
			i = len(p) - ends
		}
		step := p[i]
		out.WriteString("/" + shortName(step.Field, len(p)))
		if step.Field.Repeated() {
			out.WriteString("[" + strconv.Itoa(int(step.Index)+1) + "]")
		} else if step.Item > 0 {
			out.WriteString("[" + strconv.Itoa(int(step.Item)) + "]")
		}
	}
	if last != "" || len(p) == 0 {
		out.WriteString("/" + last)
	}
	return out.String()
}

// shortName keeps the long names of open content from being copied for each problem below them.
func shortName(f *Field, steps int) string {
	name, longest := f.StepName(), 200
	if f.Type == nil { // the document has chosen the name, and not the schema
		longest = min(longest, max(32, 2048/steps))
	}
	if len(name) > longest {
		return strings.ToValidUTF8(name[:longest], "") + "…"
	}
	return name
}

// Cursor is where a walk over a document or a value has got to.
type Cursor struct {
	// Prefix is the path of the root within a message.
	Prefix    string
	Path      Path
	Inherited Inherited
	// Reader gives lines and columns. A walk that reads no XML text has the fixed Line and Column.
	Reader       *xmlio.Reader
	Line, Column int
}

// Offset returns the byte offset of the latest start tag, or 0 if no XML text is being read.
func (c *Cursor) Offset() int {
	if c.Reader == nil {
		return 0
	}
	return c.Reader.Offset()
}

// Position returns the line and the column of an offset.
func (c *Cursor) Position(offset int) (line, column int) {
	if c.Reader == nil {
		return c.Line, c.Column
	}
	return c.Reader.Position(offset)
}

// Problem returns a problem of the element at hand or, if last is not empty, of that step below it.
func (c *Cursor) Problem(offset int, last, value, reason string) Problem {
	problem := Problem{Path: c.Path.With(last), Value: value, Reason: reason}
	problem.Line, problem.Column = c.Position(offset)
	switch {
	case c.Prefix == "" || c.Prefix == "/":
	case problem.Path == "/":
		problem.Path = c.Prefix
	default:
		problem.Path = c.Prefix + problem.Path
	}
	return problem
}
