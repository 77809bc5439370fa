package xsdread

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// identityBuilder builds keys, references to them, and unique constraints.
type identityBuilder struct {
	*builders
	keys map[schema.Name]*schema.IdentityConstraint
}

var identityKinds = map[string]schema.IdentityKind{"unique": schema.Unique, "key": schema.Key, "keyref": schema.KeyRef}

func isIdentityConstraint(n *dom.Node) bool {
	_, is := identityKinds[n.Name.Local]
	return is
}

// readIdentity gives an element its identity constraints. A faulty one changes no type, so it only warns.
func (b *identityBuilder) readIdentity(at site, declaration *dom.Node, e *schema.Element) {
	for _, n := range declaration.Children {
		if !isIdentityConstraint(n) {
			continue
		}
		c := &schema.IdentityConstraint{Name: schema.Name{Space: at.document.space, Local: n.Get("name")}, Kind: identityKinds[n.Name.Local]}
		switch {
		case b.xsd11 && n.Has("ref"):
			// It waits twice, since it can name a keyref, which waits for its key.
			b.later = append(b.later, func() { b.later = append(b.later, func() { b.linkReference(at, n, e) }) })
		case !b.readPaths(at, n, c):
		case c.Kind == schema.KeyRef:
			b.later = append(b.later, func() { b.linkKeyRef(at, n, e, c) })
		default:
			b.keys[c.Name] = c
			e.Identity = append(e.Identity, c)
		}
	}
}

func (b *identityBuilder) readPaths(at site, n *dom.Node, c *schema.IdentityConstraint) bool {
	selector, fields := n.Child(ns.Schema, "selector"), slices.Collect(n.All(ns.Schema, "field"))
	if c.Name.Local == "" || selector == nil || len(fields) == 0 {
		b.log.Warn(n.Position, "the %s is not checked, because it needs a name, a selector and a field", n.Name.Local)
		return false
	}
	var paths []string
	for _, part := range append([]*dom.Node{selector}, fields...) {
		defaultSpace := ""
		if b.xsd11 {
			defaultSpace = xpathDefaultNamespace(at, part)
		}
		path, err := normalXPath(part, defaultSpace)
		if err != nil {
			b.log.Warn(part.At("xpath"), "the %s %s is not checked, because %v", n.Name.Local, c.Name.Local, err)
			return false
		}
		paths = append(paths, path)
	}
	c.Selector, c.Fields = paths[0], paths[1:]
	return true
}

func (b *identityBuilder) linkKeyRef(at site, n *dom.Node, e *schema.Element, c *schema.IdentityConstraint) {
	name := referenceIn(at, "key", n, "refer").name
	switch key := b.keys[name]; {
	case key == nil || key.Kind == schema.KeyRef:
		b.log.Warn(n.At("refer"), "the keyref %s is not checked, because there is no usable key %q", c.Name.Local, n.Get("refer"))
	case len(key.Fields) != len(c.Fields):
		b.log.Warn(n.At("refer"), "the keyref %s is not checked, because the key %s has another number of fields", c.Name.Local, name.Local)
	default:
		c.Refer, b.keys[c.Name] = name, cmp.Or(b.keys[c.Name], c)
		e.Identity = append(e.Identity, c)
	}
}

// linkReference adds to an element a constraint that is defined on another.
func (b *identityBuilder) linkReference(at site, n *dom.Node, e *schema.Element) {
	if c := b.keys[referenceIn(at, "key", n, "ref").name]; c != nil && c.Kind == identityKinds[n.Name.Local] {
		e.Identity = append(e.Identity, c)
	} else {
		b.log.Warn(n.At("ref"), "the %s is not checked, because there is no usable %[1]s %q", n.Name.Local, n.Get("ref"))
	}
}
