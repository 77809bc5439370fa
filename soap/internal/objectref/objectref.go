// Package objectref fills in the object references of .NET, where a schema declares them: an element
// that has only a z:Ref stands for the one with that z:Id.
package objectref

import (
	"cmp"
	"fmt"
	"maps"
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
	model.Child
	id string
}

type finder struct {
	targets    map[string]model.Occurrence
	references []reference
}

// Fill gives each reference below root the value of its target. After an error nothing has changed.
func Fill(root model.Occurrence) error {
	f := finder{targets: map[string]model.Occurrence{}}
	if err := f.find(model.Child{}, root, 0); err != nil {
		return err
	}
	for _, r := range f.references {
		target, found := f.targets[r.id]
		if !found {
			return fmt.Errorf("the element %s refers to the z:Id %.80q, which no typed element has", r.Field.Name, r.id)
		}
		if declared := r.Field.Type; target.Type != r.Type && (declared.Interface == nil || !target.Type.DerivesFrom(declared)) {
			return fmt.Errorf("the element %s refers to the z:Id %.80q, whose %s cannot stand for %s", r.Field.Name, r.id, target.Type.ID, declared.ID)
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
	into := r.Held
	if r.Field.Wrapped() {
		var isNil *bool
		into, isNil = r.Type.Schema.Values.Nillable(r.Held, 0)
		*isNil = false // .NET marks a reference as nil
	}
	if declared := r.Field.Type; declared.Interface != nil {
		declared.Interface(into, target.Value)
	} else {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(target.Value).Elem())
	}
}

// find notes the references and the targets at and below o, which is the value of a child. The root is the zero child.
func (f *finder) find(at model.Child, o model.Occurrence, depth int) error {
	switch {
	case o.Value == nil || o.Type.Layout == nil:
		return nil
	case depth > model.MaxDepth:
		return model.ErrTooDeep
	}
	attributes := maps.Collect(lexical.Attributes(o))
	if id := attributes[model.Name{Space: ns.Serialization, Local: "Ref"}]; id != "" && at.Field != nil {
		f.references = append(f.references, reference{o, at, id})
		return nil
	}
	if id := attributes[model.Name{Space: ns.Serialization, Local: "Id"}]; id != "" {
		if _, taken := f.targets[id]; taken {
			return fmt.Errorf("several elements have the z:Id %.80q; references can be filled in only once", id)
		}
		f.targets[id] = o
	}
	for _, child := range model.ChildrenOf(o.Value, o.Type.Content...) {
		if child.Field.Kind != bind.Element {
			continue
		}
		inner, err := child.Field.Unpack(child.Held)
		if err == nil {
			err = f.find(child, inner, depth+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
