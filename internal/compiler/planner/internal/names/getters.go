package names

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Getter is the name of a nil-safe method that gives a field.
type Getter struct {
	Name  string
	Field *survey.Field
	// AsBase says that it gives the base type of what an interface holds, and not the interface.
	AsBase bool
}

// nameGetters names them again for inherited fields, since a promoted method panics on nil.
func (n *namer) nameGetters() {
	for _, t := range n.contract.Types {
		if t.Complex && t.ArrayItem == nil {
			n.addGetters(&n.Types[t].Members, slices.Concat(t.InheritedFields(), t.Fields))
		}
	}
	for _, item := range n.contract.Items {
		n.addGetters(&n.Items[item].Members, item.Fields)
	}
}

func (n *namer) addGetters(m *Members, fields []*survey.Field) {
	var plain, interfaces []naming.Request
	request := func(prefix string, getter *Getter) naming.Request {
		m.Getters = append(m.Getters, getter)
		name := prefix + n.Fields[getter.Field].Name
		return naming.Request{Name: name, Alternative: name + "Field", Key: name, Into: &getter.Name}
	}
	for _, f := range fields {
		switch {
		case f.InBase:
		case f.Kind == bind.Element && !f.Repeated && n.storage.Polymorphic(f.Type) && n.Types[f.Type].Accessor != "":
			plain = append(plain, request("Get", &Getter{Field: f, AsBase: true}))
			interfaces = append(interfaces, request("GetAny", &Getter{Field: f}))
		default:
			plain = append(plain, request("Get", &Getter{Field: f}))
		}
	}
	scope := naming.Scope{Outer: &m.scope}
	scope.Assign(plain...)
	scope.Assign(interfaces...)
}
