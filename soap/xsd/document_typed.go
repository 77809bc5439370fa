package xsd

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// ElementOf describes an element that the schema does not declare globally, to read or write a T
// under any name. T is a type or an interface of the schema's package, or one that stands for a
// built-in type, such as string or [Decimal]. Any other T gives an error where the element is used.
func ElementOf[T any](s *Schema, name QName) Element[T] {
	goType := reflect.TypeFor[T]()
	key := adHocPrefix + goType.String() + " " + goType.PkgPath()
	if s != nil {
		memoized(s, key, func() *field { return s.fieldForGoType(key, bind.New[T]) })
	}
	return Element[T]{Schema: s, Name: name, Type: key}
}

// DecodeAs is like [Schema.Decode] for a document whose root must be the given element, which
// need not be a global one. [Unwrap] gives the value.
func DecodeAs[T any](element Element[T], document []byte, mode Mode) (*Document, error) {
	return Declaration(element).decode(document, mode)
}

func (d Declaration) decode(document []byte, mode Mode) (*Document, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	decoder := Decoder{Mode: mode, standalone: true}
	if err := decoder.Open(document, ""); err != nil {
		return nil, err
	}
	return decoder.whole(d.Schema, f)
}

// Typed reads raw XML as the type that its xsi:type names or, if it has none, as the global
// element of its name. It does so leniently. Use a type switch on the document's Value, in which
// a simple value has the Go type of its built-in base, such as *string or *int32.
func (s *Schema) Typed(raw *Any) (*Document, error) {
	if raw == nil {
		return nil, errNoElement
	}
	if raw.Type == (QName{}) {
		if s.link().elements[raw.Name] == nil {
			return nil, fmt.Errorf("the element %s has no xsi:type, and the schema does not declare it; name its type with xsd.ElementOf", raw.Name)
		}
		return Declaration{Schema: s, Name: raw.Name}.Convert(raw.Document())
	}
	t := s.typeByName(raw.Type)
	if t == nil {
		return nil, fmt.Errorf("the schema has no type %s", raw.Type)
	}
	named := *raw
	named.Name = cmp.Or(raw.Name, QName{Local: "value"})
	f := exactField(named.Name, t)
	if t.simple != nil && !t.open {
		f.typ, f.New = builtinFor(t)
		named.Type = QName{}
	}
	document, err := named.Document().reread(s, f, 0)
	f.Type = adHocPrefix // from here on, since the deviations of this reading are not hidden
	return document, err
}

// adHocPrefix starts the Type of an element that no table has.
const adHocPrefix = "Go type "

func (f *field) isAdHoc() bool { return strings.HasPrefix(f.Type, adHocPrefix) }

// exactField is a root that holds a value of t, and of no type derived from it.
func exactField(name QName, t *typeDef) *field {
	f := rootField(bind.Field{Space: name.Space, Name: name.Local, Is: bind.Nillable}, t)
	if t.complexTable != nil {
		f.exact = true
		f.Is |= bind.BlockExtension | bind.BlockRestriction
	}
	return f
}

func (s *Schema) adHocField(key string, name QName) (*field, error) {
	known, _ := s.memo.Load(key)
	f, _ := known.(*field)
	if f == nil {
		goName, _, _ := strings.Cut(strings.TrimPrefix(key, adHocPrefix), " ")
		return nil, fmt.Errorf("the Go type %s stands for no type of this schema", goName)
	}
	if !xmlchar.IsNCName(name.Local) || name.Space == ns.XMLNS {
		return nil, fmt.Errorf("%.80q is not the name of an XML element", name)
	}
	named := *f
	named.Space, named.Name = name.Space, name.Local
	return &named, nil
}

// fieldForGoType gives nil if the values that newValue makes are of no type that the schema has.
func (s *Schema) fieldForGoType(key string, newValue func() bind.Ref) (f *field) {
	value := newValue()
	for _, t := range s.link().byID {
		switch table := t.complexTable; {
		case table == nil || table.New == nil:
		case table.Interface != nil && table.Interface(value, nil) == nil:
			f = rootField(bind.Field{Is: bind.Nillable}, t)
		case reflect.TypeOf(table.New()) == reflect.TypeOf(value):
			f = exactField(QName{}, t)
		}
	}
	if t := s.byID[reflect.TypeOf(value).Elem().Name()]; t != nil && t.simpleTable != nil && slotTakes(t.simpleTable, value) {
		f = exactField(QName{}, t)
	}
	for _, builtin := range builtinGoTypes {
		if f == nil && reflect.TypeOf(builtin.new()) == reflect.TypeOf(value) {
			f = exactField(QName{}, builtinTypes()["xs:"+builtin.name])
		}
	}
	if f != nil {
		f.Type, f.New = key, newValue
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

// builtinFor gives a built-in type that can read the values of the simple type t.
func builtinFor(t *typeDef) (*typeDef, func() bind.Ref) {
	for at := t; at != nil && !at.open; at = at.base {
		for _, builtin := range builtinGoTypes {
			if at.name == (QName{Space: ns.Schema, Local: builtin.name}) {
				return at, builtin.new
			}
		}
	}
	return builtinTypes()["xs:string"], bind.New[string]
}

// memoized gives what build gave when the schema first saw the key.
func memoized[K comparable, V any](s *Schema, key K, build func() V) V {
	value, known := s.memo.Load(key)
	if !known {
		value, _ = s.memo.LoadOrStore(key, build())
	}
	return value.(V)
}
