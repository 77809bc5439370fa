package xsdread

import (
	"regexp"
	"regexp/syntax"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// costs charges the log's budget for what references and patterns stand for.
type costs struct {
	log      *findings.Log
	extents  map[*schema.Particle]int
	weights  map[*schema.Type]int
	patterns map[string]error
}

func newCosts(log *findings.Log) *costs {
	return &costs{log: log, extents: map[*schema.Particle]int{}, weights: map[*schema.Type]int{}, patterns: map[string]error{}}
}

// What things cost in the units of the log's budget, in which a declaration is one.
const (
	scansPerUnit   = 64  // steps of a search through a list
	textPerUnit    = 256 // bytes of documentation or of a value, which each use repeats
	wideClassUnits = 40  // a class such as \w, which has hundreds of ranges
	failedPattern  = 400 // one that may have grown to the limit of its size
	patternPerUnit = 20  // ranges and instructions of a compiled pattern
)

// measure returns the size, with its groups written out, of a particle whose children have been measured.
func (c *costs) measure(p *schema.Particle) int {
	size := 1
	for _, child := range p.Children {
		size += max(c.extents[child], 1)
	}
	if size > 1 {
		c.extents[p] = size
	}
	return size
}

// chargeContent charges for all the elements that a type can hold: its own, those that it
// inherits, and their substitutes.
func (c *costs) chargeContent(t *schema.Type) bool {
	for at := t; at != nil && at.Complex; at = at.Base {
		if !c.log.Spend(t.Position, 1) || (at.Content != nil && !c.chargeParticle(t.Position, at.Content)) {
			return false
		}
		if at.Derivation != schema.Extension {
			break
		}
	}
	return true
}

func (c *costs) chargeParticle(at source.Position, p *schema.Particle) bool {
	units := 1
	if e := p.Element; e != nil {
		units += len(e.Substitutes) + len(e.Identity) + alternativeUnits(e) + len(e.Documentation)/textPerUnit
	} else if p.Wildcard != nil {
		units += wildcardUnits(p.Wildcard)
	}
	affordable := c.log.Spend(at, units)
	for i := 0; affordable && i < len(p.Children); i++ {
		affordable = c.chargeParticle(at, p.Children[i])
	}
	return affordable
}

func alternativeUnits(e *schema.Element) (units int) {
	for _, a := range e.Alternatives {
		units += 1 + len(a.Test.XPath)/textPerUnit
	}
	return units
}

func attributeUnits(uses []*schema.Attribute) (units int) {
	for _, use := range uses {
		if units += 1 + len(use.Documentation)/textPerUnit; use.Constraint != nil {
			units += len(use.Constraint.Value) / textPerUnit
		}
	}
	return units
}

// chargeSimple notes a simple type's weight, which is how many types a value is checked against.
// A union of unions can double that at each level.
func (c *costs) chargeSimple(t *schema.Type) bool {
	weight := 1 + c.weights[t.Base] + c.weights[t.Item]
	for _, member := range t.Members {
		weight += max(c.weights[member], 1)
	}
	affordable := c.log.Spend(t.Position, weight)
	if affordable {
		c.weights[t] = weight + len(t.Facets.Enumeration)/scansPerUnit
	}
	return affordable
}

var wideClass = regexp.MustCompile(`\\[wWpP]`)

// checkPattern says why a pattern cannot be used. It parses each distinct one once.
func (c *costs) checkPattern(at source.Position, written string) error {
	err, known := c.patterns[written]
	if known || !c.log.Spend(at, wideClassUnits*len(wideClass.FindAllStringIndex(written, -1))) {
		return err
	}
	tree, err := pattern.Parse(written)
	if err != nil {
		c.log.Spend(at, failedPattern)
	} else {
		c.log.Spend(at, patternWeight(tree)/patternPerUnit)
	}
	c.patterns[written] = err
	return err
}

// patternWeight is about the size of a pattern once it is compiled.
func patternWeight(tree *syntax.Regexp) int {
	var instructions, ranges int
	var walk func(n *syntax.Regexp, copies int)
	walk = func(n *syntax.Regexp, copies int) {
		if n.Op == syntax.OpLiteral {
			instructions += copies * len(n.Rune)
		} else {
			instructions, ranges = instructions+copies, ranges+len(n.Rune)/2
		}
		for _, sub := range n.Sub {
			walk(sub, copies*max(n.Min, n.Max, 1))
		}
	}
	walk(tree, 1)
	return instructions + ranges
}
