package check

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/identity"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// place is where an element stood, for a problem that may come to light much later.
type place struct {
	problems     *model.Problems
	prefix       string
	trail        *trail
	line, column int
	kept         bool
}

// trail is the last step of a path. Places share the steps that they have in common, so that a
// thousand references below one long path cost that path once.
type trail struct {
	parent *trail
	step   model.Step
	name   string // the step's own field is reused in open content
	kept   bool
	serial int
}

// trailTo returns the trail of the first steps of the path, or nil for none.
func (c *Checker) trailTo(steps int) (last *trail) {
	for depth, step := range c.At.Path[:steps] {
		if depth >= len(c.trails) || c.trails[depth].step != step || c.trails[depth].name != step.Field.Name {
			c.serial++
			c.trails = append(c.trails[:depth], &trail{parent: last, step: step, name: step.Field.Name, serial: c.serial})
		}
		last = c.trails[depth]
	}
	return last
}

// ownerOfID returns a number for the element that the value of f identifies in XML Schema 1.1:
// that of an attribute, or the parent of an element. It returns 0 if there is none.
func (c *Checker) ownerOfID(f *model.Field) int {
	steps := len(c.At.Path)
	if f.Kind != bind.Attribute {
		steps--
	}
	if c.rootSerial == 0 || c.rootPrefix != c.At.Prefix { // another document of the message has begun
		c.serial++
		c.rootSerial, c.rootPrefix, c.trails = c.serial, c.At.Prefix, nil
	}
	switch {
	case steps < 0:
		return 0
	case steps == 0:
		return c.rootSerial
	}
	return c.trailTo(steps).serial
}

// Here returns the place of the element at hand.
func (c *Checker) Here() identity.Place {
	p := &place{problems: c.Problems, prefix: c.At.Prefix, trail: c.trailTo(len(c.At.Path))}
	p.line, p.column = c.At.Position(c.At.Offset())
	return p
}

// Keep returns the bytes of the place and its steps that have not been paid for.
func (p *place) Keep() (cost int) {
	const size = 64 // of a place or a trail
	if !p.kept {
		p.kept, cost = true, size
	}
	for t := p.trail; t != nil && !t.kept; t = t.parent {
		t.kept, cost = true, cost+size+len(t.name)
	}
	return cost
}

// Report adds a violation.
func (p *place) Report(last, value, format string, args ...any) {
	p.problems.Add(func() model.Problem {
		at := model.Cursor{Prefix: p.prefix, Line: p.line, Column: p.column}
		for t := p.trail; t != nil; t = t.parent {
			step := t.step
			if step.Field.Name != t.name {
				step.Field = step.Field.Renamed(model.Name{Local: t.name})
			}
			at.Path = append(at.Path, step)
		}
		slices.Reverse(at.Path)
		return at.Problem(0, last, value, fmt.Sprintf(format, args...))
	})
}
