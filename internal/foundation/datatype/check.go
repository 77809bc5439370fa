package datatype

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Scope returns the namespace of a prefix. Where it is nil, a QName has the form {namespace}local.
type Scope func(prefix string) (uri string, bound bool)

// Check says why text is not a value of the type, in words that follow the value.
func (t *Type) Check(text string, scope Scope) error {
	text = t.Normalize(text)
	switch {
	case t.Item != nil:
		if err := t.checkItems(text, scope); err != nil {
			return err
		}
	case t.Members != nil:
		member := t.Member(text, scope)
		if member == nil {
			return errors.New("fits no member of the union")
		}
		text = member.Normalize(text)
	case t.Primitive == QName:
		if _, ok := expand(text, scope); !ok {
			return errors.New("is not a valid QName")
		}
	case t.lexical != nil && !t.lexical(text):
		return fmt.Errorf("is not a valid %s", t.Builtin)
	}
	return t.CheckFacets(text, scope)
}

// CheckFacets is [Type.Check] for text that is known to be normalised, and of the built-in type.
func (t *Type) CheckFacets(text string, scope Scope) error {
	for _, s := range t.steps {
		if err := s.check(text, scope); err != nil {
			return err
		}
	}
	return nil
}

func (t *Type) checkItems(text string, scope Scope) error {
	for item := range xmlchar.Words(text) {
		if err := t.Item.Check(item, scope); err != nil {
			return fmt.Errorf("has the item %.80q, which %w", item, err)
		}
	}
	return nil
}

// Member returns the first member of a union that text fits, or nil.
func (t *Type) Member(text string, scope Scope) *Type {
	for _, member := range t.Members {
		if member.Check(text, scope) == nil {
			return member
		}
	}
	return nil
}

// Equal reports whether text has the same value as a literal of the schema.
func (t *Type) Equal(text string, scope Scope, literal string) bool {
	return t.Key(text, scope) == t.Key(literal, nil)
}

// Compare orders two lexical forms by value. Of a primitive that has no order, it decides only equality.
func Compare(p Primitive, a, b string) (order int, decided bool) { return compare(p, a, b, false) }

// Compare is like the function, in the type's own version of XML Schema.
func (t *Type) Compare(a, b string) (order int, decided bool) {
	return compare(t.Primitive, a, b, t.XSD11)
}

func compare(p Primitive, a, b string, xsd11 bool) (order int, decided bool) {
	switch p {
	case None, String, AnyURI, QName:
		return 0, a == b
	case HexBinary:
		return 0, strings.EqualFold(a, b)
	case Base64Binary:
		return 0, strings.ReplaceAll(a, " ", "") == strings.ReplaceAll(b, " ", "")
	case Boolean:
		x, okX := ParseBool(a)
		y, okY := ParseBool(b)
		return 0, okX && okY && x == y
	case Decimal:
		x, okX := ParseNumber(a)
		y, okY := ParseNumber(b)
		return x.Compare(y), okX && okY
	case Float, Double:
		x, okX := parseFloat(a, p.Bits(), xsd11)
		y, okY := parseFloat(b, p.Bits(), xsd11)
		return cmp.Compare(x, y), okX && okY && math.IsNaN(x) == math.IsNaN(y)
	case Duration:
		x, okX := ParseSpan(a)
		y, okY := ParseSpan(b)
		order, decided = x.Compare(y)
		return order, okX && okY && decided
	}
	x, okX := parseMoment(a, p, xsd11)
	y, okY := parseMoment(b, p, xsd11)
	order, decided = x.Compare(y)
	return order, okX && okY && decided
}

// Bits returns the size of a floating-point primitive.
func (p Primitive) Bits() int {
	if p == Float {
		return 32
	}
	return 64
}

// expand returns a QName in the form {namespace}local.
func expand(text string, scope Scope) (string, bool) {
	if scope == nil {
		return text, xmlchar.IsNCName(xmlchar.LocalPart(text))
	}
	prefix, local, valid := xmlchar.SplitQName(text)
	uri, bound := scope(prefix)
	if uri != "" {
		text = "{" + uri + "}" + local
	}
	return text, valid && (bound || prefix == "")
}
