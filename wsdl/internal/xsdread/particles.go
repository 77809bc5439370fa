package xsdread

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// modelBuilder builds content models.
type modelBuilder struct{ *builders }

// maxParticles bounds one content model with its groups written out, which can double at each level.
const maxParticles = 20000

var compositors = map[string]schema.Compositor{"sequence": schema.Sequence, "choice": schema.Choice, "all": schema.All}

// content returns the content model among a node's children, or nil if it is empty.
func (b *modelBuilder) content(at site, parent *dom.Node) *schema.Particle {
	switch parts := b.particles(at, parent); {
	case len(parts) == 1 && isUnknownContent(parts[0]):
		return parts[0]
	case len(parts) == 0 || (len(parts) == 1 && len(parts[0].Children) == 0 && (parts[0].Compositor != schema.Choice || parts[0].Min == 0)):
		return nil
	case len(parts) == 1:
		return parts[0]
	default:
		b.log.Warn(cmp.Or(parts[1].Position, parent.Position), "a type can have only one group, so its groups were taken as a sequence")
		return sequenceOf(parent.Position, parts...)
	}
}

func (b *modelBuilder) particles(at site, parent *dom.Node) (parts []*schema.Particle) {
	for _, n := range parent.Children {
		if p := b.particle(at, n); p != nil {
			parts = append(parts, p)
		}
	}
	return parts
}

// particle returns nil for what is not a particle, or cannot occur.
func (b *modelBuilder) particle(at site, n *dom.Node) *schema.Particle {
	p := &schema.Particle{Position: n.Position}
	switch kind := n.Name.Local; {
	case kind == "element":
		if p.Element = b.elements.localElement(at, n); p.Element == nil {
			return unknownContent()
		}
	case kind == "any":
		p.Wildcard = b.wildcard(at, n)
	case kind == "group":
		def := b.resolver.find(referenceIn(at, "group", n, "ref"), "any elements are held in its place, as xsd.Any")
		if def == nil {
			return unknownContent()
		}
		group := b.group(def, n.At("ref"))
		p.Compositor, p.Children, p.Group = group.Compositor, group.Children, def.name
	case compositors[kind] != 0:
		p.Compositor, p.Children = compositors[kind], b.particles(at, n)
	default:
		return nil
	}
	if !b.log.Spend(n.Position, len(p.Children)/scansPerUnit) {
		return nil
	}
	if b.costs.measure(p) > maxParticles {
		b.log.Fatal(n.Position, "the content model has more than %d particles once its groups are written out", maxParticles)
		return nil
	}
	if p.Min, p.Max = b.occurs(n); p.Max == 0 {
		return nil
	}
	return p
}

func (b *modelBuilder) group(def *definition, at source.Position) *schema.Particle {
	empty := &schema.Particle{Compositor: schema.Sequence}
	if def.group == nil {
		if !b.chain.enter(def, at) {
			return empty
		}
		parts := b.particles(def.site(), def.node)
		if def.group = empty; len(parts) > 0 {
			def.group = parts[0]
		}
		if len(parts) > 1 {
			b.log.Mistake(parts[1].Position, "they are taken as a sequence", "a group definition can hold only one sequence, choice or all")
			def.group = sequenceOf(def.node.Position, parts...)
		}
		b.chain.leave(def)
	}
	return def.group
}

func (b *modelBuilder) occurs(n *dom.Node) (least, most int) {
	count := func(attribute string, noBound int) int {
		text := n.Get(attribute)
		if text == "" {
			return 1
		}
		value, err := strconv.ParseInt(text, 10, 32)
		switch {
		case attribute == "maxOccurs" && (text == "unbounded" || value == math.MaxInt32):
			return schema.Unbounded
		case attribute == "maxOccurs" && (text == "*" || strings.EqualFold(text, "unbounded")):
			b.log.Warn(n.At(attribute), `maxOccurs is %q, which was read as "unbounded"`, text)
			return schema.Unbounded
		case value < 0 || (err != nil && !errors.Is(err, strconv.ErrRange)):
			b.log.Mistake(n.At(attribute), "it sets no bound", "%s is %.80q, which is not a count", attribute, text)
			return noBound
		}
		return int(value)
	}
	least, most = count("minOccurs", 0), count("maxOccurs", schema.Unbounded)
	if most > 0 && most < least {
		b.log.Warn(n.At("minOccurs"), "minOccurs is more than maxOccurs, so maxOccurs was raised")
		most = least
	}
	return least, most
}
