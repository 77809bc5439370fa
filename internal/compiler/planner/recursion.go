package planner

import "github.com/wsdlc/wsdlc/soap/xsd/bind"

// maxInlineFields stops structs that hold each other by value from growing past what Go can compile.
const maxInlineFields = 2048

// byValue reports whether a field would hold a struct in place.
func (f *fieldInfo) byValue() bool {
	return f.kind == bind.Element && !f.Optional && !f.Repeated && !f.Element.Nillable &&
		f.typ.isStruct() && !f.typ.polymorphic && f.typ.ArrayItem == nil
}

// containment finds the structs that contain each other, by Tarjan's method.
type containment struct {
	order, component map[*typeInfo]int
	size             map[*typeInfo]int
	stack            []*typeInfo
}

// breakRecursion puts a pointer in every field on a cycle, so that the choice depends on no order.
func (p *planner) breakRecursion() {
	c := containment{order: map[*typeInfo]int{}, component: map[*typeInfo]int{}, size: map[*typeInfo]int{}}
	for _, t := range p.types {
		if c.order[t] == 0 {
			c.visit(t)
		}
	}
	for _, t := range p.types {
		c.measure(t)
	}
}

func (t *typeInfo) contained() (types []*typeInfo) {
	if base := t.embedded(); base != nil {
		types = append(types, base)
	}
	for _, f := range t.fields {
		if f.byValue() {
			types = append(types, f.typ)
		}
	}
	return types
}

func (c *containment) visit(t *typeInfo) (lowest int) {
	lowest = len(c.order) + 1
	c.order[t], c.stack = lowest, append(c.stack, t)
	for _, inner := range t.contained() {
		if c.order[inner] == 0 {
			lowest = min(lowest, c.visit(inner))
		} else if c.component[inner] == 0 {
			lowest = min(lowest, c.order[inner])
		}
	}
	for lowest == c.order[t] && c.component[t] == 0 {
		last := len(c.stack) - 1
		c.component[c.stack[last]], c.stack = lowest, c.stack[:last]
	}
	return lowest
}

func (c *containment) measure(t *typeInfo) int {
	if size, known := c.size[t]; known {
		return size
	}
	size := len(t.fields)
	if base := t.embedded(); base != nil {
		size += c.measure(base)
	}
	for _, f := range t.fields {
		if !f.byValue() {
			continue
		}
		if f.indirect = c.component[f.typ] == c.component[t] || c.measure(f.typ) > maxInlineFields; !f.indirect {
			size += c.size[f.typ]
		}
	}
	c.size[t] = size
	return size
}
