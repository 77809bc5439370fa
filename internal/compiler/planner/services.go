package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// serviceBuilder plans the clients, servers and bindings.
type serviceBuilder struct {
	goTypes
	docs commenter
	// elements are those of the package, which its operations refer to.
	elements map[*survey.Root]*plan.Element
}

func (b serviceBuilder) addServices(pkg *plan.Package) {
	for _, s := range b.contract.Services {
		if service := b.service(s); len(service.Methods) > 0 {
			pkg.Services = append(pkg.Services, service)
		}
	}
	sortBy(pkg.Services, func(s *plan.Service) string { return s.Name })
	for _, s := range pkg.Services {
		pkg.Bindings = append(pkg.Bindings, s.Bindings...)
	}
}

func (b serviceBuilder) service(from *survey.Service) *plan.Service {
	named, bindings := b.names.Services[from], from.Preferred()
	first := bindings[0]
	s := &plan.Service{
		Name: named.Name, PortType: first.PortType.Name.Local, Doc: paragraphs(first.PortType.Documentation),
		Client: named.Client, NewClient: named.NewClient, DeriveClient: named.DeriveClient, Addresses: named.Addresses,
		Server: named.Server, Unimplemented: named.Unimplemented, NewHandler: named.NewHandler,
	}
	for i, o := range first.Operations {
		if b.chosen.HasOperation(o) {
			name := named.Methods[i]
			s.Methods = append(s.Methods, &plan.Method{Name: name, Doc: b.docs.methodDoc(name, o), Request: b.bodyType(o.Input), Response: b.bodyType(o.Output)})
		}
	}
	for _, binding := range bindings {
		variable := named.Bindings[slices.Index(from.Bindings, binding)]
		s.Bindings = append(s.Bindings, b.binding(binding, variable, named.Methods))
	}
	s.Security = securityDoc(s.Bindings)
	return s
}

// bodyType is what a method takes or gives for a message.
func (b serviceBuilder) bodyType(m *survey.Message) *plan.Type {
	switch {
	case m == nil || m.Root == nil:
		return nil
	case b.storage.Polymorphic(m.Root.Type):
		return new(b.valueType(m.Root.Type))
	}
	return new(b.valueType(m.Root.Type).In(plan.Pointer))
}

func (b serviceBuilder) binding(from *survey.Binding, variable string, methods []string) *plan.Binding {
	binding := &plan.Binding{
		Variable: variable, Doc: bindingDoc(variable, from), Space: from.Name.Space, Local: from.Name.Local,
		SOAP12: from.SOAP12, Addressing: from.Addressing, NonHTTP: from.NonHTTP, Policy: from.Policy,
	}
	for i, o := range from.Operations {
		if b.chosen.HasOperation(o) {
			binding.Operations = append(binding.Operations, &plan.Operation{
				Name: o.Name.Local, Method: methods[i], Action: o.Action,
				Input: b.message(o.Input), Output: b.message(o.Output), Faults: b.elementsOf(o.Faults), FaultActions: o.FaultActions,
			})
		}
	}
	binding.Security = requirements(binding)
	return binding
}

func (b serviceBuilder) message(from *survey.Message) *plan.Message {
	if from == nil {
		return nil
	}
	m := &plan.Message{Encoded: from.Encoded, Action: from.Action, Headers: b.elementsOf(from.Headers), Body: b.elements[from.Root]}
	if from.Root != nil && from.Wrapper.Local == "" && from.Root.Type.Parts != nil {
		for _, e := range append([]*schema.Element{from.Body[0]}, from.Body[0].Substitutes...) {
			m.Children = append(m.Children, plan.Literal{Kind: plan.QNameLiteral, Space: e.Name.Space, Text: e.Name.Local})
		}
	}
	for _, a := range attachments(from) {
		m.Attachments = append(m.Attachments, a.Part)
	}
	return m
}

// attachments leaves out a part that is in the body too, since a field holds that.
func attachments(m *survey.Message) []wsdl.Attachment {
	return slices.DeleteFunc(slices.Clone(m.Attachments), func(a wsdl.Attachment) bool {
		return slices.ContainsFunc(m.Body, func(e *schema.Element) bool { return !e.Global && e.Name.Local == a.Part })
	})
}

func (b serviceBuilder) elementsOf(roots []*survey.Root) (elements []*plan.Element) {
	for _, root := range roots {
		elements = append(elements, b.elements[root])
	}
	return elements
}
