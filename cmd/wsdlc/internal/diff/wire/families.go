package wire

import (
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// family is the type of a declaration, with the derivations that xsi:type may not name in its place.
type family struct {
	declared *schema.Type
	blocked  schema.Derivation
}

func typeStep(t *schema.Type) string { return "(" + t.Name.Local + ")" }

func isAnyType(t *schema.Type) bool { return t.Builtin && t.Complex }

// declaredType compares the types of the declarations at a position.
func (c *comparison) declaredType(at site, position source.Position, was, is family) {
	old, next := was.declared, is.declared
	c.typeNames(at, position, old, next)
	switch {
	case isAnyType(old) && isAnyType(next):
		c.blocking(at, position, was, is)
		c.linkAnyType(at)
	case isAnyType(old):
		c.report(at, position, note("type", "the type is no longer xs:anyType", change.Resized(true, c.is.losesTypes(is, was) || (next.Complex && dependsOnTypes(c.is, c.was)))))
	case isAnyType(next):
		narrows := c.was.losesTypes(was, is) || (old.Complex && dependsOnTypes(c.was, c.is))
		c.report(at, position, note("type", "the type is now xs:anyType", change.Unreadable.With(change.Narrowed, narrows)))
	case !old.Complex && !next.Complex:
		c.simpleType(at, position, old, next)
		if old.Builtin || next.Builtin {
			c.blocking(at, position, was, is)
		} else if len(c.was.derived[old])+len(c.is.derived[next]) > 0 {
			visit(&c.graph, c.familyNodes, pair[family]{was, is}, at, func(here site) { c.derivedTypes(here, was, is) })
		}
	default:
		visit(&c.graph, c.familyNodes, pair[family]{was, is}, at, func(here site) {
			c.abstract(here, "type", next.Component, old.Abstract, next.Abstract)
			c.complexType(here, old, next)
			c.derivedTypes(here, was, is)
		})
	}
}

// losesTypes reports whether a declaration of xs:anyType may block a type that xsi:type can name in f.
// Every type derives from xs:anyType by restriction, even one that extends f's.
func (v *version) losesTypes(f, anyType family) bool {
	if anyType.blocked&(schema.Extension|schema.Restriction) == 0 {
		return false
	}
	return f.declared.Builtin || slices.ContainsFunc(v.members(f), func(t *schema.Type) bool { return t != f.declared })
}

// blocking is for a built-in type, from which too many types derive to list them.
func (c *comparison) blocking(at site, position source.Position, was, is family) {
	const ofTypes = schema.Extension | schema.Restriction
	if more, fewer := is.blocked&^was.blocked&ofTypes != 0, was.blocked&^is.blocked&ofTypes != 0; more || fewer {
		c.report(at, position, note("type", "xsi:type may now name "+either(more, "fewer", "more")+" types", change.Resized(more, fewer)))
	}
}

// typeNames are no part of a literal message.
func (c *comparison) typeNames(at site, position source.Position, was, is *schema.Type) {
	if was.Builtin || is.Builtin || was.Name.Local == "" || is.Name.Local == "" {
		return
	}
	if was.Name.Local != is.Name.Local {
		c.fold(at, position, note("renamed", change.Became("the name of the type", was.Name.Local, is.Name.Local), change.Effect{})).breaksEncoded = true
	} else if was.Name.Space != is.Name.Space && c.was.encodes {
		c.fold(at, position, note("namespace", namespaceChange("the namespace of the type", was.Name.Space, is.Name.Space), change.Effect{})).breaksEncoded = true
	}
}

// simpleType puts a difference in a named type at that type, so that all its uses share one finding.
func (c *comparison) simpleType(at site, position source.Position, was, is *schema.Type) {
	for old, next := was, is; old != nil && next != nil && !old.Builtin && !next.Builtin; old, next = old.Base, next.Base {
		if old.Name.Local != next.Name.Local {
			break
		}
		position = next.Position
		if !reflect.DeepEqual(old.Facets, next.Facets) {
			break
		}
	}
	c.rules(at, position, was, is)
	for _, n := range c.values.Compare(c.spaces.Of(was), c.spaces.Of(is)) {
		c.report(at, position, n)
	}
}

func (c *comparison) derivedTypes(here site, was, is family) {
	// Few senders name the declared type in xsi:type, so that counts only if another named type replaces it.
	swapped := was.declared.Name.Local != "" && is.declared.Name.Local != "" && was.declared.Name != is.declared.Name
	m := matchNames(c, c.was.members(was), c.is.members(is), typeName)
	for _, p := range m.pairs {
		if p.was != was.declared || p.is != is.declared {
			at := here.then(typeStep(p.was))
			c.names(at, p.is.Position, p.was.Name, p.is.Name)
			if p.was.Complex || p.is.Complex {
				c.complexType(at, p.was, p.is)
			} else {
				c.simpleType(at, p.is.Position, p.was, p.is)
			}
		}
	}
	for _, t := range m.removed {
		if t != was.declared {
			c.report(here.then(typeStep(t)), t.Position, note("removed", "derived type no longer allowed", change.Narrowed))
		} else if swapped && c.is.typeNames[t.Name] {
			c.report(here.then(typeStep(t)), t.Position, note("removed", "xsi:type can no longer name the old type", change.Effect{Request: change.Risky}))
		}
	}
	for _, t := range m.added {
		if t != is.declared {
			c.report(here.then(typeStep(t)), t.Position, note("added", "derived type now allowed", change.Widened))
		} else if swapped && c.was.typeNames[t.Name] {
			c.report(here.then(typeStep(t)), t.Position, note("added", "xsi:type can now name this type", change.Widened))
		}
	}
}

// members returns the types that an element can have: the declared one, and those that xsi:type may name.
func (v *version) members(f family) (found []*schema.Type) {
	blocked := f.blocked | f.declared.Block
	for queue := []*schema.Type{f.declared}; len(queue) > 0; queue = queue[1:] {
		if !queue[0].Abstract {
			found = append(found, queue[0])
		}
		for _, derived := range v.derived[queue[0]] {
			if derived.Derivation&blocked == 0 {
				queue = append(queue, derived)
			}
		}
	}
	return found
}
