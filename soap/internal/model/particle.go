package model

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Particle returns the content model, less any open content.
func (l *Layout) Particle() *contentmodel.Particle {
	var own *contentmodel.Particle
	if l.table.Model != "" {
		own = contentmodel.Parse(l.table.Model)
	} else {
		firstOwn := len(l.Fields) - len(l.table.Fields)
		fields := slices.DeleteFunc(slices.Clone(l.Content), func(f *Field) bool { return int(f.number) < firstOwn || f == l.OpenContent })
		own = sequence(impliedParticles(fields, l.Labels(), false)...)
	}
	if l.inherited == nil {
		return own
	}
	return sequence(l.inherited.Particle(), own)
}

func sequence(children ...*contentmodel.Particle) *contentmodel.Particle {
	return &contentmodel.Particle{Kind: contentmodel.Sequence, Children: children, Min: 1, Max: 1}
}

// impliedParticles returns the model that fields stand for when their type states none.
func impliedParticles(fields []*Field, labels []string, areBranches bool) (particles []*contentmodel.Particle) {
	for _, f := range fields {
		p := sequence()
		switch {
		case f.Kind == bind.Text:
			continue
		case f.Kind != bind.Group:
			p.Kind, p.Term = contentmodel.Leaf, labels[f.Term]
		case f.Type.Has(bind.Choice):
			p.Kind, p.Children = contentmodel.Choice, impliedParticles(f.Members, labels, true)
		default:
			p.Children = impliedParticles(f.Members, labels, false)
		}
		if f.Has(bind.Optional) && !areBranches {
			p.Min = 0
		}
		if f.Repeated() {
			p.Max = contentmodel.Unbounded
		}
		particles = append(particles, p)
	}
	return particles
}
