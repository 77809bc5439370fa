package jsoncodec

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// occurrences reads an array into a repeated field of owner. The slice is that Go field, or nil.
func (r *reader) occurrences(f *model.Field, owner, slice bind.Ref) error {
	t := f.Type.Ready()
	return r.array(t, slice, func() bind.Ref { return f.Add(owner) }, func() error {
		switch isNull := r.peek() == 'n'; {
		case isNull && f.Has(bind.NilPointer):
			r.skip()
			f.At(owner, bind.AddNil)
			return nil
		case isNull && r.KnownKeys && !f.Wrapped():
			return errors.New("the item is null, but its element is not nillable")
		}
		if err := r.budget.Spend(2 * f.ItemSize); err != nil {
			return err
		}
		return r.occurrence(f, f.At(owner, bind.Add))
	})
}

// array calls read at each item of an array of values of type t. If base64 stands for the items,
// as encoding/json writes a slice of uint8, they go in slice or else where add makes room.
func (r *reader) array(t *model.Type, slice bind.Ref, add func() bind.Ref, read func() error) error {
	if r.peek() == '"' && t.Simple != nil && t.Simple.Builtin == "unsignedByte" {
		return r.octets(t, slice, add)
	}
	if r.peek() != '[' {
		return r.mismatch(slice, "an array")
	}
	r.enter()
	for index := 0; r.more(); index++ {
		r.path.push(step{index: index})
		if err := r.budget.SpendOnItem(index, max(t.Size, budget.Simple)); err != nil {
			return err
		}
		if err := read(); err != nil {
			return err
		}
		r.path.pop()
	}
	return nil
}

func (r *reader) octets(t *model.Type, slice bind.Ref, add func() bind.Ref) error {
	var data []byte
	text := r.skip()
	if err := r.budget.Spend(len(text)); err != nil {
		return err
	}
	if json.Unmarshal(text, &data) != nil {
		return newMismatch(text, r.at, slice, "an array")
	}
	if held := reflect.Indirect(reflect.ValueOf(slice)); held.Kind() == reflect.Slice && held.Type().Elem().Kind() == reflect.Uint8 {
		held.SetBytes(data)
		return nil
	}
	for index, octet := range data {
		if err := r.budget.SpendOnItem(index, budget.Simple); err != nil {
			return err
		}
		into, ok := t.Underlying(add()).(*uint8)
		if !ok {
			return newMismatch(text, r.at, slice, "an array")
		}
		*into = octet
	}
	return nil
}

// isNil reports whether the value at hand stands for a nil element.
func (r *reader) isNil(f *model.Field) (bool, error) {
	mark := r.marked(NilKey)
	if mark == nil || f.Type.Open {
		return r.peek() == 'n', nil
	}
	if string(mark) != "true" || !f.Has(bind.Nillable) {
		return false, fmt.Errorf("%q can only be true, and only for a nillable element that has attributes or a type; otherwise write null", NilKey)
	}
	return true, nil
}

// occurrence reads into what the field's slot has returned.
func (r *reader) occurrence(f *model.Field, into bind.Ref) error {
	isNil, err := r.isNil(f)
	if err != nil {
		return err
	}
	isNull := r.peek() == 'n'
	if f.Wrapped() {
		values := f.Type.Schema.Values
		value, mark := values.Nillable(into, 0)
		if isNull {
			values.Nillable(into, bind.Drop)
		} else if value == nil {
			value, _ = values.Nillable(into, bind.Add)
		}
		into, *mark = value, isNil
	}
	if isNull {
		r.skip()
		return nil
	}
	return r.typed(f, into)
}

// typed reads a value, and first finds its type if it goes in an interface.
func (r *reader) typed(f *model.Field, into bind.Ref) error {
	declared := f.Type
	if declared.Interface == nil || f.Exact {
		return r.value(f, declared, into)
	}
	named := r.marked(typeKey)
	if held := declared.Interface(into, nil); named == nil && !r.KnownKeys && !bind.Absent(held) {
		// As in encoding/json, the caller has chosen the type.
		if o, err := (model.Occurrence{Value: held, Type: declared}).Concrete(); err == nil {
			return r.value(f, o.Type, held)
		}
		return json.Unmarshal(r.skip(), held)
	}
	t := declared
	switch {
	case named != nil:
		if t = declared.Schema.Type(unquote(named)); t == nil || !takes(f, t) {
			return &Error{Err: fmt.Errorf("the %q %.80s cannot stand for %s; %s", typeKey, named, declared.ID, choices(unquote(named), typeIDs(f))), key: new(typeKey)}
		}
	case declared.Has(bind.Abstract) && r.peek() == '{':
		return &Error{Err: fmt.Errorf("%s is abstract, so the object needs a %q; %s", declared.ID, typeKey, choices("", typeIDs(f))), key: new(typeKey)}
	}
	if err := r.budget.Spend(t.Size); err != nil {
		return err
	}
	if named == nil {
		return r.object(f, t, declared.Interface(into, t.New()), true) // an unknown key is probably that of a derived type
	}
	return r.value(f, t, declared.Interface(into, t.New()))
}

func takes(f *model.Field, t *model.Type) bool {
	return t == f.Type || (t.ComplexTable != nil && f.IsAlternative(t)) || (t.ComplexTable != nil && t.Name.Local != "" && t.Ready().Substitutes(f.Type, f))
}

func typeIDs(f *model.Field) (ids []string) {
	for t := range f.Type.Schema.Types() {
		if !t.Has(bind.Abstract) && takes(f, t) {
			ids = append(ids, t.ID)
		}
	}
	slices.Sort(ids)
	return ids
}
