package storage

import (
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// maxInlineFields stops structs that hold each other by value from growing past what Go can compile.
const maxInlineFields = 2048

// containment finds the structs that contain each other, by Tarjan's method.
type containment struct {
	*Storage
	order, component map[*survey.Type]int
	size             map[*survey.Type]int
	stack            []*survey.Type
}

// breakRecursion puts a pointer in every field on a cycle, so that the choice depends on no order.
func (s *Storage) breakRecursion(types []*survey.Type) {
	c := containment{Storage: s, order: map[*survey.Type]int{}, component: map[*survey.Type]int{}, size: map[*survey.Type]int{}}
	for _, t := range types {
		if c.order[t] == 0 {
			c.visit(t)
		}
	}
	for _, t := range types {
		c.measure(t)
	}
}

// byValue reports whether a field would hold a struct in place.
func (c *containment) byValue(f *survey.Field) bool {
	return f.Kind == bind.Element && !f.Optional && !f.Repeated && !f.Element.Nillable &&
		f.Type.IsStruct() && !c.Polymorphic(f.Type) && f.Type.ArrayItem == nil
}

func (c *containment) contained(t *survey.Type) (types []*survey.Type) {
	if base := t.Embedded(); base != nil {
		types = append(types, base)
	}
	for _, f := range t.Fields {
		if c.byValue(f) {
			types = append(types, f.Type)
		}
	}
	return types
}

func (c *containment) visit(t *survey.Type) (lowest int) {
	lowest = len(c.order) + 1
	c.order[t], c.stack = lowest, append(c.stack, t)
	for _, inner := range c.contained(t) {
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

func (c *containment) measure(t *survey.Type) int {
	if size, known := c.size[t]; known {
		return size
	}
	size := len(t.Fields)
	if base := t.Embedded(); base != nil {
		size += c.measure(base)
	}
	for _, f := range t.Fields {
		switch {
		case !c.byValue(f):
		case c.component[f.Type] == c.component[t] || c.measure(f.Type) > maxInlineFields:
			c.indirect[f] = true
		default:
			size += c.size[f.Type]
		}
	}
	c.size[t] = size
	return size
}
