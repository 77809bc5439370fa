package sample

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// typeInfo is what a sample needs to know of a type, with all that it inherits.
type typeInfo struct {
	id   string
	name xsd.QName // zero if it is anonymous
	is   bind.Flags
	// values is the type of its text, or nil if it has none.
	values     *datatype.Type
	attributes []*bind.Field
	// members are the elements and wildcards that content can name.
	members []*bind.Field
	content []*particle
	// polymorphic says that an xsi:type can name a type derived from it.
	polymorphic bool
	// fallback is the value for a name that suggests none, once it has been searched for.
	fallback *string
}

// particle is an element or a wildcard, which has a field, or else a group.
type particle struct {
	field    *bind.Field
	isChoice bool
	children []*particle
	min      int
}

// catalog reads the tables of one schema, each type when it is first needed.
type catalog struct {
	tables   *bind.Tables
	simple   map[string]*bind.Simple
	complex  map[string]*bind.Complex
	derived  map[string][]string // the named types below each, at any depth
	prepared map[string]*typeInfo
	heights  heights
}

func newCatalog(tables *bind.Tables) *catalog {
	c := &catalog{
		tables: tables, simple: map[string]*bind.Simple{}, complex: map[string]*bind.Complex{},
		derived: map[string][]string{}, prepared: map[string]*typeInfo{},
	}
	c.heights = heights{catalog: c, ofType: map[*typeInfo]int{}}
	for _, table := range tables.Simple {
		c.simple[table.ID] = table
	}
	for _, table := range tables.Complex {
		c.complex[table.ID] = table
	}
	for _, table := range tables.Complex {
		for base := c.complex[table.Base]; base != nil && table.Name != ""; base = c.complex[base.Base] {
			c.derived[base.ID] = append(c.derived[base.ID], table.ID)
		}
	}
	return c
}

// root gives nil if the schema does not declare the element.
func (c *catalog) root(d xsd.Declaration) *bind.Field {
	fields := c.tables.Elements
	if d.Type != "" {
		fields = c.tables.Parts
	}
	for i := range fields {
		if f := &fields[i]; nameOf(f) == d.Name && cmp.Or(d.Type, f.Type) == f.Type {
			return f
		}
	}
	return nil
}

func nameOf(f *bind.Field) xsd.QName { return xsd.QName{Space: f.Space, Local: f.Name} }

func (c *catalog) typeOf(id string) *typeInfo {
	if t := c.prepared[id]; t != nil {
		return t
	}
	t := &typeInfo{id: id}
	if table := c.complex[id]; table != nil {
		c.prepareComplex(t, table)
	} else if table := c.simple[id]; table != nil {
		t.name, t.values = xsd.QName{Space: table.Space, Local: table.Name}, c.valuesOf(table)
	} else {
		t.name = xsd.QName{Space: ns.Schema, Local: strings.TrimPrefix(id, "xs:")}
		t.values = datatype.Builtin(t.name.Local)
	}
	c.prepared[id] = t
	return t
}

func (c *catalog) valuesOf(table *bind.Simple) *datatype.Type {
	switch {
	case table.Item != "":
		return datatype.List(c.typeOf(table.Item).values)
	case table.Members == nil:
		return datatype.Restrict(c.typeOf(table.Base).values, datatype.Facets(table.Facets))
	}
	members := make([]*datatype.Type, len(table.Members))
	for i, id := range table.Members {
		members[i] = c.typeOf(id).values
	}
	return datatype.Union(members)
}

func (c *catalog) prepareComplex(t *typeInfo, table *bind.Complex) {
	t.name, t.is, t.polymorphic = xsd.QName{Space: table.Space, Local: table.Name}, table.Is, table.Interface != nil
	if c.complex[table.Base] != nil && table.Is&bind.Restriction == 0 {
		base := c.typeOf(table.Base)
		t.values = base.values
		t.attributes, t.members, t.content = slices.Clip(base.attributes), slices.Clip(base.members), slices.Clip(base.content)
	}
	c.addFields(t, table.Fields)
	own := c.implied(table)
	if table.Model != "" {
		own = stated(contentmodel.Parse(table.Model), labelled(t.members))
	}
	if own.field != nil || own.isChoice || len(own.children) > 0 {
		t.content = append(t.content, own)
	}
}

func (c *catalog) addFields(t *typeInfo, fields []bind.Field) {
	for i := range fields {
		switch f := &fields[i]; f.Kind {
		case bind.Attribute:
			t.attributes = append(t.attributes, f)
		case bind.Value:
			t.values = c.typeOf(f.Type).values
		case bind.Element, bind.AnyElement:
			t.members = append(t.members, f)
		case bind.Group:
			c.addFields(t, c.complex[f.Type].Fields)
		}
	}
}

// implied is the content that a table's fields stand for, where it states no model.
func (c *catalog) implied(table *bind.Complex) *particle {
	group := &particle{isChoice: table.Is&bind.Choice != 0, min: 1}
	for i := range table.Fields {
		f := &table.Fields[i]
		child := &particle{field: f, min: 1}
		if f.Kind == bind.Group {
			child = c.implied(c.complex[f.Type])
		} else if f.Kind != bind.Element && f.Kind != bind.AnyElement {
			continue
		}
		if f.Is&bind.Optional != 0 && !group.isChoice {
			child.min = 0
		}
		group.children = append(group.children, child)
	}
	return group
}

func stated(p *contentmodel.Particle, fields map[string]*bind.Field) *particle {
	converted := &particle{field: fields[p.Term], isChoice: p.Kind == contentmodel.Choice, min: p.Min}
	for _, child := range p.Children {
		converted.children = append(converted.children, stated(child, fields))
	}
	return converted
}

// labelled gives the first field of each term, by the word that stands for it in a model.
func labelled(members []*bind.Field) map[string]*bind.Field {
	type term struct {
		name       xsd.QName
		spaces     string
		processing bind.Flags
	}
	labels, seen, fields := contentmodel.Labels{}, map[term]bool{}, map[string]*bind.Field{}
	for _, f := range members {
		key := term{nameOf(f), strings.Join(append([]string{""}, f.Spaces...), " "), f.Is & (bind.Except | bind.Lax | bind.Skip)}
		if !seen[key] {
			seen[key], fields[labels.Add(f.Name)] = true, f
		}
	}
	return fields
}
