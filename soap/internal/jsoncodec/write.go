package jsoncodec

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Marshal returns the JSON of an element. If nameType is true, that has a "$type".
func Marshal(o model.Occurrence, nameType bool) ([]byte, error) {
	w := writers.Get().(*writer)
	*w = writer{values: o.Type.Schema.Values, out: w.out[:0], path: w.path[:0]}
	if err := w.value(o, nameType); err != nil {
		return nil, w.path.locate(err) // the error keeps the path, so w is not used again
	}
	if cap(w.out) > largestKept {
		return w.out, nil
	}
	defer writers.Put(w)
	return bytes.Clone(w.out), nil
}

// largestKept is the size of the largest buffer that goes back to [writers].
const largestKept = 64 << 10

var writers = sync.Pool{New: func() any { return new(writer) }}

type writer struct {
	out    []byte
	values model.Values
	path   path
	spaces namespaceTally
}

func (w *writer) write(text string) { w.out = append(w.out, text...) }

func (w *writer) value(o model.Occurrence, nameType bool) error {
	switch t := o.Type; {
	case len(w.path) > model.MaxDepth:
		return model.ErrTooDeep
	case o.Value == nil || (o.Nil && (t.ComplexTable == nil || t.Has(bind.Array) || (!nameType && !t.HasAttrs()))):
		w.write("null")
		return nil
	case t.Has(bind.Array):
		return w.occurrences(t.Content[0], o.Value)
	case t.ComplexTable != nil:
		return w.object(o, nameType)
	case t.IsList():
		item := func(at int) bind.Ref { return t.Slot(o.Value, at) }
		return w.array(t.Item, item, func(value bind.Ref) error { return w.leaf(t.Item.Underlying(value)) })
	default:
		return w.leaf(t.Underlying(o.Value))
	}
}

func (w *writer) object(o model.Occurrence, nameType bool) error {
	w.write("{")
	if o.Nil {
		w.key(NilKey)
		w.write("true")
	}
	if nameType {
		w.key(typeKey)
		w.quote(o.Type.ID)
	}
	members := objectOf(o.Type, o.Value).members
	for i := range members {
		w.path.push(step{owner: o.Type.ID, key: members[i].key})
		if err := w.member(&members[i], o.Value); err != nil {
			return err
		}
		w.path.pop()
	}
	w.write("}")
	return nil
}

// quote takes text that needs no escaping, such as a Go name.
func (w *writer) quote(text string) { w.out = append(append(append(w.out, '"'), text...), '"') }

func (w *writer) key(key string) {
	if w.out[len(w.out)-1] != '{' {
		w.write(",")
	}
	w.quote(key)
	w.write(":")
}

func (w *writer) member(m *member, owner bind.Ref) error {
	held := m.At(owner, 0)
	if m.Repeated() && (held != nil || (m.goField != nil && !IsNilSlice(m.address(owner)))) {
		w.key(m.key)
		return w.occurrences(m.Field, owner)
	}
	if text, ok := held.(*string); ok && m.Kind == bind.Text && *text == "" && m.Has(bind.Optional) {
		return nil
	}
	o, err := m.Unpack(held)
	if err != nil || (m.Has(bind.Optional) && o.Value == nil && (held == nil || !o.Nil)) {
		return err
	}
	if t := o.Type; (t.IsList() || t.IsBinary()) && !m.Has(bind.Optional) && !m.CanBeNil() && IsNilSlice(held) {
		o.Value = nil // null cannot be taken for absent here
	}
	w.key(m.key)
	return w.value(o, m.Type.Interface != nil)
}

func (w *writer) occurrences(f *model.Field, owner bind.Ref) error {
	itemType := f.Type.Ready()
	if f.CanBeNil() {
		itemType = nil
	}
	return w.array(itemType, func(at int) bind.Ref { return f.At(owner, at) }, func(held bind.Ref) error {
		o, err := f.Unpack(held)
		if err != nil {
			return err
		}
		return w.value(o, f.Type.Interface != nil)
	})
}

// array takes the type of the items, or nil if they can be nil.
func (w *writer) array(t *model.Type, item func(at int) bind.Ref, write func(bind.Ref) error) error {
	if data := asBytes(t, item); data != nil {
		return w.leaf(new(data)) // a copy, so that other arrays allocate nothing
	}
	w.write("[")
	for at, value := 0, item(0); value != nil; at, value = at+1, item(at+1) {
		if at > 0 {
			w.write(",")
		}
		w.path.push(step{index: at})
		if err := write(value); err != nil {
			return err
		}
		w.path.pop()
	}
	w.write("]")
	return nil
}

// asBytes returns the items if they are uint8, since encoding/json writes a slice of those in base64.
func asBytes(t *model.Type, item func(at int) bind.Ref) (data []byte) {
	for t != nil && t.Simple != nil && item(len(data)) != nil {
		octet, ok := t.Underlying(item(len(data))).(*uint8)
		if !ok {
			return nil
		}
		data = append(data, *octet)
	}
	return data
}

// leaf writes the commonest values itself, and leaves the others to encoding/json.
func (w *writer) leaf(value bind.Ref) error {
	var number float64
	switch p := value.(type) {
	case *string:
		if needsNoEscape(*p) {
			w.quote(*p)
			return nil
		}
	case *bool:
		w.out = strconv.AppendBool(w.out, *p)
		return nil
	case *int32:
		w.out = strconv.AppendInt(w.out, int64(*p), 10)
		return nil
	case *int64:
		w.out = strconv.AppendInt(w.out, *p, 10)
		return nil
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
	if text, ok := w.values.Text(value); ok {
		if decimal, ok := value.(json.Marshaler); ok {
			digits, err := decimal.MarshalJSON()
			w.out = append(w.out, digits...)
			return err
		}
		w.quote(text)
		return nil
	}
	if err := w.spaces.add(w.values, value); err != nil {
		return err
	}
	buffer := bytes.NewBuffer(w.out)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false) // encoding/json does that afterwards, if its caller wants it
	err := encoder.Encode(value)
	w.out = bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
	return err
}

func needsNoEscape(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}
