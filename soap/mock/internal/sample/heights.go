package sample

import (
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// impossible is the height of what has no finite example.
const impossible = math.MaxInt32

// heights knows how deep the smallest example of each type is, so that a choice can end a recursion.
type heights struct {
	catalog *catalog
	ofType  map[*typeInfo]int
	// unsettled are the types that have been met, but not yet measured.
	unsettled []*typeInfo
}

// measure settles the height of every type that an element can reach.
func (h *heights) measure(root *particle) {
	h.once(root)
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(h.unsettled); i++ { //nolint:intrange // the list grows meanwhile
			t, height := h.unsettled[i], 0
			for _, content := range t.content {
				height = max(height, h.particle(content))
			}
			if height < h.ofType[t] {
				h.ofType[t], changed = height, true
			}
		}
	}
	h.unsettled = nil
}

func (h *heights) of(t *typeInfo) int {
	if _, seen := h.ofType[t]; !seen && len(t.content) > 0 {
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
	element *bind.Field
	typ     *typeInfo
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
func (h *heights) chooseFor(wildcard *particle, avoid map[*typeInfo]bool) choice {
	f, best := wildcard.field, choice{height: impossible}
	if !isStrict(f) || wildcard.min == 0 {
		return best
	}
	for i := range h.catalog.tables.Elements {
		e := &h.catalog.tables.Elements[i]
		if slices.Contains(f.Spaces, e.Space) == (f.Is&bind.Except != 0) {
			continue
		}
		if candidate := h.chooseType(e); candidate.height < best.height && !avoid[candidate.typ] {
			best = candidate
		}
	}
	return best
}

func isStrict(wildcard *bind.Field) bool { return wildcard.Is&(bind.Lax|bind.Skip) == 0 }

// chooseType takes a derived type only if the declared one is abstract, or the derived one is lower.
func (h *heights) chooseType(e *bind.Field) choice {
	best, declared := choice{height: impossible}, h.catalog.typeOf(e.Type)
	if e.Is&bind.Abstract != 0 {
		return best
	}
	consider := func(t *typeInfo) {
		if own := h.of(t); t.is&bind.Abstract == 0 && own < best.height-1 {
			best = choice{e, t, own + 1}
		}
	}
	consider(declared)
	if declared.polymorphic {
		for _, id := range h.catalog.derived[declared.id] {
			if !h.catalog.blocks(e.Is|declared.is, declared.id, id) {
				consider(h.catalog.typeOf(id))
			}
		}
	}
	if canBeNil(e) && (declared.is&bind.Abstract == 0 || best.element == nil) {
		return choice{e, declared, 1} // it can end any recursion
	}
	return best
}

func canBeNil(e *bind.Field) bool {
	return e.Is&(bind.Nillable|bind.NilPointer) != 0 && e.Is&bind.Fixed == 0
}

// blocks reports whether flags forbid a step on the way from a base to a type derived from it.
func (c *catalog) blocks(flags bind.Flags, base, derived string) bool {
	for at := c.complex[derived]; at.ID != base; at = c.complex[at.Base] {
		method := bind.BlockExtension
		if at.Is&bind.Restriction != 0 {
			method = bind.BlockRestriction
		}
		if flags&method != 0 {
			return true
		}
	}
	return false
}
