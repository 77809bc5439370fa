package value

import (
	"encoding/hex"
	"math"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
)

// Cast converts an atomic value to the type t. scope resolves the prefix of an xs:QName, and may be nil.
func Cast(item *Item, t Type, scope datatype.Scope) Item {
	result, ok := TryCast(item, t, scope)
	if !ok {
		Fail("FORG0001", "%s is not a valid %s", Quote(item.String()), t)
	}
	return result
}

// TryCast is like [Cast], but reports failure.
func TryCast(item *Item, t Type, scope datatype.Scope) (Item, bool) {
	if t >= firstDerived {
		return castToDerived(item, t)
	}
	switch from := item.family; {
	case from == t:
		result := *item
		result.derived = Absent
		return result, true
	case t == String || t == Untyped:
		return OfText(t, item.String()), true
	case from == String || from == Untyped:
		return parse(xmlchar.Trim(item.text), t, scope)
	case from == Boolean && t.IsNumeric():
		number := OfInt(int(item.bits))
		return castNumber(&number, t)
	case from.IsNumeric() && t == Boolean:
		return OfBool(Truth(Sequence{*item})), true
	case from.IsNumeric() && t.IsNumeric():
		return castNumber(item, t)
	case from.IsDuration() && t.IsDuration():
		return OfSpan(t, item.Span()), true
	case t.IsMoment() && (from == DateTime || (from == Date && t != Time)):
		return OfMoment(t, item.Moment()), true
	case (from == HexBinary || from == Base64Binary) && (t == HexBinary || t == Base64Binary):
		return Item{family: t, text: item.text}, true
	}
	return Item{}, false
}

func castToDerived(item *Item, t Type) (Item, bool) {
	result, ok := TryCast(item, t.family(), nil)
	if !ok {
		return result, false
	}
	result.derived = t
	if result.family == DateTime {
		return result, result.Moment().Zoned
	}
	builtin := datatype.Builtin(typeTable[t].name)
	if result.family == String {
		result.text = builtin.Normalize(result.text)
	}
	return result, builtin.Check(result.String(), nil) == nil
}

func castNumber(item *Item, t Type) (Item, bool) {
	if t.IsFloat() {
		return OfFloat(t, item.Float()), true
	}
	var n Number
	if !item.family.IsFloat() {
		n = item.Number()
	} else if f := item.Float(); math.IsNaN(f) || math.IsInf(f, 0) {
		return Item{}, false
	} else {
		n = NumberOfFloat(f)
	}
	if t == Integer {
		n = n.Round(0, TowardZero)
	}
	return OfNumber(t, n), true
}

// parse reads a lexical form that has no white space around it.
func parse(text string, t Type, scope datatype.Scope) (Item, bool) {
	switch {
	case t == Integer || t == Decimal:
		n, ok := ParseNumber(text)
		return OfNumber(t, n), ok && (t == Decimal || !strings.Contains(text, "."))
	case t.IsFloat():
		if text == "+INF" {
			text = "INF"
		}
		f, ok := datatype.ParseFloat(text, t.bitSize())
		return OfFloat(t, f), ok
	case t == Boolean:
		b, ok := datatype.ParseBool(text)
		return OfBool(b), ok
	case t == AnyURI:
		return OfText(t, xmlchar.Collapse(text)), true
	case t.IsDuration():
		return parseSpan(text, t)
	case t.IsMoment():
		return parseMoment(text, t)
	case t == HexBinary:
		data, err := hex.DecodeString(text)
		return Item{family: t, text: string(data)}, err == nil
	case t == Base64Binary:
		data, ok := datatype.DecodeBase64([]byte(text))
		return Item{family: t, text: string(data)}, ok
	case (t == QName || t == Notation) && scope != nil:
		name, ok := ResolveName(text, scope)
		return Item{family: t, ref: name}, ok
	}
	return Item{}, false
}

// ResolveName reads prefix:local, and reports whether that is a name whose prefix is bound.
func ResolveName(text string, scope datatype.Scope) (Name, bool) {
	prefix, local, prefixed := strings.Cut(text, ":")
	if !prefixed {
		prefix, local = "", text
	}
	space, bound := scope(prefix)
	return Name{space, prefix, local}, xmlchar.IsNCName(local) && (!prefixed || (bound && xmlchar.IsNCName(prefix)))
}

// ToDouble returns what fn:number makes of an atomic value: NaN if it is not a number.
func ToDouble(item *Item) float64 {
	if double, ok := TryCast(item, Double, nil); ok {
		return double.Float()
	}
	return math.NaN()
}

// Typed returns the value that text has as the simple type t. Each item has the nearest built-in type.
func Typed(t *datatype.Type, text string, scope datatype.Scope) (typed Sequence, err error) {
	defer Catch(&err)
	return appendTyped(nil, t, text, scope), nil
}

func appendTyped(out Sequence, t *datatype.Type, text string, scope datatype.Scope) Sequence {
	if t.Item != nil {
		for word := range xmlchar.Words(text) {
			out = appendTyped(out, t.Item, word, scope)
		}
		return out
	}
	if t.Members != nil {
		member := t.Member(text, scope)
		if member == nil {
			Fail("FORG0001", "%s fits no member of its union", Quote(text))
		}
		return appendTyped(out, member, text, scope)
	}
	untyped := OfText(Untyped, t.Normalize(text))
	if builtin := TypeNamed(t.Builtin); builtin != Absent && builtin != AnyAtomic {
		return append(out, Cast(&untyped, builtin, scope))
	}
	return append(out, untyped)
}

// AppendAtomized appends the typed value of a node to out, or an atomic value as it is.
func AppendAtomized(out Sequence, item *Item) Sequence {
	if !item.IsNode() {
		return append(out, *item)
	}
	doc, n := item.Node()
	if doc.Nilled(n) {
		return out
	}
	if t := doc.Type(n); t != nil {
		return appendTyped(out, t, doc.StringValue(n), func(prefix string) (string, bool) { return doc.Namespace(n, prefix) })
	}
	if doc.Kind(n) >= tree.Comment {
		return append(out, OfString(doc.StringValue(n)))
	}
	return append(out, OfText(Untyped, doc.StringValue(n)))
}
