package wire

import (
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// globals compares what the schemas define, for the changes that no message leads to.
func (c *comparison) globals() {
	elements, others := origin{scope: change.Unused, lastResort: true}, origin{scope: change.Unused, lastResort: true}
	if c.was.plain() {
		elements, others.scope = origin{scope: change.Document}, change.Document
	}
	c.globalElements(originSite(elements))
	at := originSite(others)
	c.globalTypes(at)
	c.globalAttributes(at)
}

func (c *comparison) globalElements(from site) {
	in := func(space string, e *schema.Element) site {
		if c.loose[space] == nil {
			c.loose[space] = &node{parents: []site{from}}
		}
		return site{c.loose[space], "/" + e.Name.Local}
	}
	loose := func(v *version, e *schema.Element) bool { return v.plain() || !v.usedElements[e] }
	m := matchNames(c, c.was.Schemas.Elements, c.is.Schemas.Elements, elementName)
	for _, p := range m.pairs {
		if loose(c.was, p.was) {
			at := in(p.was.Name.Space, p.was)
			c.abstract(at, "element", p.is.Component, p.was.Abstract, p.is.Abstract)
			c.element(at, p.was, p.is)
		}
	}
	for _, e := range m.removed {
		if loose(c.was, e) {
			c.report(in(e.Name.Space, e), e.Position, note("removed", "global element removed", change.Narrowed))
		}
	}
	for _, e := range m.added {
		if loose(c.is, e) {
			c.report(in(e.Name.Space, e), e.Position, note("added", "global element added", change.Effect{}))
		}
	}
}

// globalTypes leaves out a type that comes or goes with the declarations that use it.
func (c *comparison) globalTypes(from site) {
	m := matchNames(c, c.was.Schemas.Types, c.is.Schemas.Types, typeName)
	for _, p := range m.pairs {
		if !c.was.usedTypes[p.was] {
			c.declaredType(from.then(typeStep(p.was)), p.is.Position, family{declared: p.was}, family{declared: p.is})
		}
	}
	for _, t := range m.removed {
		if !c.was.usedTypes[t] {
			c.report(from.then(typeStep(t)), t.Position, note("removed", "type removed", change.Narrowed))
		}
	}
	for _, t := range m.added {
		if !c.is.usedTypes[t] {
			c.report(from.then(typeStep(t)), t.Position, note("added", "type added", change.Effect{}))
		}
	}
}

func (c *comparison) globalAttributes(from site) {
	m := matchNames(c, c.was.Schemas.Attributes, c.is.Schemas.Attributes, attributeName)
	for _, p := range m.pairs {
		if !c.was.usedAttributes[p.was.Name] {
			c.attribute(from.then(attributeStep(p.was)), p.was, p.is)
		}
	}
	for _, a := range m.removed {
		if !c.was.usedAttributes[a.Name] {
			c.report(from.then(attributeStep(a)), a.Position, note("removed", "global attribute removed", change.Narrowed))
		}
	}
	for _, a := range m.added {
		if !c.is.usedAttributes[a.Name] {
			c.report(from.then(attributeStep(a)), a.Position, note("added", "global attribute added", change.Effect{}))
		}
	}
}
