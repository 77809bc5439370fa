// Package value has the items of XPath, and the casts, comparisons and arithmetic on them.
//
// A function here that meets a dynamic error calls [Raise], unless it has an error result.
package value

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"math/big"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
)

// Item is a node or an atomic value. The common ones take no memory of their own.
type Item struct {
	family  Type  // what decides its behaviour
	derived Type  // the exact type, if that is derived from family
	scale   int32 // of a decimal
	bits    int64 // a node, a boolean, a float, or the coefficient of a decimal
	text    string
	ref     any // *tree.Document, *big.Int, Moment, Span or Name
}

// Sequence is the value of an expression.
type Sequence = []Item

// Name is a value of xs:QName.
type Name struct{ Space, Prefix, Local string }

// NameOf returns the name of a node, which is zero if it has none.
func NameOf(doc *tree.Document, n tree.Node) Name {
	return Name{doc.Name(n).Space, doc.Prefix(n), doc.Name(n).Local}
}

// Node returns a node as an item.
func Node(doc *tree.Document, n tree.Node) Item {
	return Item{family: NodeType, bits: int64(n), ref: doc}
}

// OfString returns an xs:string.
func OfString(s string) Item { return Item{family: String, text: s} }

// OfText returns a string with the type t, which is xs:untypedAtomic, xs:string or xs:anyURI.
func OfText(t Type, s string) Item { return Item{family: t, text: s} }

// OfBool returns an xs:boolean.
func OfBool(b bool) Item {
	if b {
		return Item{family: Boolean, bits: 1}
	}
	return Item{family: Boolean}
}

// OfInt returns an xs:integer.
func OfInt(n int) Item { return Item{family: Integer, bits: int64(n)} }

// OfDouble returns an xs:double.
func OfDouble(f float64) Item { return OfFloat(Double, f) }

// OfFloat returns f with the type t, which is xs:float or xs:double.
func OfFloat(t Type, f float64) Item {
	if t == Float {
		f = float64(float32(f))
	}
	return Item{family: t, bits: int64(math.Float64bits(f))}
}

// OfNumber returns n with the type t, which is xs:integer or xs:decimal.
func OfNumber(t Type, n Number) Item {
	item := Item{family: t, scale: n.scale, bits: n.small}
	if n.large != nil {
		item.ref = n.large
	}
	return item
}

// OfName returns an xs:QName.
func OfName(name Name) Item { return Item{family: QName, ref: name} }

// Type returns the item's type, or its nearest ancestor that is a constant of this package.
func (i *Item) Type() Type { return i.family }

// ExactType returns the item's type.
func (i *Item) ExactType() Type { return max(i.family, i.derived) }

// IsNode reports whether the item is a node.
func (i *Item) IsNode() bool { return i.family == NodeType }

// Node returns the node that the item is.
func (i *Item) Node() (*tree.Document, tree.Node) { return i.ref.(*tree.Document), tree.Node(i.bits) }

// Bool returns the value of an xs:boolean.
func (i *Item) Bool() bool { return i.bits != 0 }

// Name returns the value of an xs:QName.
func (i *Item) Name() Name { return i.ref.(Name) }

// Float returns the value of any numeric item.
func (i *Item) Float() float64 {
	if i.family.IsFloat() {
		return math.Float64frombits(uint64(i.bits))
	}
	return i.Number().Float()
}

// Int returns the value of an xs:integer, or the nearest one that is far from overflowing an int.
func (i *Item) Int() int {
	const most = math.MaxInt / 4
	if i.ref != nil {
		return i.Number().Sign() * most
	}
	return int(min(max(i.bits, -most), most))
}

// IsNaN reports whether the item is the xs:float or xs:double NaN.
func (i *Item) IsNaN() bool {
	return i.family.IsFloat() && math.IsNaN(i.Float())
}

// String returns the string value of the item.
func (i *Item) String() string {
	if i.family.IsText() {
		return i.text
	}
	return i.format()
}

func (i *Item) format() string {
	switch t := i.family; {
	case t == NodeType:
		doc, n := i.Node()
		return doc.StringValue(n)
	case t == Integer || t == Decimal:
		return i.Number().String()
	case t.IsFloat():
		return formatFloat(i.Float(), t)
	case t == Boolean && i.Bool():
		return "true"
	case t == Boolean:
		return "false"
	case t.IsDuration():
		return i.Span().format(t)
	case t.IsMoment():
		return i.Moment().format(t)
	case t == HexBinary:
		return strings.ToUpper(hex.EncodeToString([]byte(i.text)))
	case t == Base64Binary:
		return base64.StdEncoding.EncodeToString([]byte(i.text))
	case t == QName || t == Notation:
		return strings.TrimPrefix(i.Name().Prefix+":"+i.Name().Local, ":")
	}
	return ""
}

// Truth returns the effective boolean value of a sequence.
func Truth(s Sequence) bool {
	if len(s) == 0 {
		return false
	}
	switch first := &s[0]; {
	case first.family == NodeType:
		return true
	case len(s) > 1:
		Fail("FORG0006", "a sequence of %d values is neither true nor false", len(s))
	case first.family == Boolean:
		return first.Bool()
	case first.family.IsText():
		return first.text != ""
	case first.family == Integer || first.family == Decimal:
		return first.Number().Sign() != 0
	case first.family.IsNumeric():
		return first.Float() != 0 && !first.IsNaN()
	}
	Fail("FORG0006", "an %s is neither true nor false", s[0].ExactType())
	return false
}

// DocumentOrder returns a negative number if node a comes before node b, and 0 if they are the same.
func DocumentOrder(a, b *Item) int {
	docA, docB := a.ref.(*tree.Document), b.ref.(*tree.Document)
	if docA != docB {
		return int(docA.Serial() - docB.Serial())
	}
	return int(a.bits - b.bits)
}

// Weight returns about how many steps of work it takes to compare or compute with an atomic value.
func (i *Item) Weight() int {
	if large, ok := i.ref.(*big.Int); ok {
		return large.BitLen()
	}
	return 1 + len(i.text)/32 + int(i.scale)
}
