package sample

import (
	"math"

	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// impossible is the height of what has no finite example.
const impossible = math.MaxInt32

// heights knows how deep the smallest example of each type is, so that a choice can end a recursion.
type heights struct {
	set     *schema.Set
	ofType  map[*schema.Type]int
	derived map[*schema.Type][]*schema.Type
	types   []*schema.Type
}

func measure(set *schema.Set) *heights {
	h := &heights{set: set, ofType: map[*schema.Type]int{}, derived: map[*schema.Type][]*schema.Type{}}
	for _, t := range set.Types {
		h.known(t)
		for base := t.Base; t.Complex && base != nil && base.Complex; base = base.Base {
			h.derived[base] = append(h.derived[base], t)
		}
	}
	for _, e := range set.Elements {
		h.known(e.Type)
	}
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(h.types); i++ { //nolint:intrange // the list grows meanwhile
			t, height := h.types[i], 0
			for _, content := range contents(t) {
				height = max(height, h.particle(content))
			}
			if height < h.ofType[t] {
				h.ofType[t], changed = height, true
			}
		}
	}
	return h
}

func (h *heights) known(t *schema.Type) int {
	if _, seen := h.ofType[t]; !seen {
		h.ofType[t], h.types = impossible, append(h.types, t)
	}
	if t.Builtin {
		return 0
	}
	return h.ofType[t]
}

// lineage gives a type after those that it extends.
func lineage(t *schema.Type) []*schema.Type {
	if t.Base != nil && t.Derivation == schema.Extension {
		return append(lineage(t.Base), t)
	}
	return []*schema.Type{t}
}

func contents(t *schema.Type) (particles []*schema.Particle) {
	for _, step := range lineage(t) {
		if step.Content != nil {
			particles = append(particles, step.Content)
		}
	}
	return particles
}

func (h *heights) particle(p *schema.Particle) int {
	if height := h.once(p); p.Min > 0 { // in this order, so that optional types become known too
		return height
	}
	return 0
}

// once is the height of a single occurrence.
func (h *heights) once(p *schema.Particle) (height int) {
	if p.Compositor == 0 {
		_, _, height = h.choose(p)
		return height
	}
	if p.Compositor == schema.Choice {
		height = impossible
	}
	for _, child := range p.Children {
		if p.Compositor == schema.Choice {
			height = min(height, h.particle(child))
		} else {
			height = max(height, h.particle(child))
		}
	}
	return height
}

// choose gives the element and type to write for a leaf. The element is nil if any will do.
func (h *heights) choose(p *schema.Particle) (chosen *schema.Element, t *schema.Type, height int) {
	candidates := h.set.Elements
	switch {
	case p.Element != nil:
		candidates = append([]*schema.Element{p.Element}, p.Element.Substitutes...)
	case p.Wildcard.Processing != schema.Strict || p.Min == 0:
		return nil, nil, 1
	}
	height = impossible
	for _, e := range candidates {
		if e.Abstract || (p.Wildcard != nil && !p.Wildcard.Admits(e.Name.Space)) {
			continue
		}
		for _, candidate := range append([]*schema.Type{e.Type}, h.derived[e.Type]...) {
			if own := h.known(candidate); !candidate.Abstract && own < height-1 && (candidate == e.Type || e.Block|e.Type.Block == 0) {
				chosen, t, height = e, candidate, own+1
			}
		}
	}
	if p.Element != nil && p.Element.Nillable && !p.Element.Abstract && !p.Element.Type.Abstract {
		return p.Element, p.Element.Type, 1 // it can end any recursion
	}
	if chosen == nil && p.Wildcard != nil {
		return nil, nil, 1 // the contract declares nothing that fits, so a peer must
	}
	return chosen, t, height
}
