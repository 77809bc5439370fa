package planner

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func named(name string) plan.Type   { return plan.Type{Name: name} }
func xsdType(name string) plan.Type { return plan.Type{Package: plan.XSD, Name: name} }

var (
	stringType = named("string")
	bytesType  = named("byte").In(plan.Slice)
	qnameType  = xsdType("QName")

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

// simpleOf decides the Go type of a simple type.
func (p *planner) simpleOf(t *typeInfo) *plan.Simple {
	if t.simple != nil {
		return t.simple
	}
	underlying, isMapped := p.underlying(t)
	s := &plan.Simple{Type: underlying, Underlying: underlying}
	definable := !isMapped && underlying.Package == "" && (p.values.Of(t.Type).Item == nil || underlying.Form == plan.Slice)
	switch {
	case t.Builtin:
	case isDeclared(t):
		s.Name, s.Type, s.Alias = t.id, named(t.id), !definable
	case t.base != nil && p.simpleOf(t.base).Underlying.String() == underlying.String():
		s.Type = t.base.simple.Type
	}
	switch {
	case !definable:
	case p.values.Of(t.Type).Item != nil:
		s.Access = plan.ByIndex
	case s.Type != underlying && s.Type.Form == plan.Named:
		s.Access = plan.Converted
	}
	t.simple = s
	return s
}

func (p *planner) underlying(t *typeInfo) (underlying plan.Type, isMapped bool) {
	for at := t; at != nil; at = at.base {
		if target, found := p.mapped[at.Type]; found {
			return target, true
		}
		if len(at.Facets.Enumeration) > 0 {
			break
		}
	}
	switch values := p.values.Of(t.Type); {
	case values.Item != nil:
		return p.listType(t, values), false
	case values.Members == nil:
		return p.atomicType(values), false
	case onlyQNames(values):
		return qnameType, false
	case values.HoldsQName():
		return xsdType("ScopedText"), false
	}
	return stringType, false
}

func onlyQNames(values *datatype.Type) bool {
	return values.Primitive == datatype.QName ||
		(values.Members != nil && !slices.ContainsFunc(values.Members, func(m *datatype.Type) bool { return !onlyQNames(m) }))
}

// respells reports whether encoding can spell a value otherwise than it was read, which a pattern would notice.
func respells(underlying plan.Type) bool { return underlying.Package == "" && underlying != stringType }

func (p *planner) listType(t *typeInfo, values *datatype.Type) plan.Type {
	for t.Item == nil && !t.Builtin {
		t = t.base
	}
	if t.Builtin {
		return stringType.In(plan.Slice)
	}
	item := p.simpleOf(p.infos[t.Item])
	if values.HasPattern() && respells(item.Underlying) {
		return stringType
	}
	return item.Type.In(plan.Slice)
}

func (p *planner) atomicType(values *datatype.Type) plan.Type {
	underlying := cmp.Or(primitiveTypes[values.Primitive], xsdType("PartialDate"))
	enumerated := len(values.Enumeration()) > 0
	if values.Integer {
		underlying = xsdType("Integer")
		if size := sizedIntegers[values.Builtin]; !values.HasPattern() && (size != "" || ((enumerated || !p.BigIntegers) && fitsInt64(values))) {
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

func (p *planner) buildSimple(t *typeInfo) *plan.Simple {
	s := p.simpleOf(t)
	s.Table = bind.Simple{ID: t.id, Space: t.Name.Space, Name: t.Name.Local, Facets: bind.Facets(t.Facets)}
	switch {
	case t.base != nil:
		s.Table.Base = t.base.id
	case t.Item != nil:
		s.Table.Item = p.infos[t.Item].id
	}
	for _, member := range t.Members {
		s.Table.Members = append(s.Table.Members, p.infos[member].id)
	}
	if s.Name != "" {
		s.Doc = p.simpleDoc(t)
	}
	return s
}
