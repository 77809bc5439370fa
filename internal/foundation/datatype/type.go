// Package datatype knows XML Schema's simple types as text: their lexical spaces, their order
// and their facets. It knows nothing of Go values. Both the generator and the runtime use it.
package datatype

import (
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Primitive is the built-in type from which an atomic type derives.
type Primitive uint8

// The primitives. A list, a union and anySimpleType have None.
const (
	None Primitive = iota
	String
	AnyURI
	QName
	Boolean
	Decimal
	Float
	Double
	HexBinary
	Base64Binary
	Duration
	DateTime
	Date
	Time
	GYearMonth
	GYear
	GMonthDay
	GMonth
	GDay
)

// WhiteSpace is what a type does to white space before it reads a value.
type WhiteSpace uint8

// The values of the whiteSpace facet.
const (
	Preserve WhiteSpace = iota
	Replace
	Collapse
)

// Facets are the constraints of one step of restriction, as written. Empty means absent.
// A QName in Enumeration has the form {namespace}local.
type Facets struct {
	Enumeration, Patterns        []string
	Length, MinLength, MaxLength string
	MinInclusive, MinExclusive   string
	MaxInclusive, MaxExclusive   string
	TotalDigits, FractionDigits  string
	WhiteSpace, ExplicitTimezone string
}

// Type is a simple type. It is safe for concurrent use.
type Type struct {
	// Builtin names the nearest built-in ancestor, which may be the type itself.
	Builtin   string
	Base      *Type
	Primitive Primitive
	Integer   bool
	// XSD11 says that its values are those of XML Schema 1.1.
	XSD11      bool
	Item       *Type
	Members    []*Type
	WhiteSpace WhiteSpace
	// Facets are those of the last step alone.
	Facets Facets

	lexical func(string) bool // the built-in ancestor's lexical space; nil if it is all text
	steps   []*step           // every ancestor's facets
}

// Restrict derives a type by facets.
func Restrict(base *Type, facets Facets) *Type {
	t := *base
	t.Base, t.Facets = base, facets
	switch facets.WhiteSpace {
	case "replace":
		t.WhiteSpace = max(t.WhiteSpace, Replace)
	case "collapse":
		t.WhiteSpace = Collapse
	}
	if s := newStep(&t); s != nil {
		t.steps = append([]*step{s}, base.steps...)
	}
	return &t
}

// List makes a list type.
func List(item *Type) *Type {
	return &Type{Builtin: "anySimpleType", Item: item, WhiteSpace: Collapse, XSD11: item.XSD11}
}

// Union makes a union type.
func Union(members []*Type) *Type {
	return &Type{Builtin: "anySimpleType", Members: members, XSD11: len(members) > 0 && members[0].XSD11}
}

// Normalize applies the whiteSpace facet.
func (t *Type) Normalize(text string) string {
	switch t.WhiteSpace {
	case Replace:
		return xmlchar.Replace(text)
	case Collapse:
		return xmlchar.Collapse(text)
	}
	return text
}

// Unconstrained reports whether every text is a value of the type.
func (t *Type) Unconstrained() bool {
	return t.lexical == nil && t.Primitive != QName && t.Item == nil && t.Members == nil && len(t.steps) == 0
}

// Lengths is a range of lengths in bytes. The zero Lengths is empty.
type Lengths struct{ least, beyond int }

// Has reports whether n is in the range.
func (l Lengths) Has(n int) bool { return l.least <= n && n < l.beyond }

// ValidLengths returns lengths at which every text is a value of the type. Most strings have no
// other facets than those of length.
func (t *Type) ValidLengths() Lengths {
	if t.lexical != nil || t.Primitive == QName || t.Item != nil || t.Members != nil {
		return Lengths{}
	}
	l := Lengths{0, unlimited}
	for _, s := range t.steps {
		if t.Primitive != String || t.WhiteSpace == Collapse || s.assertion != nil || len(s.Enumeration)+len(s.Patterns)+len(s.bounds) > 0 {
			return Lengths{}
		}
		// A character has from one to four bytes.
		minLength := min(s.minLength, unlimited/utf8.UTFMax) // so that the product cannot overflow
		l.least = max(l.least, utf8.UTFMax*(minLength-1)+1)
		l.beyond = min(l.beyond-1, s.maxLength) + 1
	}
	return l
}

// HasFacets reports whether the type or an ancestor has a facet other than whiteSpace.
func (t *Type) HasFacets() bool { return len(t.steps) > 0 }

// HasPattern reports whether the spelling of a value matters to the type.
func (t *Type) HasPattern() bool {
	for _, s := range t.steps {
		if len(s.Patterns) > 0 {
			return true
		}
	}
	return false
}

// Enumeration returns the values of the nearest step that lists any.
func (t *Type) Enumeration() []string {
	for _, s := range t.steps {
		if len(s.Enumeration) > 0 {
			return s.Enumeration
		}
	}
	return nil
}

// HoldsQName reports whether reading a value can need the namespaces in scope.
func (t *Type) HoldsQName() bool {
	for _, member := range t.Members {
		if member.HoldsQName() {
			return true
		}
	}
	return t.Primitive == QName || (t.Item != nil && t.Item.HoldsQName())
}

// HoldsID reports whether a value can be, or list, an xs:ID or an xs:IDREF.
func (t *Type) HoldsID() bool {
	return t.Builtin == "ID" || t.Builtin == "IDREF" || (t.Item != nil && t.Item.HoldsID()) || slices.ContainsFunc(t.Members, (*Type).HoldsID)
}
