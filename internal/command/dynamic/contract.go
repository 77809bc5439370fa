// Package dynamic makes in memory what generated code declares: a schema's tables and its SOAP
// bindings. The commands give those to the runtime, so they read, check and write a message just
// as a generated package does, with no Go compiler.
//
// Values have the Go types of generated code down to the leaves, but a generic record stands for
// each struct. A record makes its fields on first use, so a value must not be shared between
// goroutines, even to be read.
package dynamic

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Options are the choices of wsdlc generate that matter at run time.
type Options struct {
	// BigIntegers holds xs:integer as xsd.Integer, and not int64.
	BigIntegers bool
	// Embed keeps the text of a WSDL, for a server to offer.
	Embed bool
	// KeepPlan keeps the plan, which has the documentation and the Go types.
	KeepPlan bool
}

// Contract is what a generated package would offer. It keeps none of the model alive.
type Contract struct {
	Schema *xsd.Schema
	// Bindings are in order of preference: those for HTTP first, then SOAP 1.1, then those with a port.
	Bindings []*soap.Binding
	// Access says how to reach each binding.
	Access map[*soap.Binding]Access
	// Documents is set with [Options.Embed].
	Documents soap.Contract
	// Plan is set with [Options.KeepPlan].
	Plan *plan.Package
}

// Access is what a contract says of a binding that the runtime does not need.
type Access struct {
	// Variable is its name in Go, which wsdlc inspect shows.
	Variable string
	// Addresses are those of its ports, without repeats.
	Addresses []string
}

// New plans a contract, and builds its tables.
func New(model *wsdl.Contract, options Options) (*Contract, error) {
	pkg, err := planner.Plan(model, planner.Options{Package: "contract", BigIntegers: options.BigIntegers, Embed: options.Embed && model.HasWSDL})
	if err != nil {
		return nil, err
	}
	c := &Contract{Schema: &xsd.Schema{Tables: newTables(pkg)}, Access: map[*soap.Binding]Access{}, Documents: pkg.Contract}
	if options.KeepPlan {
		c.Plan = pkg
	}
	planned := map[xsd.QName]*plan.Binding{}
	for _, b := range pkg.Bindings {
		planned[xsd.QName{Space: b.Space, Local: b.Local}] = b
	}
	for _, declared := range slices.SortedStableFunc(slices.Values(model.Bindings), byPreference) {
		if planned[declared.Name] != nil {
			b := c.binding(planned[declared.Name])
			c.Bindings = append(c.Bindings, b)
			c.Access[b] = Access{Variable: planned[declared.Name].Variable, Addresses: addressesOf(declared)}
		}
	}
	return c, nil
}

func byPreference(a, b *wsdl.Binding) int {
	return cmp.Or(falseFirst(a.NonHTTP, b.NonHTTP), falseFirst(a.SOAP12, b.SOAP12), falseFirst(len(a.Ports) == 0, len(b.Ports) == 0))
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

func addressesOf(b *wsdl.Binding) (addresses []string) {
	for _, port := range b.Ports {
		if port.Address != "" && !slices.Contains(addresses, port.Address) {
			addresses = append(addresses, port.Address)
		}
	}
	return addresses
}

func (c *Contract) binding(planned *plan.Binding) *soap.Binding {
	b := &soap.Binding{Name: xsd.QName{Space: planned.Space, Local: planned.Local}, Addressing: planned.Addressing, Policy: planned.Policy}
	if planned.SOAP12 {
		b.Version = soap.Version12
	}
	for _, o := range planned.Operations {
		b.Operations = append(b.Operations, &soap.Operation{
			Name: o.Name, Method: o.Method, Version: b.Version, Action: o.Action,
			Request: c.layout(o.Input), Response: c.layout(o.Output), Faults: c.declarations(o.Faults), FaultActions: o.FaultActions,
		})
	}
	return b
}

func (c *Contract) layout(m *plan.Message) *soap.Layout {
	if m == nil {
		return nil
	}
	layout := &soap.Layout{Action: m.Action, Encoded: m.Encoded, Headers: c.declarations(m.Headers), Attachments: m.Attachments}
	if m.Body != nil {
		layout.Body = c.declaration(m.Body)
	}
	for _, child := range m.Children {
		layout.Children = append(layout.Children, xsd.QName{Space: child.Space, Local: child.Text})
	}
	return layout
}

func (c *Contract) declarations(elements []*plan.Element) (declarations []xsd.Declaration) {
	for _, e := range elements {
		declarations = append(declarations, c.declaration(e))
	}
	return declarations
}

func (c *Contract) declaration(e *plan.Element) xsd.Declaration {
	d := xsd.Declaration{Schema: c.Schema, Name: xsd.QName{Space: e.Table.Space, Local: e.Table.Name}}
	if e.Local {
		d.Type = e.Table.Type
	}
	return d
}
