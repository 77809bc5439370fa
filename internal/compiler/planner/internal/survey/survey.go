// Package survey is the planner's first phase. It lists everything in a contract that can
// become Go: types with their fields, repeated groups, root elements and services.
//
// What it finds depends on no option, and later phases only read it.
package survey

import (
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Contract is what a survey found.
type Contract struct {
	*wsdl.Contract
	// Types are the contract's own, each after those that it is built on. Builtins are the
	// standard's types that they use.
	Types, Builtins []*Type
	Items           []*Item
	Roots           []*Root
	Services        []*Service

	types map[*schema.Type]*Type
	roots map[rootKey]*Root
}

// Root is an element that can stand alone: a global one, or one that a message declares.
type Root struct {
	*schema.Element
	Type *Type
}

type rootKey struct {
	name   schema.Name
	typ    *schema.Type
	global bool
}

// surveyor remembers what several places can share.
type surveyor struct {
	*Contract
	namedGroups map[string]*Item
	partsTypes  map[string]*schema.Type
}

// Of surveys a whole contract.
func Of(contract *wsdl.Contract) *Contract {
	s := &surveyor{
		Contract:    &Contract{Contract: contract, types: map[*schema.Type]*Type{}, roots: map[rootKey]*Root{}},
		namedGroups: map[string]*Item{}, partsTypes: map[string]*schema.Type{},
	}
	for _, t := range contract.Schemas.Types {
		if !ns.IsEncoding(t.Name.Space) { // Array is there whenever a type restricts it, but is seldom used itself
			s.addType(t)
		}
	}
	for _, e := range contract.Schemas.Elements {
		s.addRoot(e)
	}
	for _, a := range contract.Schemas.Attributes {
		s.addType(a.Type)
	}
	s.addServices()
	// A type's fields depend on the types that extend it, so all must be known first.
	for i := 0; i < len(s.Types); i++ { //nolint:intrange // the list grows meanwhile
		s.addTypesIn(s.Types[i].Content)
	}
	for i := 0; i < len(s.Types); i++ { //nolint:intrange // the list grows meanwhile
		s.addFields(s.Types[i])
	}
	return s.Contract
}

// TypeOf gives the record of a type.
func (c *Contract) TypeOf(t *schema.Type) *Type { return c.types[t] }

// RootOf gives the record of an element, or nil if it cannot stand alone.
func (c *Contract) RootOf(e *schema.Element) *Root { return c.roots[rootKey{e.Name, e.Type, e.Global}] }

// Namespaces lists those that generated code mentions, in order.
func (c *Contract) Namespaces() []string {
	spaces := map[string]bool{}
	for _, t := range c.Types {
		spaces[t.Name.Space], spaces[t.Place.Space] = true, true
		for _, f := range t.AllFields() {
			spaces[f.Component().Name.Space] = true
		}
	}
	for _, root := range c.Roots {
		spaces[root.Name.Space] = true
	}
	for _, a := range c.Schemas.Attributes {
		spaces[a.Name.Space] = true
	}
	for _, b := range c.Bindings {
		spaces[b.Name.Space], spaces[b.PortType.Name.Space] = true, true
	}
	delete(spaces, "")
	return slices.Sorted(maps.Keys(spaces))
}

func (s *surveyor) addRoot(e *schema.Element) *Root {
	root := s.RootOf(e)
	if root == nil {
		root = &Root{Element: e, Type: s.addTypesOf(e)}
		s.roots[rootKey{e.Name, e.Type, e.Global}] = root
		s.Roots = append(s.Roots, root)
	}
	return root
}

func (s *surveyor) addTypesIn(content *schema.Particle) {
	if content == nil {
		return
	}
	if content.Element != nil {
		s.addTypesOf(content.Element)
	}
	for _, child := range content.Children {
		s.addTypesIn(child)
	}
}
