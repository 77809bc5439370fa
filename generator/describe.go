package generator

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Service is a port type as it would be generated. Its JSON form is what wsdlc inspect --json prints.
type Service struct {
	// Name is what the Go names are made from.
	Name     string `json:"name"`
	PortType string `json:"portType"`
	// Client and Handler name the constructors.
	Client  string `json:"client"`
	Handler string `json:"handler"`
	// Bindings have the default first.
	Bindings  []Binding `json:"bindings"`
	Addresses []string  `json:"addresses"`
	// Operations are as the default binding carries them.
	Operations []Operation `json:"operations"`
	// Security is what the bindings' WS-SecurityPolicy asks for. JSON leaves it out if that is nothing.
	Security []Requirement `json:"security,omitempty"`
}

// Requirement is something that the security policy of a binding asks for.
type Requirement struct {
	// Binding is the binding's variable.
	Binding string `json:"binding"`
	// What is a noun, such as "a signature".
	What string `json:"what"`
	// Options are the client's options that give it. There are none if it is not supported.
	Options []string `json:"options"`
}

// String says what is asked for, and what to do about it.
func (r Requirement) String() string {
	return r.Binding + " asks for " + plan.Requirement{What: r.What, Options: r.Options}.String()
}

// Binding is a SOAP binding of a [Service].
type Binding struct {
	Name     string `json:"name"`
	Variable string `json:"variable"`
	// Version is "1.1" or "1.2".
	Version string `json:"version"`
}

// Operation is an operation of a [Service].
type Operation struct {
	Name   string `json:"name"`
	Method string `json:"method"`
	// Signature is the server's. The client's also takes options.
	Signature       string    `json:"signature"`
	Action          string    `json:"action"`
	OneWay          bool      `json:"oneWay"`
	RequestHeaders  []Element `json:"requestHeaders"`
	ResponseHeaders []Element `json:"responseHeaders"`
	Faults          []Element `json:"faults"`
}

// Element is a header or the detail of a fault.
type Element struct {
	Name       string `json:"name"`
	Namespace  string `json:"namespace"`
	Descriptor string `json:"descriptor"`
	GoType     string `json:"goType"`
}

// Describe lists what [Generate] would make of a contract's operations. No slice in it is nil.
func Describe(contract *wsdl.Contract, options Options) ([]Service, error) {
	pkg, err := planner.Plan(contract, options.forPlanner())
	if err != nil {
		return nil, err
	}
	return convert(pkg.Services, describeService), nil
}

func convert[From, To any](list []From, one func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = one(item)
	}
	return converted
}

func describeService(s *plan.Service) Service {
	service := Service{
		Name: s.Name, PortType: s.PortType, Client: s.NewClient, Handler: s.NewHandler,
		Addresses: []string{}, Security: []Requirement{},
		Operations: convert(s.Bindings[0].Operations, describeOperation),
		Bindings: convert(s.Bindings, func(b *plan.Binding) Binding {
			return Binding{Name: b.Local, Variable: b.Variable, Version: map[bool]string{false: "1.1", true: "1.2"}[b.SOAP12]}
		}),
	}
	for i, m := range s.Methods {
		service.Operations[i].Signature = m.Signature()
	}
	for _, a := range s.Addresses {
		if !slices.Contains(service.Addresses, a.URL) {
			service.Addresses = append(service.Addresses, a.URL)
		}
	}
	for _, b := range s.Bindings {
		for _, r := range b.Security {
			service.Security = append(service.Security, Requirement{Binding: b.Variable, What: r.What, Options: append([]string{}, r.Options...)})
		}
	}
	return service
}

func describeOperation(o *plan.Operation) Operation {
	var responseHeaders []*plan.Element
	if o.Output != nil {
		responseHeaders = o.Output.Headers
	}
	return Operation{
		Name: o.Name, Method: o.Method, Action: o.Action, OneWay: o.Output == nil, Faults: convert(o.Faults, describeElement),
		RequestHeaders: convert(o.Input.Headers, describeElement), ResponseHeaders: convert(responseHeaders, describeElement),
	}
}

func describeElement(e *plan.Element) Element {
	return Element{Name: e.Table.Name, Namespace: e.Table.Space, Descriptor: e.Descriptor, GoType: e.Type.String()}
}
