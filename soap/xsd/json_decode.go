package xsd

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/jsontree"
)

// UnmarshalJSONAs reads into a value of the type with the given ID. Generated methods call it.
// As encoding/json does, it passes over an unknown key, and leaves a field that has no key as it is.
//
//go:noinline
func (s *Schema) UnmarshalJSONAs(text []byte, id string, into bind.Ref) error {
	if err := cmp.Or(refusePromoted(), checkReceiver(into, id)); err != nil {
		return err
	}
	tree, err := jsontree.Parse(text)
	if err != nil {
		return err
	}
	return view{s, id}.readerOf(tree, into).readJSON(tree, into, false)
}

// DecodeJSON reads the value of the element from the JSON that [Document.EncodeJSON] or
// encoding/json writes. It refuses a key that the type does not have. It does not validate.
func (d Declaration) DecodeJSON(text []byte) (*Document, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	tree, err := jsontree.ParseFile(text)
	if err != nil {
		return nil, err
	}
	r, t := jsonReader{strict: true}, f.typ.ready()
	document := &Document{schema: d.Schema, name: d.Name, field: f}
	if document.isNil, err = nilMarked(tree, f); err != nil {
		return nil, err
	}
	if tree.IsNull() {
		_, err = document.occurrence()
	} else {
		document.value = f.newValue(t)
		err = r.typed(tree, f, document.value)
	}
	if err != nil {
		return nil, r.path.locate(err)
	}
	if raw, ok := document.value.(*Any); ok && d.Name == (QName{}) {
		document.name = raw.Name
	} else if t.iface != nil && document.value != nil {
		document.value = t.iface(document.value, nil)
	}
	return document, nil
}

type jsonReader struct {
	strict bool // a key that is unknown or repeated is an error
	path   jsonPath
}

func (r *jsonReader) value(v *jsontree.Value, t *typeDef, into bind.Ref) error {
	switch {
	case v.IsNull():
		setNil(into)
		return nil
	case t.is(bind.Array):
		makeEmpty(into)
		return r.occurrences(v, t.object(into).members[0].field, into)
	case t.complexTable != nil:
		return r.object(v, t, into, r.strict)
	case t.isList():
		makeEmpty(into)
		return r.items(v, t.item, func(item *jsontree.Value) error { return r.value(item, t.item, t.slot(into, bind.Add)) })
	}
	return r.leaf(v, t.underlying(into))
}

// setNil does what null does in encoding/json: nothing, to a value that cannot be nil.
func setNil(value bind.Ref) {
	held := reflect.Indirect(reflect.ValueOf(value))
	if kind := held.Kind(); kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Interface {
		held.SetZero()
	}
}

func (r *jsonReader) object(v *jsontree.Value, t *typeDef, owner bind.Ref, strict bool) error {
	if !v.IsObject() {
		return mismatch(v, "an object")
	}
	o, seen := t.object(owner), map[*member]bool{}
	for i := range v.Children {
		child := &v.Children[i]
		m := o.find(child.Key)
		switch {
		case child.Key == typeKey:
			if id, _ := child.AsString(); id != t.complexTable.ID {
				return fmt.Errorf("the %q is %.80s, but only a %s fits here", typeKey, child.Text, t.complexTable.ID)
			}
		case m == nil && strict && child.Key != nilKey:
			return o.unknownKey(child.Key, t)
		case m == nil:
		case r.strict && seen[m]:
			return fmt.Errorf("the key %q is given twice", m.key)
		default:
			seen[m] = true
			r.path.push(jsonStep{key: m.key})
			if err := r.member(child, m, owner); err != nil {
				return err
			}
			r.path.pop()
		}
	}
	return nil
}

func (o *object) unknownKey(key string, t *typeDef) error {
	var keys []string
	for _, m := range o.members {
		if keys = append(keys, m.key); m.Name == key {
			return fmt.Errorf("%s has no key %.80q; did you mean %s?", t.complexTable.ID, key, m.key)
		}
	}
	advice := choices(key, keys)
	if t.iface != nil {
		advice += fmt.Sprintf("; a derived type is named by %q", typeKey)
	}
	return fmt.Errorf("%s has no key %.80q; %s", t.complexTable.ID, key, advice)
}

// choices gives the name that was probably meant, or else some that would do.
func choices(given string, names []string) string {
	const shown = 12
	if hint := suggest.Hint(given, names); hint != "" {
		return hint
	}
	switch {
	case len(names) == 0:
		return "there is none to choose from"
	case len(names) > shown:
		names = append(names[:shown:shown], "…")
	}
	return "choose from " + strings.Join(names, ", ")
}

func (r *jsonReader) member(v *jsontree.Value, m *member, owner bind.Ref) error {
	switch {
	case v.IsNull() && (m.repeated() || !m.wrapped(m.typ.ready())):
		setNil(m.address(owner))
		return nil
	case m.repeated():
		makeEmpty(m.address(owner))
		return r.occurrences(v, m.field, owner)
	}
	into := m.slot(owner, m.number, 0)
	if into == nil {
		into = m.slot(owner, m.number, bind.Add)
	}
	return r.occurrence(v, m.field, into)
}

func (r *jsonReader) occurrences(v *jsontree.Value, f *field, owner bind.Ref) error {
	return r.items(v, f.typ.ready(), func(item *jsontree.Value) error {
		switch {
		case item.IsNull() && f.is(bind.NilPointer):
			f.slot(owner, f.number, bind.AddNil)
			return nil
		case item.IsNull() && r.strict && !f.wrapped(f.typ):
			return errors.New("the item is null, but its element is not nillable")
		}
		return r.occurrence(item, f, f.slot(owner, f.number, bind.Add))
	})
}

// occurrence reads into what a slot gave.
func (r *jsonReader) occurrence(v *jsontree.Value, f *field, into bind.Ref) error {
	isNil, err := nilMarked(v, f)
	if err != nil {
		return err
	}
	if f.wrapped(f.typ.ready()) {
		wrapper := into.(nillable)
		value, mark := wrapper.slot(0)
		if v.IsNull() {
			wrapper.slot(bind.Drop)
		} else if value == nil {
			value, _ = wrapper.slot(bind.Add)
		}
		into, *mark = value, isNil
	}
	if v.IsNull() {
		return nil
	}
	return r.typed(v, f, into)
}
