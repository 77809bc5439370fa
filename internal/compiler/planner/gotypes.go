package planner

import (
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var anyType = plan.Type{Package: plan.XSD, Name: "Any"}

// goTypes returns the Go type that the decisions give a type or a field.
type goTypes struct{ *decisions }

// id gives a type's name in the tables, which is its Go name if it has one.
func (g goTypes) id(t *survey.Type) string {
	if t == nil {
		return ""
	}
	return g.names.Types[t].ID
}

// valueType is the Go type of one element.
func (g goTypes) valueType(t *survey.Type) plan.Type {
	switch {
	case t.IsOpen():
		return anyType
	case g.storage.Polymorphic(t):
		return plan.Type{Name: g.names.Types[t].Interface}
	case t.Complex:
		return plan.Type{Name: g.id(t)}
	}
	return g.simpleType(g.storage.Simple(t))
}

// occurrenceType is the Go type of one of the values that a field holds.
func (g goTypes) occurrenceType(f *survey.Field) plan.Type {
	switch f.Kind {
	case bind.Element:
		if f.Type.Complex || f.Type.IsOpen() {
			return g.valueType(f.Type)
		}
	case bind.AnyElement:
		return anyType
	case bind.AnyAttribute:
		return plan.Type{Package: plan.XSD, Name: "Attr"}
	case bind.Text:
		return plan.Type{Name: "string"}
	case bind.Group:
		return plan.Type{Name: g.names.Items[f.Item].ID}
	}
	return g.simpleType(g.storage.SimpleOf(f))
}

func (g goTypes) simpleType(held *storage.Simple) plan.Type {
	if held.Named != nil {
		return plan.Type{Name: g.id(held.Named)}
	}
	return g.underlyingType(held)
}

func (g goTypes) underlyingType(held *storage.Simple) plan.Type {
	if held.Item != nil {
		return g.simpleType(g.storage.Simple(held.Item)).In(plan.Slice)
	}
	return held.Type
}

// importedAs gives the type that a unit's name is an alias of, or nil if it is not shared.
func (g goTypes) importedAs(u sharing.Unit) *plan.Type {
	twin, shared := g.shared.Twins[u]
	if !shared {
		return nil
	}
	return new(g.twinType(g.shared.Home(twin)))
}

// importedInterface is like importedAs. A shared type may have an interface only here.
func (g goTypes) importedInterface(t *survey.Type) *plan.Type {
	twin, shared := g.shared.Type(t)
	if !shared || !twin.Source.HasInterface(twin.Type) {
		return nil
	}
	home := g.shared.InterfaceHome(twin)
	return &plan.Type{Package: home.Source.Path, Name: g.library.names[home.Source].Types[home.Type].Interface}
}

func (g goTypes) twinType(twin sharing.Twin) plan.Type {
	return plan.Type{Package: twin.Source.Path, Name: unitID(g.library.names[twin.Source], twin.Unit)}
}

func unitID(named *names.Names, u sharing.Unit) string {
	if u.Item != nil {
		return named.Items[u.Item].ID
	}
	return named.Types[u.Type].ID
}
