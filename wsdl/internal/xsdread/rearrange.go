package xsdread

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// rearranger mends a schema whose elements are misplaced.
type rearranger struct{ log *findings.Log }

var (
	attributeKinds = []string{"attribute", "attributeGroup", "anyAttribute"}
	groupKinds     = []string{"sequence", "choice", "all", "group"}
	memberKinds    = slices.Concat(attributeKinds, groupKinds, []string{"element", "any", "assert"})
	complexKinds   = slices.Concat(memberKinds, []string{"complexContent", "simpleContent", "extension"})
)

// rearrange puts the children of an element where they evidently belong. A node that is moved
// keeps its Parent, and with that its prefixes.
func (r rearranger) rearrange(n *dom.Node) {
	switch n.Name.Local {
	case "element", "attribute":
		r.supplyType(n)
	case "complexType":
		r.wrap(n, "complexContent", "extension", "restriction")
		if content := cmp.Or(n.Child(ns.Schema, "complexContent"), n.Child(ns.Schema, "simpleContent")); content != nil {
			r.move(take(n, memberKinds...), content, "stands outside xs:"+content.Name.Local)
		}
		r.arrangeMembers(n)
	case "complexContent", "simpleContent":
		if body := cmp.Or(n.Child(ns.Schema, "extension"), n.Child(ns.Schema, "restriction")); body != nil {
			r.move(take(n, memberKinds...), body, "stands outside xs:"+body.Name.Local)
		}
	case "extension", "restriction":
		if n.Parent.Name.Local != "simpleType" {
			r.arrangeMembers(n)
		}
	}
}

// supplyType gives a declaration the xs:complexType or xs:simpleType that its children belong in.
func (r rearranger) supplyType(n *dom.Node) {
	complexType := n.Child(ns.Schema, "complexType")
	switch {
	case n.Name.Local == "element" && n.Get("type") != "" && complexType == nil:
		r.extendType(n)
	case n.Has("type") || n.Has("ref") || n.Child(ns.Schema, "simpleType") != nil:
	case complexType != nil:
		r.move(take(n, attributeKinds...), complexType, "stands outside xs:complexType")
	case n.Name.Local == "attribute" || n.Child(ns.Schema, "restriction") != nil:
		r.wrap(n, "simpleType", "restriction")
	default:
		r.wrap(n, "complexType", complexKinds...)
	}
}

// extendType adds the attributes that stand inside an element to the type that it names.
func (r rearranger) extendType(element *dom.Node) {
	attributes := take(element, attributeKinds...)
	if attributes == nil {
		return
	}
	inner := element
	for _, kind := range []string{"complexType", "complexContent", "extension"} {
		child := &dom.Node{Name: schema.Name{Space: ns.Schema, Local: kind}, Position: element.At("type"), Parent: inner}
		inner.Children, inner = append(inner.Children, child), child
	}
	inner.Set("base", element.Get("type"))
	element.Attrs = slices.DeleteFunc(element.Attrs, func(a dom.Attr) bool { return a.Name == schema.Name{Local: "type"} })
	r.move(attributes, inner, "stands outside the type of its element")
}

// arrangeMembers has the elements of a type in a group, and its attributes outside.
func (r rearranger) arrangeMembers(holder *dom.Node) {
	if !slices.ContainsFunc(holder.Children, isOneOf(groupKinds...)) {
		r.wrap(holder, "sequence", "element", "any")
	}
	var strays []*dom.Node
	var search func(*dom.Node)
	search = func(n *dom.Node) {
		for _, child := range n.Children {
			if compositors[child.Name.Local] != 0 && child.Name.Space == ns.Schema {
				strays = append(strays, take(child, attributeKinds...)...)
				search(child)
			}
		}
	}
	search(holder)
	r.move(strays, holder, "stands among the elements")
}

func isOneOf(kinds ...string) func(*dom.Node) bool {
	return func(n *dom.Node) bool { return n.Name.Space == ns.Schema && slices.Contains(kinds, n.Name.Local) }
}

// take removes the children of some kinds, and returns them.
func take(n *dom.Node, kinds ...string) (taken []*dom.Node) {
	matches := isOneOf(kinds...)
	n.Children = slices.DeleteFunc(n.Children, func(child *dom.Node) bool {
		if matches(child) {
			taken = append(taken, child)
		}
		return matches(child)
	})
	return taken
}

func (r rearranger) move(strays []*dom.Node, into *dom.Node, fault string) {
	for _, stray := range strays {
		r.log.Warn(stray.Position, "xs:%s %s, and was moved to its place", stray.Name.Local, fault)
	}
	into.Children = append(into.Children, strays...)
}

// wrap puts the children of some kinds into the element that is missing around them.
func (r rearranger) wrap(n *dom.Node, wrapper string, kinds ...string) {
	if inner := take(n, kinds...); inner != nil {
		at := inner[0].Position
		r.log.Warn(at, "xs:%s lacks an xs:%s around it, which was supplied", inner[0].Name.Local, wrapper)
		n.Children = append(n.Children, &dom.Node{Name: schema.Name{Space: ns.Schema, Local: wrapper}, Position: at, Parent: n, Children: inner})
	}
}
