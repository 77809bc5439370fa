package xsd

import (
	"bytes"
	"encoding/json"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// MarshalJSONAs writes a value of the type with the given ID. Generated methods call it.
//
//go:noinline
func (s *Schema) MarshalJSONAs(id string, value bind.Ref) ([]byte, error) {
	if err := refusePromoted(); err != nil {
		return nil, err
	}
	own := view{s, id}
	text, ownErr := own.writeJSON(value)
	if ownErr == nil {
		return text, nil
	}
	for _, extension := range extensionsOf(value) {
		if text, err := extension.writeJSON(value); err == nil {
			return text, own.checkReadsBack(text, extension, value)
		}
	}
	return nil, ownErr
}

// EncodeJSON writes the value as encoding/json would, and names its type if the element can have
// several. [Declaration.DecodeJSON] reads it back.
func (d *Document) EncodeJSON() ([]byte, error) {
	o, err := d.occurrence()
	if err != nil {
		return nil, err
	}
	w := newJSONWriter()
	return w.result(w.value(o, d.field.typ.iface != nil && !d.field.exact))
}

// jsonWriter gives what encoding/json gives for a generated struct, where that loses nothing.
type jsonWriter struct {
	bytes.Buffer
	leaves *json.Encoder
	path   jsonPath
	spaces namespaceTally
}

func newJSONWriter() *jsonWriter {
	w := new(jsonWriter)
	w.leaves = json.NewEncoder(&w.Buffer)
	w.leaves.SetEscapeHTML(false) // encoding/json does that afterwards, if its caller wants it
	return w
}

func (w *jsonWriter) result(err error) ([]byte, error) {
	if err != nil {
		return nil, w.path.locate(err)
	}
	return w.Bytes(), nil
}

func (w *jsonWriter) value(o occurrence, nameType bool) error {
	t := o.typ
	switch {
	case len(w.path) > maxDepth:
		return errTooDeep
	case o.value == nil || (o.isNil && (t.complexTable == nil || t.is(bind.Array))):
		w.WriteString("null")
		return nil
	case o.isNil && !nameType && len(t.attrs) == 0 && t.anyAttr == nil:
		w.WriteString("null")
		return nil
	case t.is(bind.Array):
		return w.occurrences(t.object(o.value).members[0].field, o.value)
	case t.complexTable != nil:
		return w.object(o, nameType)
	case t.isList():
		item := func(at int) bind.Ref { return t.slot(o.value, at) }
		return w.array(t.item, item, func(value bind.Ref) error { return w.leaf(t.item.underlying(value)) })
	}
	return w.leaf(t.underlying(o.value))
}

func (w *jsonWriter) object(o occurrence, nameType bool) error {
	w.WriteByte('{')
	if o.isNil {
		w.key(nilKey)
		w.WriteString("true")
	}
	if nameType {
		w.key(typeKey)
		w.WriteString(`"` + o.typ.complexTable.ID + `"`)
	}
	members := o.typ.object(o.value).members
	for i := range members {
		w.path.push(jsonStep{key: members[i].key})
		if err := w.member(&members[i], o.value); err != nil {
			return err
		}
		w.path.pop()
	}
	w.WriteByte('}')
	return nil
}

// key takes a Go name, which needs no escaping.
func (w *jsonWriter) key(key string) {
	if w.Bytes()[w.Len()-1] != '{' {
		w.WriteByte(',')
	}
	w.WriteString(`"` + key + `":`)
}

func (w *jsonWriter) member(m *member, owner bind.Ref) error {
	value := m.slot(owner, m.number, 0)
	if m.repeated() && (value != nil || (m.index != nil && !isNilSlice(m.address(owner)))) {
		w.key(m.key)
		return w.occurrences(m.field, owner)
	}
	o, err := m.jsonOccurrence(value)
	if text, ok := value.(*string); ok && m.Kind == bind.Text && *text == "" && m.is(bind.Optional) {
		return nil
	}
	if err != nil || (m.is(bind.Optional) && o.value == nil && !o.isNil) {
		return err
	}
	if !m.is(bind.Optional|bind.Nillable|bind.NilPointer) && o.typ.simple != nil && isNilSlice(value) {
		o.value = nil // null cannot be taken for absent here
	}
	w.key(m.key)
	return w.value(o, m.typ.iface != nil)
}

// jsonOccurrence looks inside what a slot gave. Unlike load, it takes a value that holds nothing.
func (f *field) jsonOccurrence(value bind.Ref) (o occurrence, err error) {
	o.typ = f.typ.ready()
	if _, nilItem := value.(bind.Nil); nilItem || value == nil {
		return o, nil
	}
	if o.value = value; f.wrapped(o.typ) {
		held, isNil := value.(nillable).slot(0)
		o.value, o.isNil = held, *isNil
	}
	if o.typ.iface != nil && o.value != nil {
		err = o.resolve()
	}
	return o, err
}

func (w *jsonWriter) occurrences(f *field, owner bind.Ref) error {
	item := func(at int) bind.Ref { return f.slot(owner, f.number, at) }
	itemType := f.typ.ready()
	if f.is(bind.NilPointer) {
		itemType = nil
	}
	return w.array(itemType, item, func(value bind.Ref) error {
		o, err := f.jsonOccurrence(value)
		if err != nil {
			return err
		}
		return w.value(o, f.typ.iface != nil)
	})
}

// array takes the type of the items, or nil if they are pointers.
func (w *jsonWriter) array(t *typeDef, item func(at int) bind.Ref, write func(bind.Ref) error) error {
	if data := asBytes(t, item); data != nil {
		return w.leaf(&data)
	}
	w.WriteByte('[')
	for at := 0; item(at) != nil; at++ {
		if at > 0 {
			w.WriteByte(',')
		}
		w.path.push(jsonStep{index: at})
		if err := write(item(at)); err != nil {
			return err
		}
		w.path.pop()
	}
	w.WriteByte(']')
	return nil
}

// asBytes gives the items if they are uint8, since encoding/json writes a slice of those in base64.
func asBytes(t *typeDef, item func(at int) bind.Ref) (data []byte) {
	for t != nil && t.simple != nil && item(len(data)) != nil {
		value := item(len(data))
		if _, wrapped := value.(nillable); wrapped {
			return nil
		}
		b, ok := t.underlying(value).(*uint8)
		if !ok {
			return nil
		}
		data = append(data, *b)
	}
	return data
}

func (w *jsonWriter) leaf(value bind.Ref) error {
	if err := w.spaces.addLeaf(value); err != nil {
		return err
	}
	var number float64
	switch p := value.(type) {
	case *float32:
		number = float64(*p)
	case *float64:
		number = *p
	case *[]byte:
		if *p == nil {
			value = ""
		}
	}
	if math.IsInf(number, 0) || math.IsNaN(number) {
		value = datatype.FormatFloat(number, 64)
	}
	if err := w.leaves.Encode(value); err != nil {
		return err
	}
	w.Truncate(w.Len() - len("\n"))
	return nil
}
