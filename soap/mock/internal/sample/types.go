package sample

import (
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// particle is an element or a wildcard, which has a field, or else a group.
type particle struct {
	field    *model.Field
	isChoice bool
	children []*particle
	min      int
	spare    int // how many more occurrences than min it can have
}

// catalog is what samples have needed to work out about the model of one schema.
type catalog struct {
	schema *model.Schema
	// derived has the named types below each, at any depth, in the order of the tables.
	derived  map[*model.Type][]*model.Type
	contents map[*model.Type]*particle
	// fallbacks are the values for names that suggest none.
	fallbacks map[*datatype.Type]string
	heights   heights
}

func newCatalog(schema *model.Schema) *catalog {
	c := &catalog{schema: schema, derived: map[*model.Type][]*model.Type{}, contents: map[*model.Type]*particle{}, fallbacks: map[*datatype.Type]string{}}
	c.heights = heights{catalog: c, ofType: map[*model.Type]int{}}
	for _, table := range schema.Tables.Complex {
		for at := table; table.Name != "" && at.Base != ""; {
			base := schema.Type(at.Base)
			if at = base.ComplexTable; at == nil {
				break
			}
			c.derived[base] = append(c.derived[base], schema.Type(table.ID))
		}
	}
	return c
}

// root returns nil if the schema does not declare the element.
func (c *catalog) root(d xsd.Declaration) *model.Field {
	if d.Type != "" {
		return c.schema.Part(d.Name, d.Type)
	}
	return c.schema.Element(d.Name)
}

// content returns the children that a type allows, or nil if it has none.
func (c *catalog) content(t *model.Type) *particle {
	p, known := c.contents[t]
	if !known && t.Ready().Layout != nil {
		p = newParticle(t.Particle(), labelled(t.Layout))
		c.contents[t] = p
	}
	return p
}

// labelled returns the fields that each label of a content model stands for, in order.
func labelled(layout *model.Layout) map[string][]*model.Field {
	fields, labels := map[string][]*model.Field{}, layout.Labels()
	for _, holder := range layout.Content {
		for _, f := range append(slices.Clip(holder.Members), holder) {
			if f.Kind == bind.Element || f.Kind == bind.AnyElement {
				label := labels[f.Term]
				fields[label] = append(fields[label], f)
			}
		}
	}
	return fields
}

// newParticle returns nil for a sequence that has nothing in it. Fields of one name can have their
// own fixed values, so each place takes the next of them.
func newParticle(from *contentmodel.Particle, fields map[string][]*model.Field) *particle {
	p := &particle{isChoice: from.Kind == contentmodel.Choice, min: from.Min, spare: from.Max - from.Min}
	if from.Max == contentmodel.Unbounded {
		p.spare = math.MaxInt
	}
	if left := fields[from.Term]; left != nil {
		p.field, fields[from.Term] = left[0], left[min(1, len(left)-1):]
	}
	for _, child := range from.Children {
		if converted := newParticle(child, fields); converted != nil {
			p.children = append(p.children, converted)
		} else if p.isChoice {
			p.children = append(p.children, &particle{min: child.Min})
		}
	}
	if p.field == nil && !p.isChoice && p.children == nil {
		return nil
	}
	return p
}

// valuesOf returns the rules for the text of an element or an attribute, or nil if it has none.
func valuesOf(t *model.Type) *datatype.Type {
	if text := t.Ready().TextType(); text != nil {
		return text.Ready().Simple
	}
	return nil
}
