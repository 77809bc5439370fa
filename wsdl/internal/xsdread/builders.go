package xsdread

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// maxChain bounds how many definitions lean on each other in a row, and with it the stack.
const maxChain = 1000

// builders are the parts of the second pass, one for each kind of component. Components contain
// each other, so each part embeds this struct to reach the others.
type builders struct {
	log      *findings.Log
	xsd11    bool
	index    *index
	resolver *resolver
	costs    *costs
	chain    *chain
	values   valuespace.Cache
	later    []func() // work that needs every type filled

	types       *typeBuilder
	simples     *simpleBuilder
	complexes   *complexBuilder
	models      *modelBuilder
	elements    *elementBuilder
	attributes  *attributeBuilder
	constraints *identityBuilder
	tests       *testBuilder
}

func newBuilders(g *gatherer) *builders {
	b := &builders{log: g.log, xsd11: g.syntax.dialect.XSD11, costs: newCosts(g.log), chain: &chain{log: g.log}, values: valuespace.Cache{}}
	b.index, b.tests = newIndex(g.log, b.xsd11), &testBuilder{builders: b, warnOnly: g.syntax.dialect.WarnOfBadTests}
	b.resolver = &resolver{log: g.log, index: b.index, gatherer: g}
	b.types = &typeBuilder{builders: b, pending: map[*schema.Type]func(){}, filling: map[*schema.Type]bool{}}
	b.simples, b.complexes, b.models, b.attributes = &simpleBuilder{b}, &complexBuilder{b}, &modelBuilder{b}, &attributeBuilder{b}
	b.elements = &elementBuilder{builders: b, heads: map[*schema.Element][]*schema.Element{}, standIns: map[schema.Name]*schema.Element{}}
	b.constraints = &identityBuilder{builders: b, keys: map[schema.Name]*schema.IdentityConstraint{}}
	return b
}

// chain is the definitions that are being built, each for the sake of the one before.
type chain struct {
	log   *findings.Log
	depth int
}

// enter guards the building of a definition against one that needs itself. It returns false after a mistake.
func (c *chain) enter(def *definition, at source.Position) bool {
	if def.inProgress {
		c.log.Mistake(at, "this reference is passed over", "the %s %s is defined in terms of itself", def.kind, def.name)
		return false
	}
	def.inProgress = c.descend(at)
	return def.inProgress
}

func (c *chain) leave(def *definition) {
	def.inProgress = false
	c.depth--
}

func (c *chain) descend(at source.Position) bool {
	if c.depth >= maxChain {
		c.log.Fatal(at, "definitions build on each other more than %d deep", maxChain)
		return false
	}
	c.depth++
	return true
}

// localName returns the name of a local element or attribute.
func (b *builders) localName(at site, n *dom.Node, formDefault string) schema.Name {
	name := schema.Name{Local: n.Get("name")}
	if b.xsd11 && n.Has("targetNamespace") {
		name.Space = n.Get("targetNamespace")
	} else if cmp.Or(n.Get("form"), formDefault) == "qualified" {
		name.Space = at.document.space
	}
	return name
}
