package functions

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Convert applies the rules by which an argument becomes a value of its parameter's type. what
// names the argument in an error.
func (c *Context) Convert(items value.Sequence, t *syntax.SequenceType, what string) value.Sequence {
	if t.Item.IsAtomic() {
		items = c.Atomize(items)
		if t.Item != value.AnyAtomic {
			items = c.promote(items, t.Item)
		}
	}
	if !InstanceOf(items, t) {
		value.Fail("XPTY0004", "%s must be %s, but is %s", what, t.Written, Describe(items))
	}
	return items
}

// promote casts the untyped items to t, and promotes numbers and URIs where t asks for that.
func (c *Context) promote(items value.Sequence, t value.Type) value.Sequence {
	base := len(c.Stack)
	for i := range items {
		switch item, from := &items[i], items[i].Type(); {
		case from == value.Untyped && t == value.Numeric:
			c.Push(value.Cast(item, value.Double, nil))
		case from == value.Untyped, from == value.AnyURI && t == value.String, from.IsNumeric() && from < t && t.IsFloat():
			c.Push(value.Cast(item, t, nil))
		default:
			c.Push(*item)
		}
	}
	return c.Stack[base:]
}

// AsVersion1 does to an argument what XPath 1.0 does: it takes the first item, as a string or a
// number if the parameter wants one.
func (c *Context) AsVersion1(items value.Sequence, t *syntax.SequenceType) value.Sequence {
	if t.Many {
		return items
	}
	switch items = items[:min(1, len(items))]; t.Item {
	case value.String:
		return c.oneString(version1String(items))
	case value.Double, value.Numeric:
		return c.One(value.OfDouble(c.Number(items)))
	}
	return items
}

// version1String returns what XPath 1.0's string() makes of items. It never has an exponent.
func version1String(items value.Sequence) string {
	if len(items) == 0 || items[0].Type() != value.Double {
		return text(items)
	}
	return strings.NewReplacer("+Inf", "Infinity", "Inf", "Infinity").Replace(strconv.FormatFloat(items[0].Float()+0, 'f', -1, 64))
}

// Number returns what fn:number makes of the first of items.
func (c *Context) Number(items value.Sequence) float64 {
	if items = c.Atomize(items[:min(1, len(items))]); len(items) == 0 {
		return math.NaN()
	}
	return value.ToDouble(&items[0])
}

// Describe says what a sequence is, for an error.
func Describe(items value.Sequence) string {
	switch len(items) {
	case 0:
		return "empty"
	case 1:
		return items[0].ExactType().String()
	}
	return fmt.Sprintf("a sequence of %d items", len(items))
}

// InstanceOf reports whether items match a type.
func InstanceOf(items value.Sequence, t *syntax.SequenceType) bool {
	if len(items) == 0 {
		return t.Optional
	}
	if t.Empty || (len(items) > 1 && !t.Many) {
		return false
	}
	for i := 0; i < len(items) && t.Item != value.Absent; i++ {
		if !items[i].ExactType().DerivesFrom(t.Item) {
			return false
		}
		if t.Item == value.NodeType {
			if doc, n := items[i].Node(); !Matches(doc, n, &t.Node) {
				return false
			}
		}
	}
	return true
}

// Matches reports whether a node passes a test.
func Matches(doc *tree.Document, n tree.Node, test *syntax.NodeTest) bool {
	switch {
	case test.Kind == tree.AnyKind:
		return true
	case test.Kind != doc.Kind(n), test.Local != "" && test.Local != doc.Name(n).Local, test.HasSpace && test.Space != doc.Name(n).Space:
		return false
	case test.Element != nil:
		for child := doc.First(tree.Child, n); child != tree.None; child = doc.Next(tree.Child, n, child) {
			if doc.Kind(child) == tree.Element {
				return Matches(doc, child, test.Element)
			}
		}
		return false
	}
	return test.TypeName == "" || hasType(doc, n, test.TypeName)
}

// hasType reports whether a node's type is, or is derived from, the built-in type that has a name.
func hasType(doc *tree.Document, n tree.Node, name string) bool {
	t := doc.Type(n)
	switch {
	case name == "anyType":
		return true
	case t == nil && doc.Kind(n) == tree.Element:
		return name == "untyped"
	case t == nil:
		return name == "untypedAtomic" || name == "anyAtomicType" || name == "anySimpleType"
	case name == "anySimpleType" || name == t.Builtin:
		return true
	}
	own, wanted := value.TypeNamed(t.Builtin), value.TypeNamed(name)
	return own != value.Absent && wanted != value.Absent && own.DerivesFrom(wanted)
}
