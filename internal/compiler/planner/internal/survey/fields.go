package survey

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/shape"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Field is a field of any kind.
type Field struct {
	shape.Field
	Kind      bind.Kind
	Attribute *schema.Attribute
	// Type is nil for a wildcard, text or a group. Item is set only for a group.
	Type *Type
	Item *Item
	// Open is set for the wildcard of a type's open content.
	Open *schema.OpenContent
	// InBase says that a field of the base holds what this wildcard admits.
	InBase bool
}

// Item is the struct for the items of a repeated group.
type Item struct {
	*shape.Group
	Fields []*Field
	// Owner is the first type to use it, and Holder the field where it does.
	Owner  *Type
	Holder *Field
}

// Component gives the field's element or attribute, or else the zero value.
func (f *Field) Component() schema.Component {
	switch {
	case f.Element != nil:
		return f.Element.Component
	case f.Attribute != nil:
		return f.Attribute.Component
	}
	return schema.Component{}
}

// Constraint gives the field's default or fixed value, or nil.
func (f *Field) Constraint() *schema.Constraint {
	switch {
	case f.Element != nil:
		return f.Element.Constraint
	case f.Attribute != nil:
		return f.Attribute.Constraint
	}
	return nil
}

func (s *surveyor) addFields(t *Type) {
	if !t.Complex {
		return
	}
	if t.ArrayItem != nil {
		items := shape.Field{Leaf: shape.Leaf{Element: encodedAccessor(t.ArrayItem)}, Optional: true, Repeated: true}
		t.Fields = []*Field{s.contentField(t, &items)}
		return
	}
	base := t.Embedded()
	if base != nil {
		t.content = base.content
	}
	if t.Value == nil {
		own := shape.Of(t.Type, t.content, func(yield func(*schema.Particle) bool) { t.extensions(yield) }, s.Schemas.XSD11)
		t.content, t.Model = slices.Concat(t.content, own.Fields), own.Model
		for _, f := range own.Fields {
			t.Fields = append(t.Fields, s.contentField(t, f))
		}
		if open := t.OpenContent; open != nil && (base == nil || !reflect.DeepEqual(open, base.OpenContent)) {
			t.Fields = append(t.Fields, &Field{Field: anyNumberOf(open.Wildcard), Kind: bind.AnyElement, Open: open, InBase: base != nil && base.OpenContent != nil})
		}
	} else if base == nil || base.Value == nil {
		t.Fields = append(t.Fields, &Field{Kind: bind.Value, Type: s.addType(t.Value)})
	}
	for _, a := range t.Attributes {
		t.Fields = append(t.Fields, &Field{Field: shape.Field{Optional: !a.Required}, Kind: bind.Attribute, Attribute: a, Type: s.addType(a.Type)})
	}
	if t.AnyAttribute != nil && (base == nil || !reflect.DeepEqual(t.AnyAttribute, base.AnyAttribute)) {
		t.Fields = append(t.Fields, &Field{Field: anyNumberOf(t.AnyAttribute), Kind: bind.AnyAttribute, InBase: base != nil && base.AnyAttribute != nil})
	}
}

func anyNumberOf(w *schema.Wildcard) shape.Field {
	return shape.Field{Leaf: shape.Leaf{Wildcard: w}, Optional: true, Repeated: true}
}

// extensions yields the content that each type derived from t adds to it.
func (t *Type) extensions(yield func(*schema.Particle) bool) bool {
	for _, derived := range t.Derived {
		if derived.Embedded() != nil && (!yield(derived.Content) || !derived.extensions(yield)) {
			return false
		}
	}
	return true
}

// encodedAccessor lets a value of SOAP encoding be nil, unless it is one that toolkits hold as a primitive.
func encodedAccessor(e *schema.Element) *schema.Element {
	accessor := *e
	primitives := []string{"boolean", "byte", "short", "int", "long", "float", "double", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong"}
	accessor.Nillable = !e.Type.Builtin || !slices.Contains(primitives, e.Type.Name.Local)
	return &accessor
}

func (s *surveyor) contentField(owner *Type, from *shape.Field) *Field {
	f := &Field{Field: *from}
	switch {
	case f.Element != nil:
		f.Type = s.addType(f.Element.Type)
	case f.Wildcard != nil:
		f.Kind = bind.AnyElement
	case f.Text:
		f.Kind = bind.Text
	default:
		f.Kind, f.Item = bind.Group, s.addItem(owner, f)
	}
	return f
}

// addItem gives one struct to all uses of a named group or a substitution group.
func (s *surveyor) addItem(owner *Type, f *Field) *Item {
	var key strings.Builder
	if f.Group.Origin != (shape.Origin{}) {
		fmt.Fprint(&key, f.Group.Origin, f.Group.Choice)
		for _, m := range f.Group.Members {
			at := cmp.Or(m.Element, &schema.Element{}).Position
			fmt.Fprintf(&key, "|%p %d %v %t %t %t", at.Document, at.Offset, m.Wildcard, m.Optional, m.Repeated, m.SameBranch)
		}
	}
	if known := s.namedGroups[key.String()]; known != nil && key.Len() > 0 {
		return known
	}
	item := &Item{Group: f.Group, Owner: owner, Holder: f}
	for _, member := range f.Group.Members {
		item.Fields = append(item.Fields, s.contentField(owner, member))
	}
	s.namedGroups[key.String()] = item
	s.Items = append(s.Items, item)
	return item
}
