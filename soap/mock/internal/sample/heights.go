package sample

import (
	"math"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// impossible is the height of what has no finite example.
const impossible = math.MaxInt32

// heights knows how deep the smallest example of each type is, so that a choice can end a recursion.
type heights struct {
	catalog *catalog
	ofType  map[*model.Type]int
	// unsettled are the types that have been met, but not yet measured.
	unsettled []*model.Type
}

// measure settles the height of every type that an element can reach.
func (h *heights) measure(root *particle) {
	h.once(root)
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(h.unsettled); i++ { //nolint:intrange // the list grows meanwhile
			t := h.unsettled[i]
			if height := h.particle(h.catalog.content(t)); height < h.ofType[t] {
				h.ofType[t], changed = height, true
			}
		}
	}
	h.unsettled = nil
}

func (h *heights) of(t *model.Type) int {
	if _, seen := h.ofType[t]; !seen && h.catalog.content(t) != nil {
		h.ofType[t], h.unsettled = impossible, append(h.unsettled, t)
	}
	return h.ofType[t]
}

func (h *heights) particle(p *particle) int {
	if height := h.once(p); p.min > 0 { // in this order, so that optional types are met too
		return height
	}
	return 0
}

// once is the height of a single occurrence.
func (h *heights) once(p *particle) (height int) {
	if p.field != nil {
		return h.leaf(p)
	}
	if p.isChoice {
		height = impossible
	}
	for _, child := range p.children {
		if p.isChoice {
			height = min(height, h.particle(child))
		} else {
			height = max(height, h.particle(child))
		}
	}
	return height
}

// choice is an element, with the type to write it as.
type choice struct {
	element *model.Field
	typ     *model.Type
	height  int
}

func (h *heights) leaf(p *particle) int {
	if p.field.Kind == bind.Element {
		return h.chooseType(p.field).height
	}
	h.chooseFor(p, nil) // so that the types which it may take are measured
	return 1            // an undeclared element will always do
}

// chooseFor gives a strict wildcard the lowest global element that it admits, but none of a type
// in avoid. It gives no element if there is none, or if any will do.
func (h *heights) chooseFor(wildcard *particle, avoid map[*model.Type]bool) choice {
	f, best := wildcard.field, choice{height: impossible}
	if !isStrict(f) || wildcard.min == 0 {
		return best
	}
	for _, table := range h.catalog.schema.Tables.Elements { // which have an order, as the model's do not
		if !f.AdmitsName(model.Name{Space: table.Space, Local: table.Name}, true) {
			continue
		}
		e := h.catalog.schema.Element(model.Name{Space: table.Space, Local: table.Name})
		if candidate := h.chooseType(e); candidate.height < best.height && !avoid[candidate.typ] {
			best = candidate
		}
	}
	return best
}

func isStrict(wildcard *model.Field) bool { return !wildcard.Has(bind.Lax | bind.Skip) }

// chooseType takes a derived type only if the declared one is abstract, or the derived one is lower.
func (h *heights) chooseType(e *model.Field) choice {
	best, declared := choice{height: impossible}, e.Type.Ready()
	if e.Has(bind.Abstract) || declared.ID == "xs:error" {
		return best
	}
	consider := func(t *model.Type) {
		if own := h.of(t); !t.Has(bind.Abstract) && own < best.height-1 {
			best = choice{e, t, own + 1}
		}
	}
	consider(declared)
	if declared.Interface != nil {
		for _, t := range h.catalog.derived[declared] {
			if t.Ready().Substitutes(declared, e) {
				consider(t)
			}
		}
	}
	for _, a := range e.Alternatives {
		t := h.catalog.schema.Type(a.Type)
		if h.of(t); best.element == nil && t.ID != "xs:error" { // each is measured, since the attributes may choose it
			consider(t)
		}
	}
	if canBeNil(e) && (!declared.Has(bind.Abstract) || best.element == nil) {
		return choice{e, declared, 1} // it can end any recursion
	}
	return best
}

func canBeNil(e *model.Field) bool { return e.CanBeNil() && !e.Has(bind.Fixed) }
