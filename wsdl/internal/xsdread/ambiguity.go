package xsdread

import (
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// maxRivals bounds the leaves that are compared with each other in one content model.
const maxRivals = 200

// maxEffort bounds the pairs of names that are compared in one contract.
const maxEffort = 2_000_000

// occurrence is a particle at one place. A group that is used twice has the same particles at both.
type occurrence struct {
	*schema.Particle
	parts     []*occurrence
	first     []*occurrence // the leaves that can start it, of those that have a rival
	emptiable bool
}

// ambiguityCheck warns of models that break the rule of Unique Particle Attribution. That is
// only advice, so it ends quietly when its effort is used up.
type ambiguityCheck struct {
	log    *findings.Log
	effort int
	// elementsFirst says that an element wins over a wildcard, as in XML Schema 1.1.
	elementsFirst bool
}

func (c *ambiguityCheck) check(t *schema.Type) {
	if t.Content == nil || c.effort < 0 {
		return
	}
	whole := &schema.Particle{Compositor: schema.Sequence, Min: 1, Max: 1}
	for at := t; at != nil; at = at.Base {
		if at.Content != nil {
			whole.Children = append(whole.Children, at.Content)
		}
		if at.Derivation != schema.Extension {
			break
		}
	}
	slices.Reverse(whole.Children)
	rivals := c.rivalsIn(whole)
	if len(rivals) == 0 || len(rivals) > maxRivals {
		return
	}
	if a, b := c.clash(newOccurrence(whole, rivals), nil); a != nil {
		c.log.Warn(b.Position, "the content model is ambiguous: an element could match both this and the particle at %s", a.Position)
	}
}

func names(p *schema.Particle) []schema.Name {
	found := []schema.Name{p.Element.Name}
	for _, member := range p.Element.Substitutes {
		found = append(found, member.Name)
	}
	return found
}

// breadth is how many names or namespaces a leaf has.
func breadth(p *schema.Particle) int {
	if p.Wildcard != nil {
		return 1 + wildcardUnits(p.Wildcard)
	}
	return 1 + len(p.Element.Substitutes)
}

func (c *ambiguityCheck) overlap(a, b *schema.Particle) bool {
	switch c.effort -= breadth(a) * breadth(b); {
	case c.effort < 0:
		return false
	case a.Wildcard != nil && b.Wildcard != nil:
		both := a.Wildcard.Intersection(b.Wildcard)
		return both.Except || len(both.Spaces) > 0
	case c.elementsFirst && (a.Wildcard != nil || b.Wildcard != nil):
		return false
	case a.Wildcard != nil:
		return c.overlap(b, a)
	case b.Wildcard != nil:
		return slices.ContainsFunc(names(a), func(n schema.Name) bool { return b.Wildcard.Admits(n.Space) })
	}
	return slices.Contains(names(a), b.Element.Name) || slices.Contains(names(b), a.Element.Name)
}

// rivalsIn finds the leaves that could match what another does, wherever they stand.
func (c *ambiguityCheck) rivalsIn(root *schema.Particle) map[*schema.Particle]bool {
	var leaves, wildcards []*schema.Particle
	count := map[schema.Name]int{}
	var walk func(*schema.Particle)
	walk = func(p *schema.Particle) {
		if p.Wildcard != nil && !isUnknownContent(p) && len(wildcards) <= maxRivals {
			wildcards = append(wildcards, p)
		} else if p.Element != nil {
			leaves = append(leaves, p)
			for _, name := range names(p) {
				count[name]++
			}
		}
		for _, child := range p.Children {
			walk(child)
		}
	}
	walk(root)
	rivals := map[*schema.Particle]bool{}
	for _, w := range wildcards {
		rivals[w] = true
	}
	for _, p := range leaves {
		if slices.ContainsFunc(names(p), func(n schema.Name) bool { return count[n] > 1 }) ||
			slices.ContainsFunc(wildcards, func(w *schema.Particle) bool { return c.overlap(p, w) }) {
			rivals[p] = true
		}
	}
	return rivals
}

func newOccurrence(p *schema.Particle, rivals map[*schema.Particle]bool) *occurrence {
	o := &occurrence{Particle: p, emptiable: p.Compositor == schema.Sequence || p.Compositor == schema.All}
	if rivals[p] {
		o.first = []*occurrence{o}
	}
	for _, child := range p.Children {
		part := newOccurrence(child, rivals)
		if o.parts = append(o.parts, part); (o.emptiable || p.Compositor != schema.Sequence) && len(o.first) < maxRivals {
			o.first = append(o.first, part.first...)
		}
		if p.Compositor == schema.Choice {
			o.emptiable = o.emptiable || part.emptiable
		} else {
			o.emptiable = o.emptiable && part.emptiable
		}
	}
	o.emptiable = o.emptiable || p.Min == 0
	return o
}

func (c *ambiguityCheck) firstClash(these, those []*occurrence) (a, b *occurrence) {
	for _, a := range these {
		if c.effort < 0 {
			break
		}
		for _, b := range those {
			if a != b && c.overlap(a.Particle, b.Particle) {
				return a, b
			}
		}
	}
	return nil, nil
}

// clash finds two leaves that can both come next, given those that can follow the occurrence.
func (c *ambiguityCheck) clash(o *occurrence, follow []*occurrence) (a, b *occurrence) {
	if o.emptiable || o.Min != o.Max {
		if a, b = c.firstClash(o.first, follow); a != nil {
			return a, b
		}
	}
	if o.Max != 1 {
		follow = slices.Concat(o.first, follow)
	}
	var others []*occurrence
	for _, part := range slices.Backward(o.parts) {
		if a, b = c.clash(part, follow[:min(len(follow), maxRivals)]); a == nil && o.Compositor != schema.Sequence {
			a, b = c.firstClash(part.first, others[:min(len(others), maxRivals)])
		}
		switch {
		case a != nil:
			return a, b
		case o.Compositor != schema.Sequence:
			others = append(others, part.first...)
		case !part.emptiable:
			follow = part.first
		case len(part.first) > 0:
			follow = slices.Concat(part.first, follow)
		}
	}
	return nil, nil
}
