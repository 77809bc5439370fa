package planner

import (
	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/shape"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// rootInfo is an element that can stand alone: a global one, or one that a message declares.
type rootInfo struct {
	*schema.Element
	typ        *typeInfo
	descriptor string
	planned    *plan.Element
}

type rootKey struct {
	name   schema.Name
	typ    *schema.Type
	global bool
}

func (p *planner) root(e *schema.Element) *rootInfo {
	key := rootKey{e.Name, e.Type, e.Global}
	if p.rootOf[key] == nil {
		p.rootOf[key] = &rootInfo{Element: e, typ: p.info(e.Type)}
		p.roots = append(p.roots, p.rootOf[key])
	}
	return p.rootOf[key]
}

func (p *planner) buildRoot(root *rootInfo) *plan.Element {
	if root.planned == nil {
		table := fieldTable(&fieldInfo{Field: shape.Field{Leaf: shape.Leaf{Element: root.Element}}, typ: root.typ})
		table.Is |= flagIf(root.Nillable, bind.Nillable) | flagIf(root.Abstract, bind.Abstract)
		root.planned = &plan.Element{
			Table: table, Descriptor: root.descriptor, Doc: p.rootDoc(root), Type: p.valueType(root.typ),
			Local: !root.Global, Allocates: !root.typ.Complex || root.typ.polymorphic,
		}
	}
	return root.planned
}

// bodyType is what a method takes or gives for an element.
func (p *planner) bodyType(root *rootInfo) *plan.Type {
	switch {
	case root == nil:
		return nil
	case root.typ.polymorphic:
		return new(p.valueType(root.typ))
	}
	return new(p.valueType(root.typ).In(plan.Pointer))
}
