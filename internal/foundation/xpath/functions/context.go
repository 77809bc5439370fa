package functions

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Context is the memory and the budget of an evaluation.
//
// Sequences are built on Stack, so that evaluating allocates little. A sequence is never changed
// once it has been returned, and is valid until Stack is cut back to below its end.
type Context struct {
	Stack value.Sequence
	// Steps is the work that is left. A step is about one node or item visited.
	Steps int

	maxItems, maxText int
	now               time.Time
	expressions       map[[2]string]*pattern.Regexp // those that are not constant, by text and flags
}

// Reset prepares for a document that has the given numbers of nodes and bytes of text. The limits
// grow with those, so that they stop a runaway expression and not a large document.
func (c *Context) Reset(nodes, text int) {
	c.Stack, c.now = c.Stack[:0], time.Time{}
	c.Steps = int(min(200e6+5000*int64(nodes)+100*int64(text), math.MaxInt))
	c.maxItems = 1<<21 + 8*nodes
	c.maxText = 1<<24 + 4*text
}

// Spend counts work against the budget.
func (c *Context) Spend(steps int) {
	if c.Steps -= steps; c.Steps < 0 {
		FailBudget("takes too many steps")
	}
}

// FailBudget raises value.ErrBudget, with words that say what the evaluation does.
func FailBudget(what string) { value.Raise(fmt.Errorf("%w: it %s", value.ErrBudget, what)) }

// Reserve accounts for items that are about to be put on the stack.
func (c *Context) Reserve(items int) {
	if items > c.maxItems-len(c.Stack) {
		FailBudget("builds too long a sequence")
	}
	c.Spend(items)
}

// reserveText accounts for a string that is about to be built.
func (c *Context) reserveText(bytes int) {
	if bytes > c.maxText {
		FailBudget("builds too long a string")
	}
	c.Spend(bytes)
}

// One returns a sequence of one item.
func (c *Context) One(item value.Item) value.Sequence {
	c.Stack = append(c.Stack, item)
	return c.Stack[len(c.Stack)-1:]
}

// Push adds an item to the sequence that is being built.
func (c *Context) Push(item value.Item) {
	c.Reserve(1)
	c.Stack = append(c.Stack, item)
}

// Keep cuts the stack back to top, and then adds items, which may lie above top.
func (c *Context) Keep(top int, items value.Sequence) {
	c.Stack = c.Stack[:top]
	c.Reserve(len(items))
	c.Stack = append(c.Stack, items...)
}

var booleans = [...]value.Item{value.OfBool(false), value.OfBool(true)}

// Bool returns a sequence of one boolean.
func Bool(b bool) value.Sequence {
	if b {
		return booleans[1:]
	}
	return booleans[:1]
}

func (c *Context) oneString(s string) value.Sequence { return c.One(value.OfString(s)) }

// Atomize returns items with each node replaced by its typed value.
func (c *Context) Atomize(items value.Sequence) value.Sequence {
	for i := range items {
		if !items[i].IsNode() {
			continue
		}
		base := len(c.Stack)
		for i := range items {
			c.Stack = value.AppendAtomized(c.Stack, &items[i])
			c.Reserve(1)
		}
		return c.Stack[base:]
	}
	return items
}

// Join returns the string values of items with a separator between them.
func (c *Context) Join(items value.Sequence, separator string) string {
	if len(items) == 1 {
		return items[0].String()
	}
	var out strings.Builder
	for i := range items {
		if i > 0 {
			c.write(&out, separator)
		}
		c.write(&out, items[i].String())
	}
	return out.String()
}

// write adds to a string that is being built, within the limits.
func (c *Context) write(out *strings.Builder, s string) {
	if out.Len()+len(s) > c.maxText {
		FailBudget("builds too long a string")
	}
	c.Spend(1 + len(s))
	out.WriteString(s)
}
