package wire

import (
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// looseGlobals are the nodes for one namespace's global elements, or its global attributes, that
// no message names. A wildcard that admits the namespace is taken to be meant for them.
type looseGlobals struct {
	space string
	// kept has the changes to those that both versions declare, and removed the removals.
	kept, removed *node
	// lax and strict have what else matters to a wildcard of that kind alone.
	lax, strict *node
}

// looseSet has them for each namespace.
type looseSet []*looseGlobals

func (s *looseSet) of(space string, from site) *looseGlobals {
	for _, globals := range *s {
		if globals.space == space {
			return globals
		}
	}
	globals := &looseGlobals{space: space, kept: &node{parents: []site{from}}, removed: &node{parents: []site{from}}, lax: new(node), strict: new(node)}
	*s = append(*s, globals)
	return globals
}

// linkTo makes the changes in what a wildcard admits and checks show at its site.
func (s looseSet) linkTo(here site, w *schema.Wildcard) {
	for _, globals := range s {
		if w.Processing == schema.Skip || !w.Admits(globals.space) {
			continue
		}
		reached := []*node{globals.kept, globals.lax}
		if w.Processing == schema.Strict {
			reached = []*node{globals.kept, globals.removed, globals.strict}
		}
		for _, n := range reached {
			n.parents = append(n.parents, here)
		}
	}
}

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

func (c *comparison) globalRemoved(globals *looseGlobals, step, what string, of schema.Component) {
	c.report(site{globals.removed, step}, of.Position, note("removed", "global "+what+" removed", change.Narrowed))
	c.report(site{globals.lax, step}, of.Position, note("removed", "a wildcard no longer checks this "+what, change.Widened))
}

func (c *comparison) globalAdded(globals *looseGlobals, from site, step, what string, of schema.Component) {
	c.report(from.then(step), of.Position, note("added", "global "+what+" added", change.Effect{}))
	c.report(site{globals.lax, step}, of.Position, note("added", "a wildcard now checks this "+what, change.NewlyChecked))
	c.report(site{globals.strict, step}, of.Position, note("added", "a wildcard now allows this "+what, change.Widened))
}

func (c *comparison) globalElements(from site) {
	loose := func(v *version, e *schema.Element) bool { return v.plain() || !v.usedElements[e] }
	m := matchNames(c, c.was.Schemas.Elements, c.is.Schemas.Elements, elementName)
	for _, p := range m.pairs {
		if loose(c.was, p.was) {
			at := site{c.looseElements.of(p.was.Name.Space, from).kept, "/" + p.was.Name.Local}
			c.abstract(at, "element", p.is.Component, p.was.Abstract, p.is.Abstract)
			c.element(at, p.was, p.is)
		}
	}
	for _, e := range m.removed {
		if loose(c.was, e) {
			c.globalRemoved(c.looseElements.of(e.Name.Space, from), "/"+e.Name.Local, "element", e.Component)
		}
	}
	for _, e := range m.added {
		if loose(c.is, e) {
			c.globalAdded(c.looseElements.of(e.Name.Space, from), from, "/"+e.Name.Local, "element", e.Component)
		}
	}
}

// globalTypes leaves out a type that comes or goes with the declarations that use it.
func (c *comparison) globalTypes(from site) {
	c.looseTypes.parents = []site{from}
	m := matchNames(c, c.was.Schemas.Types, c.is.Schemas.Types, typeName)
	for _, p := range m.pairs {
		if !c.was.usedTypes[p.was] {
			c.declaredType(site{c.looseTypes, typeStep(p.was)}, p.is.Position, family{declared: p.was}, family{declared: p.is})
		}
	}
	for _, t := range m.removed {
		if !c.was.usedTypes[t] {
			c.report(site{c.looseTypes, typeStep(t)}, t.Position, note("removed", "type removed", change.Narrowed))
		}
	}
	for _, t := range m.added {
		if !c.is.usedTypes[t] {
			c.report(from.then(typeStep(t)), t.Position, note("added", "type added", change.Effect{}))
			c.report(site{c.addedTypes, typeStep(t)}, t.Position, note("added", "derived type now allowed", change.Widened))
		}
	}
}

func (c *comparison) globalAttributes(from site) {
	m := matchNames(c, c.was.Schemas.Attributes, c.is.Schemas.Attributes, attributeName)
	for _, p := range m.pairs {
		if !c.was.usedAttributes[p.was.Name] {
			c.attribute(site{c.looseAttributes.of(p.was.Name.Space, from).kept, attributeStep(p.was)}, p.was, p.is)
		}
	}
	for _, a := range m.removed {
		if !c.was.usedAttributes[a.Name] {
			c.globalRemoved(c.looseAttributes.of(a.Name.Space, from), attributeStep(a), "attribute", a.Component)
		}
	}
	for _, a := range m.added {
		if !c.is.usedAttributes[a.Name] {
			c.globalAdded(c.looseAttributes.of(a.Name.Space, from), from, attributeStep(a), "attribute", a.Component)
		}
	}
}

// linkAnyType is like [looseSet.linkTo] for an element of xs:anyType, which can hold any element, attribute or type.
func (c *comparison) linkAnyType(at site) {
	anything := &schema.Wildcard{Except: true, Processing: schema.Lax}
	c.looseElements.linkTo(at, anything)
	c.looseAttributes.linkTo(at, anything)
	c.looseTypes.parents = append(c.looseTypes.parents, at)
	c.addedTypes.parents = append(c.addedTypes.parents, at)
}
