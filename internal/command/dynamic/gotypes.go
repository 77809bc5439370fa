package dynamic

import (
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// goType makes values of one Go type.
type goType struct {
	new func() bind.Ref
	// nillable and list are xsd.Nillable and a slice of the type, where a plan can have those.
	nillable, list *goType
	// item is the slot of a slice.
	item func(p bind.Ref, at int) bind.Ref
}

func typeFor[T any]() *goType {
	return &goType{new: bind.New[T], nillable: &goType{new: bind.New[xsd.Nillable[T]]}}
}

// leafFor is like typeFor, for what can be the item of a list.
func leafFor[T any]() *goType {
	t := typeFor[T]()
	t.list = typeFor[[]T]()
	t.list.item = func(p bind.Ref, at int) bind.Ref { return bind.Many(p.(*[]T), at) }
	return t
}

var (
	recordType    = typeFor[record]()
	interfaceType = typeFor[anyRecord]()
	bytesType     = leafFor[[]byte]()
)

// leafTypes are all the other types that a plan can name, by their spelling in Go.
var leafTypes = map[string]*goType{
	"string":          leafFor[string](),
	"bool":            leafFor[bool](),
	"int8":            leafFor[int8](),
	"int16":           leafFor[int16](),
	"int32":           leafFor[int32](),
	"int64":           leafFor[int64](),
	"uint8":           leafFor[uint8](),
	"uint16":          leafFor[uint16](),
	"uint32":          leafFor[uint32](),
	"uint64":          leafFor[uint64](),
	"float32":         leafFor[float32](),
	"float64":         leafFor[float64](),
	"xsd.Decimal":     leafFor[xsd.Decimal](),
	"xsd.Integer":     leafFor[xsd.Integer](),
	"xsd.Duration":    leafFor[xsd.Duration](),
	"xsd.DateTime":    leafFor[xsd.DateTime](),
	"xsd.Date":        leafFor[xsd.Date](),
	"xsd.Time":        leafFor[xsd.Time](),
	"xsd.PartialDate": leafFor[xsd.PartialDate](),
	"xsd.QName":       leafFor[xsd.QName](),
	"xsd.ScopedText":  leafFor[xsd.ScopedText](),
	"xsd.Any":         {new: bind.New[xsd.Any]},
	"xsd.Attr":        {new: bind.New[xsd.Attr]},
}
