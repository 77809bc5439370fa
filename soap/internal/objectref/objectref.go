// Package objectref fills in the object references of .NET, where a schema declares them: an element
// that has only a z:Ref stands for the one with that z:Id.
package objectref

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// reference is an element that has a z:Ref.
type reference struct {
	model.Occurrence
	id    string
	field *model.Field
	held  bind.Ref // what the field's slot returned
}

type finder struct {
	targets    map[string]model.Occurrence
	references []reference
}

// Fill gives each reference below root the value of its target. After an error nothing has changed.
func Fill(root model.Occurrence) error {
	f := finder{targets: map[string]model.Occurrence{}}
	if err := f.element(nil, nil, root, 0); err != nil {
		return err
	}
	for _, r := range f.references {
		target, found := f.targets[r.id]
		if !found {
			return fmt.Errorf("the element %s refers to the z:Id %.80q, which no typed element has", r.field.Name, r.id)
		}
		if declared := r.field.Type; target.Type != r.Type && (declared.Interface == nil || !target.Type.DerivesFrom(declared)) {
			return fmt.Errorf("the element %s refers to the z:Id %.80q, whose %s cannot stand for %s", r.field.Name, r.id, target.Type.ID, declared.ID)
		}
	}
	// A struct that lies inside another is smaller, and must be filled before that one is copied.
	slices.SortStableFunc(f.references, func(a, b reference) int { return cmp.Compare(a.Type.Size, b.Type.Size) })
	for _, r := range f.references {
		r.fill(f.targets[r.id])
	}
	return nil
}

func (r reference) fill(target model.Occurrence) {
	into := r.held
	if r.field.Wrapped() {
		var isNil *bool
		into, isNil = r.Type.Schema.Values.Nillable(r.held, 0)
		*isNil = false // .NET marks a reference as nil
	}
	if declared := r.field.Type; declared.Interface != nil {
		declared.Interface(into, target.Value)
	} else {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(target.Value).Elem())
	}
}

func (f *finder) element(field *model.Field, held bind.Ref, o model.Occurrence, depth int) error {
	switch {
	case o.Value == nil || o.Type.Layout == nil:
		return nil
	case depth > model.MaxDepth:
		return model.ErrTooDeep
	}
	if id := attribute(o, "Ref"); id != "" && field != nil {
		f.references = append(f.references, reference{o, id, field, held})
		return nil
	}
	if id := attribute(o, "Id"); id != "" {
		if _, taken := f.targets[id]; taken {
			return fmt.Errorf("several elements have the z:Id %.80q; references can be filled in only once", id)
		}
		f.targets[id] = o
	}
	return f.children(o.Type.Content, o.Value, depth+1)
}

func (f *finder) children(fields []*model.Field, owner bind.Ref, depth int) error {
	for _, field := range fields {
		for _, held := range field.All(owner) {
			var err error
			switch field.Kind {
			case bind.Group:
				err = f.children(field.Members, held, depth)
			case bind.Element:
				var o model.Occurrence
				if o, err = field.Unpack(held); err == nil {
					err = f.element(field, held, o, depth)
				}
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// attribute returns the text of z:Id or z:Ref, or "".
func attribute(o model.Occurrence, local string) string {
	if f := o.Type.Attribute(ns.Serialization, []byte(local)); f != nil && f.At(o.Value, 0) != nil {
		text, _ := lexical.Format(f.Type.Ready(), f.At(o.Value, 0), nil) // it is a name
		return text
	}
	for attr := range o.Type.OpenAttrs(o.Value) {
		if attr.Name == (model.Name{Space: ns.Serialization, Local: local}) {
			return attr.Value
		}
	}
	return ""
}
