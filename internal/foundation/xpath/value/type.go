package value

import (
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Type is the type of an item: a node, or one of the built-in atomic types.
type Type uint8

// The types that the engine treats specially. The other built-in types follow them in typeTable.
// Numbers are in the order of promotion, so the common type of two is the greater.
const (
	// Absent is the type of the zero Item.
	Absent Type = iota
	NodeType
	Untyped
	String
	AnyURI
	Integer
	Decimal
	Float
	Double
	Boolean
	Duration
	YearMonthDuration
	DayTimeDuration
	DateTime
	Date
	Time
	GYearMonth
	GYear
	GMonthDay
	GMonth
	GDay
	HexBinary
	Base64Binary
	QName
	Notation
	AnyAtomic
	// Numeric is the union of the numeric types, which only functions of the library declare.
	Numeric
	firstDerived
)

// typeTable gives each type its name and its base. A base comes before the types derived from it.
var typeTable = [...]struct{ name, base string }{
	Absent: {}, NodeType: {}, Numeric: {}, AnyAtomic: {name: "anyAtomicType"},
	Untyped: {name: "untypedAtomic"}, String: {name: "string"}, AnyURI: {name: "anyURI"},
	Integer: {"integer", "decimal"}, Decimal: {name: "decimal"}, Float: {name: "float"}, Double: {name: "double"},
	Boolean: {name: "boolean"}, Duration: {name: "duration"},
	YearMonthDuration: {"yearMonthDuration", "duration"}, DayTimeDuration: {"dayTimeDuration", "duration"},
	DateTime: {name: "dateTime"}, Date: {name: "date"}, Time: {name: "time"}, GYearMonth: {name: "gYearMonth"},
	GYear: {name: "gYear"}, GMonthDay: {name: "gMonthDay"}, GMonth: {name: "gMonth"}, GDay: {name: "gDay"},
	HexBinary: {name: "hexBinary"}, Base64Binary: {name: "base64Binary"}, QName: {name: "QName"}, Notation: {name: "NOTATION"},

	firstDerived: {"dateTimeStamp", "dateTime"},
	{"normalizedString", "string"}, {"token", "normalizedString"}, {"language", "token"}, {"NMTOKEN", "token"},
	{"Name", "token"}, {"NCName", "Name"}, {"ID", "NCName"}, {"IDREF", "NCName"}, {"ENTITY", "NCName"},
	{"nonPositiveInteger", "integer"}, {"negativeInteger", "nonPositiveInteger"},
	{"long", "integer"}, {"int", "long"}, {"short", "int"}, {"byte", "short"},
	{"nonNegativeInteger", "integer"}, {"positiveInteger", "nonNegativeInteger"},
	{"unsignedLong", "nonNegativeInteger"}, {"unsignedInt", "unsignedLong"},
	{"unsignedShort", "unsignedInt"}, {"unsignedByte", "unsignedShort"},
}

var typesByName = sync.OnceValue(func() map[string]Type {
	types := map[string]Type{}
	for t, entry := range typeTable {
		if entry.name != "" {
			types[entry.name] = Type(t)
		}
	}
	return types
})

// TypeNamed returns the built-in atomic type that has a local name, or Absent.
func TypeNamed(local string) Type { return typesByName()[local] }

// base returns the type that t restricts, or Absent for a primitive.
func (t Type) base() Type { return TypeNamed(typeTable[t].base) }

// family returns t, or its nearest ancestor that the engine treats specially.
func (t Type) family() Type {
	for t >= firstDerived {
		t = t.base()
	}
	return t
}

// String returns the name of the type as an expression writes it.
func (t Type) String() string {
	switch t {
	case NodeType:
		return "node()"
	case Numeric:
		return "a number"
	}
	return "xs:" + typeTable[t].name
}

// DerivesFrom reports whether t is ancestor, or is derived from it.
func (t Type) DerivesFrom(ancestor Type) bool {
	switch {
	case t == ancestor:
		return true
	case ancestor == AnyAtomic:
		return t.IsAtomic()
	case ancestor == Numeric:
		return t.family().IsNumeric()
	case t < firstDerived:
		return (t == Integer && ancestor == Decimal) || (t.IsDuration() && ancestor == Duration)
	}
	return t.base().DerivesFrom(ancestor)
}

// IsAtomic reports whether t is known, and is not that of nodes.
func (t Type) IsAtomic() bool { return t > NodeType }

// IsText reports whether t is xs:untypedAtomic, xs:string or xs:anyURI.
func (t Type) IsText() bool { return t >= Untyped && t <= AnyURI }

// IsNumeric reports whether t is xs:integer, xs:decimal, xs:float or xs:double.
func (t Type) IsNumeric() bool { return t >= Integer && t <= Double }

// IsFloat reports whether t is xs:float or xs:double.
func (t Type) IsFloat() bool { return t == Float || t == Double }

// IsDuration reports whether t is one of the three duration types.
func (t Type) IsDuration() bool { return t >= Duration && t <= DayTimeDuration }

// IsMoment reports whether t is one of the date and time types.
func (t Type) IsMoment() bool { return t >= DateTime && t <= GDay }

// primitive returns the primitive of a date or time type.
func (t Type) primitive() datatype.Primitive {
	return [...]datatype.Primitive{
		datatype.DateTime, datatype.Date, datatype.Time, datatype.GYearMonth,
		datatype.GYear, datatype.GMonthDay, datatype.GMonth, datatype.GDay,
	}[t-DateTime]
}
