package storage

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// Simple is how a simple type is held.
type Simple struct {
	Underlying
	// Named is the declared type whose Go name it goes by, often itself. It is nil if there is none.
	Named *survey.Type
	// Alias says that a name for it cannot be a type of its own, which would lose methods that it needs.
	Alias     bool
	Access    plan.Access
	Constants []Constant
}

// Underlying is the Go type beneath any generated name: a slice of Item, or else Type.
type Underlying struct {
	Type plan.Type
	Item *survey.Type
	// Mapped says that Type is the user's own.
	Mapped bool
}

func named(name string) plan.Type   { return plan.Type{Name: name} }
func xsdType(name string) plan.Type { return plan.Type{Package: plan.XSD, Name: name} }

var (
	stringType  = named("string")
	bytesType   = named("byte").In(plan.Slice)
	stringsType = stringType.In(plan.Slice)
	qnameType   = xsdType("QName")

	primitiveTypes = map[datatype.Primitive]plan.Type{
		datatype.None: stringType, datatype.String: stringType, datatype.AnyURI: stringType, datatype.QName: qnameType,
		datatype.Boolean: named("bool"), datatype.Float: named("float32"), datatype.Double: named("float64"),
		datatype.HexBinary: bytesType, datatype.Base64Binary: bytesType, datatype.Decimal: xsdType("Decimal"),
		datatype.Duration: xsdType("Duration"), datatype.DateTime: xsdType("DateTime"),
		datatype.Date: xsdType("Date"), datatype.Time: xsdType("Time"),
	}
	sizedIntegers = map[string]string{
		"byte": "int8", "short": "int16", "int": "int32", "long": "int64",
		"unsignedByte": "uint8", "unsignedShort": "uint16", "unsignedInt": "uint32", "unsignedLong": "uint64",
	}
)

// chooser decides simple types, each after those that it is built on.
type chooser struct {
	*Storage
	bigIntegers bool
	mapped      map[*survey.Type]plan.Type
	imports     map[*sharing.Source]*Storage
}

func (c chooser) simple(t *survey.Type) *Simple {
	s := &Simple{Underlying: c.underlying(t)}
	isList := c.Values(t).Item != nil
	s.Alias = s.Mapped || s.Type.Package != "" || (isList && s.Type == stringType)
	switch {
	case t.IsDeclared():
		s.Named, s.Constants = t, constants(t.Type, c.Values(t), s.Type)
	case t.Base != nil && c.Simple(t.Base).Underlying == s.Underlying:
		s.Named = c.Simple(t.Base).Named
	}
	switch {
	case s.Alias:
	case isList:
		s.Access = plan.ByIndex
	case s.Named != nil:
		s.Access = plan.Converted
	}
	return s
}

func (c chooser) underlying(t *survey.Type) Underlying {
	for at := t; at != nil; at = at.Base {
		if target, found := c.mapped[at]; found {
			return Underlying{Type: target, Mapped: true}
		}
		if len(at.Facets.Enumeration) > 0 {
			break
		}
	}
	switch values := c.Values(t); {
	case values.Item != nil:
		return c.list(t)
	case values.Members == nil:
		return Underlying{Type: c.atomic(values)}
	case onlyQNames(values):
		return Underlying{Type: qnameType}
	case values.HoldsQName():
		return Underlying{Type: xsdType("ScopedText")}
	}
	return Underlying{Type: stringType}
}

func onlyQNames(values *datatype.Type) bool {
	return values.Primitive == datatype.QName ||
		(values.Members != nil && !slices.ContainsFunc(values.Members, func(m *datatype.Type) bool { return !onlyQNames(m) }))
}

// respells reports whether encoding can spell a value otherwise than it was read, which a pattern would notice.
func respells(underlying plan.Type) bool { return underlying.Package == "" && underlying != stringType }

func (c chooser) list(t *survey.Type) Underlying {
	item := listItem(t)
	switch {
	case item == nil:
		return Underlying{Type: stringsType}
	case c.Values(t).HasPattern() && respells(c.Simple(item).Type):
		return Underlying{Type: stringType}
	}
	return Underlying{Item: item}
}

// listItem gives nil for a list that is built in.
func listItem(t *survey.Type) *survey.Type {
	for t.Item == nil && !t.Builtin {
		t = t.Base
	}
	return t.Item
}

func (c chooser) atomic(values *datatype.Type) plan.Type {
	underlying := cmp.Or(primitiveTypes[values.Primitive], xsdType("PartialDate"))
	enumerated := len(values.Enumeration()) > 0
	if values.Integer {
		underlying = xsdType("Integer")
		if size := sizedIntegers[values.Builtin]; !values.HasPattern() && (size != "" || ((enumerated || !c.bigIntegers) && fitsInt64(values))) {
			return named(cmp.Or(size, "int64"))
		}
	}
	if underlying != qnameType && (enumerated || (values.HasPattern() && respells(underlying))) {
		return stringType
	}
	return underlying
}

// fitsInt64 is false if a facet says that values go beyond an int64.
func fitsInt64(values *datatype.Type) bool {
	const safeDigits = 18
	tooLarge := func(text string) bool {
		_, err := strconv.ParseInt(values.Normalize(text), 10, 64)
		return text != "" && err != nil
	}
	if listed := values.Enumeration(); len(listed) > 0 {
		return !slices.ContainsFunc(listed, tooLarge)
	}
	var least, most, digits string
	for at := values; at != nil; at = at.Base {
		f := at.Facets
		least, most = cmp.Or(least, f.MinInclusive, f.MinExclusive), cmp.Or(most, f.MaxInclusive, f.MaxExclusive)
		digits = cmp.Or(digits, f.TotalDigits)
	}
	count, _ := strconv.Atoi(digits)
	if count > 0 && count <= safeDigits {
		return true
	}
	return !tooLarge(least) && !tooLarge(most) && (count == 0 || (least != "" && most != ""))
}
