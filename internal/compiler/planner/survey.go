package planner

import (
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/shape"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// typeInfo is what is known of a type so far.
type typeInfo struct {
	*schema.Type
	// id is its Go name or, if it needs none, something that cannot be one.
	id      string
	base    *typeInfo
	derived []*typeInfo
	parts   *partsInfo

	record
	content   shape.Content
	inherited []*shape.Field

	iface       *plan.Interface
	polymorphic bool
	simple      *plan.Simple
}

// record is the fields of a struct.
type record struct {
	fields []*fieldInfo
	scope  naming.Scope
}

// itemInfo is the struct for the items of a repeated group.
type itemInfo struct {
	*shape.Group
	record
	id    string
	owner *typeInfo // the first to use it
	field *fieldInfo
}

func (t *typeInfo) isStruct() bool { return t.Complex && !t.Builtin }

// embedded gives the base whose struct is part of the type's, or nil.
func (t *typeInfo) embedded() *typeInfo {
	if t.base != nil && t.base.isStruct() && t.Derivation == schema.Extension {
		return t.base
	}
	return nil
}

// isOpen reports whether an element of the type is held as an xsd.Any.
func (t *typeInfo) isOpen() bool { return t.Builtin && (t.Complex || t.Name.Local == "anySimpleType") }

func (p *planner) survey() {
	set := p.contract.Schemas
	for _, t := range set.Types {
		if !isEncoding(t) { // Array is there whenever a type restricts it, but is seldom used itself
			p.info(t)
		}
	}
	for _, e := range set.Elements {
		p.root(e)
	}
	for _, a := range set.Attributes {
		p.info(a.Type)
	}
	p.surveyServices()
	// A type's fields depend on the types that extend it, so all must be known first.
	for i := 0; i < len(p.types); i++ { //nolint:intrange // the list grows meanwhile
		p.surveyContent(p.types[i].Content)
	}
	for i := 0; i < len(p.types); i++ { //nolint:intrange // the list grows meanwhile
		p.surveyFields(p.types[i])
	}
	p.tags = naming.Tags(p.namespaces())
}

func (p *planner) surveyContent(content *schema.Particle) {
	if content == nil {
		return
	}
	if content.Element != nil {
		p.info(content.Element.Type)
	}
	for _, child := range content.Children {
		p.surveyContent(child)
	}
}

// info registers a type, after those that it is built on.
func (p *planner) info(t *schema.Type) *typeInfo {
	if known := p.infos[t]; known != nil {
		return known
	}
	info := &typeInfo{Type: t}
	if p.infos[t] = info; t.Builtin {
		info.id = "xs:" + t.Name.Local
		return info
	}
	for _, part := range simpleParts(t) {
		p.info(part)
	}
	if t.Base != nil {
		info.base = p.info(t.Base)
	}
	if t.Complex && info.base != nil && info.base.isStruct() {
		info.base.derived = append(info.base.derived, info)
		for above := info.base; t.Name.Local != "" && above != nil && above.isStruct(); above = above.base {
			above.polymorphic = true
		}
	}
	p.types = append(p.types, info)
	return info
}

func simpleParts(t *schema.Type) []*schema.Type {
	if t.Item != nil {
		return []*schema.Type{t.Item}
	}
	return t.Members
}

func (p *planner) namespaces() []string {
	spaces := map[string]bool{}
	for _, t := range p.types {
		spaces[t.Name.Space], spaces[t.Place.Space] = true, true
		for _, f := range t.allFields() {
			spaces[f.xmlName().Space] = true
		}
	}
	for _, root := range p.roots {
		spaces[root.Name.Space] = true
	}
	for _, a := range p.contract.Schemas.Attributes {
		spaces[a.Name.Space] = true
	}
	for _, b := range p.contract.Bindings {
		spaces[b.Name.Space], spaces[b.PortType.Name.Space] = true, true
	}
	delete(spaces, "")
	return slices.Sorted(maps.Keys(spaces))
}
