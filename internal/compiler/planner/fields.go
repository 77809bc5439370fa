package planner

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

// fieldInfo is a field of any kind.
type fieldInfo struct {
	shape.Field
	kind      bind.Kind
	attribute *schema.Attribute
	typ       *typeInfo // nil for a wildcard, text or a group
	item      *itemInfo

	name, getter string
	// stored says that a field of the base holds the attributes for this wildcard.
	stored bool
	// indirect says that a required value is held by pointer.
	indirect bool
}

func (f *fieldInfo) xmlName() schema.Name { return f.component().Name }

func (f *fieldInfo) component() schema.Component {
	switch {
	case f.Element != nil:
		return f.Element.Component
	case f.attribute != nil:
		return f.attribute.Component
	}
	return schema.Component{}
}

func (f *fieldInfo) constraint() *schema.Constraint {
	switch {
	case f.Element != nil:
		return f.Element.Constraint
	case f.attribute != nil:
		return f.attribute.Constraint
	}
	return nil
}

// allFields gives a type's own fields, and the members of its groups.
func (t *typeInfo) allFields() []*fieldInfo {
	all := slices.Clip(t.fields)
	for _, f := range t.fields {
		if f.item != nil {
			all = append(all, f.item.fields...)
		}
	}
	return all
}

func (p *planner) surveyFields(t *typeInfo) {
	if !t.Complex {
		return
	}
	if t.ArrayItem != nil {
		items := shape.Field{Leaf: shape.Leaf{Element: encodedAccessor(t.ArrayItem)}, Optional: true, Repeated: true}
		t.fields = []*fieldInfo{p.contentField(t, &items)}
		return
	}
	base := t.embedded()
	if base != nil {
		t.inherited = slices.Concat(base.inherited, base.content.Fields)
	}
	if t.Value == nil {
		t.content = shape.Of(t.Type, t.inherited, func(yield func(*schema.Particle) bool) { t.extensions(yield) })
	} else if base == nil || base.Value == nil {
		t.fields = append(t.fields, &fieldInfo{kind: bind.Value, typ: p.info(t.Value)})
	}
	for _, f := range t.content.Fields {
		t.fields = append(t.fields, p.contentField(t, f))
	}
	for _, a := range t.Attributes {
		t.fields = append(t.fields, &fieldInfo{Field: shape.Field{Optional: !a.Required}, kind: bind.Attribute, attribute: a, typ: p.info(a.Type)})
	}
	if t.AnyAttribute != nil && (base == nil || !reflect.DeepEqual(t.AnyAttribute, base.AnyAttribute)) {
		wildcard := shape.Field{Leaf: shape.Leaf{Wildcard: t.AnyAttribute}, Optional: true, Repeated: true}
		t.fields = append(t.fields, &fieldInfo{Field: wildcard, kind: bind.AnyAttribute, stored: base != nil && base.AnyAttribute != nil})
	}
}

// extensions yields the content that each type derived from t adds to it.
func (t *typeInfo) extensions(yield func(*schema.Particle) bool) bool {
	for _, derived := range t.derived {
		if derived.embedded() != nil && (!yield(derived.Content) || !derived.extensions(yield)) {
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

func (p *planner) contentField(owner *typeInfo, from *shape.Field) *fieldInfo {
	f := &fieldInfo{Field: *from}
	switch {
	case f.Element != nil:
		f.typ = p.info(f.Element.Type)
	case f.Wildcard != nil:
		f.kind = bind.AnyElement
	case f.Text:
		f.kind = bind.Text
	default:
		f.kind, f.item = bind.Group, p.item(owner, f)
	}
	return f
}

// item gives one struct to all uses of a named group or a substitution group.
func (p *planner) item(owner *typeInfo, f *fieldInfo) *itemInfo {
	var key strings.Builder
	if f.Group.Origin != (shape.Origin{}) {
		fmt.Fprint(&key, f.Group.Origin, f.Group.Choice)
		for _, m := range f.Group.Members {
			at := cmp.Or(m.Element, &schema.Element{}).Position
			fmt.Fprintf(&key, "|%p %d %v %t %t %t", at.Document, at.Offset, m.Wildcard, m.Optional, m.Repeated, m.SameBranch)
		}
	}
	if known := p.shared[key.String()]; known != nil && key.Len() > 0 {
		return known
	}
	item := &itemInfo{Group: f.Group, owner: owner, field: f}
	for _, member := range f.Group.Members {
		item.fields = append(item.fields, p.contentField(owner, member))
	}
	p.shared[key.String()], p.items = item, append(p.items, item)
	return item
}
