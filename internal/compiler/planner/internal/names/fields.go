package names

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Members are the names of a struct's fields and methods, with those that it inherits.
type Members struct {
	Getters []*Getter

	scope naming.Scope
}

// Has reports whether a field or a method has a name. Getters do not count.
func (m *Members) Has(name string) bool { return m.scope.Has(name) }

// Item is the names of a repeated group's struct.
type Item struct {
	ID string
	// Selector is the method that gives whichever branch is set, if the branches have a base in common.
	Selector string
	Members
}

// Field is the name of a field and, if it has a default, of the method that falls back on that.
type Field struct {
	Name, OrDefault string
}

// nameStructFields keeps a struct's names apart from those that it inherits, which would be hidden.
func (n *namer) nameStructFields() {
	for _, t := range n.contract.Types {
		if !t.Complex {
			continue
		}
		own := n.Types[t]
		if twin, shared := n.shared.Type(t); shared {
			theirs := n.imports[twin.Source].Types[twin.Type]
			own.Embedded, own.scope.Outer = theirs.Embedded, &theirs.scope
			n.adoptFields(t.Fields, twin)
			continue
		}
		own.scope.Reserve("Validate")
		if base := t.Embedded(); base != nil {
			own.Embedded, own.scope.Outer = n.Types[base].ID, &n.Types[base].scope
			own.scope.Reserve(own.Embedded)
		}
		for _, above := range n.storage.Interfaces(t) {
			own.scope.Reserve(n.Types[above].Accessor)
		}
		n.nameFields(&own.scope, own.ID, t.Fields)
	}
}

func (n *namer) adoptFields(fields []*survey.Field, twin sharing.Twin) {
	for i, f := range fields {
		n.Fields[f] = n.imports[twin.Source].Fields[twin.Fields()[i]]
	}
}

func (n *namer) nameItems() {
	var requests []naming.Request
	for _, item := range n.contract.Items {
		n.Items[item] = new(Item)
		requests = append(requests, n.itemRequest(item))
	}
	n.assign(&n.scope, "", requests)
	for _, item := range n.contract.Items {
		if twin, shared := n.shared.Twins[sharing.Unit{Item: item}]; shared {
			n.adoptFields(item.Fields, twin)
			continue
		}
		own := n.Items[item]
		n.nameFields(&own.scope, own.ID, item.Fields)
		if n.storage.CommonBase(item) != nil {
			own.scope.Assign(naming.Request{Name: "Value", Alternative: "Chosen", Into: &own.Selector})
		}
	}
}

func (n *namer) itemRequest(item *survey.Item) naming.Request {
	owner, holder := n.Types[item.Owner].ID, n.Fields[item.Holder].Name
	role := "Sequence"
	if item.Choice {
		role = "Choice"
	}
	r := n.request(item.Origin.Name, &n.Items[item].ID)
	switch {
	case item.Origin.Substitution:
		r.Name += role
	case item.Origin.Name.Local != "":
		r.Alternative = r.Name + "Group"
	default:
		r.Name = owner + strings.TrimSuffix(holder, "s")
		r.Alternative = owner + role
	}
	r.Key += " " + owner + " " + holder
	return r
}

func (n *namer) nameFields(scope *naming.Scope, structName string, fields []*survey.Field) {
	var value, declared, invented, methods []naming.Request
	for i, f := range fields {
		n.Fields[f] = new(Field)
		request := n.request(f.Component().Name, &n.Fields[f].Name)
		request.Key += fmt.Sprintf(" %06d", i)
		switch {
		case f.InBase:
		case f.Kind == bind.Value:
			request.Name, request.Alternative = "Value", "Text"
			value = append(value, request)
		case f.Kind == bind.Element:
			if scope.Has(request.Name) {
				request.Alternative = request.Name + "Field"
			}
			declared = append(declared, request)
		case f.Kind == bind.Attribute:
			request.Alternative = request.Name + "Attr"
			invented = append(invented, request)
		default:
			request.Name = inventedName(f)
			request.Alternative = request.Name + "Content"
			invented = append(invented, request)
		}
	}
	for _, requests := range [][]naming.Request{value, declared, invented} {
		n.assign(scope, structName+".", requests)
	}
	for _, f := range fields {
		if own := n.Fields[f]; fallsBackOnDefault(f) {
			methods = append(methods, naming.Request{Name: own.Name + "OrDefault", Key: own.Name, Into: &own.OrDefault})
		}
	}
	scope.Assign(methods...)
}

func inventedName(f *survey.Field) string {
	switch {
	case f.Kind == bind.Text:
		return "Text"
	case f.Open != nil:
		return "OpenContent"
	case f.Kind == bind.AnyElement:
		return "Any"
	case f.Kind == bind.AnyAttribute:
		return "AnyAttrs"
	case f.Group.Origin.Name.Local != "":
		return naming.Exported(f.Group.Origin.Name.Local)
	case f.Group.Members[0].Text:
		return "Content"
	}
	return "Items"
}

func fallsBackOnDefault(f *survey.Field) bool {
	return f.Constraint() != nil && f.Optional && !f.Repeated && !f.Type.Complex &&
		(f.Kind == bind.Attribute || (!f.Type.IsOpen() && !f.Element.Nillable))
}
