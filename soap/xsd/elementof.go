package xsd

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// ElementOf describes an element that the schema does not declare globally, to read or write a T
// under any name. T is a type or an interface of the schema's package, or one that stands for a
// built-in type, such as string or [Decimal]. Any other T gives an error where the element is used.
func ElementOf[T any](s *Schema, name QName) Element[T] {
	goType := reflect.TypeFor[T]()
	key := adHocPrefix + goType.String() + " " + goType.PkgPath()
	if s != nil {
		model.Memo(s.Model(), key, func() *model.Field { return fieldForGoType(s.Model(), key, bind.New[T]) })
	}
	return Element[T]{Schema: s, Name: name, Type: key}
}

// adHocPrefix starts the Type of an element that no table has, such as one that [ElementOf] describes.
const adHocPrefix = "Go type "

func isAdHoc(f *model.Field) bool { return strings.HasPrefix(f.Field.Type, adHocPrefix) }

func adHocField(s *model.Schema, key string, name QName) (*model.Field, error) {
	f := model.Memo(s, key, func() *model.Field { return nil })
	if f == nil {
		goName, _, _ := strings.Cut(strings.TrimPrefix(key, adHocPrefix), " ")
		return nil, fmt.Errorf("the Go type %s stands for no type of this schema", goName)
	}
	if !xmlchar.IsNCName(name.Local) || name.Space == ns.XMLNS {
		return nil, fmt.Errorf("%.80q is not the name of an XML element", name)
	}
	return f.Renamed(name), nil
}

// fieldForGoType returns nil if the values that newValue makes are of no type that the schema has.
func fieldForGoType(s *model.Schema, key string, newValue func() bind.Ref) (f *model.Field) {
	value := newValue()
	goType := reflect.TypeOf(value)
	for t := range s.Types() {
		switch {
		case t.Interface != nil && t.Interface(value, nil) == nil:
			f = model.NewRootField(&bind.Field{Is: bind.Nillable}, t)
		case t.New != nil && reflect.TypeOf(t.New()) == goType,
			t.SimpleTable != nil && t.ID == goType.Elem().Name() && slotTakes(t.SimpleTable, value):
			f = model.NewExactField(QName{}, t)
		}
	}
	for _, builtin := range builtinGoTypes {
		if f == nil && reflect.TypeOf(builtin.new()) == goType {
			f = model.NewExactField(QName{}, s.Type("xs:"+builtin.name))
		}
	}
	if f != nil {
		f.Field.Type, f.New = key, newValue
	}
	return f
}

// slotTakes tells a generated simple type from another package's type of the same name.
func slotTakes(table *bind.Simple, value bind.Ref) (takes bool) {
	defer func() { takes = recover() == nil }() // a slot asserts the type of its argument
	table.Slot(value, 0)
	return true
}

// builtinGoTypes has the Go type of each built-in type, or of its nearest base. The first entry
// for a Go type is the one that it stands for.
var builtinGoTypes = []struct {
	name string
	new  func() bind.Ref
}{
	{"string", bind.New[string]}, {"boolean", bind.New[bool]}, {"float", bind.New[float32]}, {"double", bind.New[float64]},
	{"byte", bind.New[int8]}, {"short", bind.New[int16]}, {"int", bind.New[int32]}, {"long", bind.New[int64]},
	{"unsignedByte", bind.New[uint8]}, {"unsignedShort", bind.New[uint16]}, {"unsignedInt", bind.New[uint32]}, {"unsignedLong", bind.New[uint64]},
	{"integer", bind.New[Integer]}, {"decimal", bind.New[Decimal]}, {"duration", bind.New[Duration]},
	{"dateTime", bind.New[DateTime]}, {"date", bind.New[Date]}, {"time", bind.New[Time]},
	{"base64Binary", bind.New[[]byte]}, {"hexBinary", bind.New[[]byte]}, {"QName", bind.New[QName]}, {"anyType", bind.New[Any]},
}

// builtinFor returns a built-in type that can read the values of the simple type t.
func builtinFor(t *model.Type) (*model.Type, func() bind.Ref) {
	for at := t; at != nil && !at.Open; at = at.Base {
		for _, builtin := range builtinGoTypes {
			if at.Name == (QName{Space: ns.Schema, Local: builtin.name}) {
				return at, builtin.new
			}
		}
	}
	return t.Schema.Type("xs:string"), bind.New[string]
}
