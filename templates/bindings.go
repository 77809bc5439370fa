package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func inSOAP(name string) *jen.Statement { return jen.Qual(plan.SOAP, name) }

func bindingList(bindings []*plan.Binding) *jen.Statement {
	return jen.Index().Op("*").Add(inSOAP("Binding")).Add(list(each(bindings, func(b *plan.Binding) *jen.Statement { return jen.Id(b.Variable) })))
}

func printBindings(f *file) bool {
	all := jen.Nil()
	if len(f.pkg.Bindings) > 0 {
		all = bindingList(f.pkg.Bindings)
	}
	f.declare("Bindings gives the SOAP bindings of the contract.").
		Func().Id("Bindings").Params().Index().Op("*").Add(inSOAP("Binding")).Block(jen.Return(all))
	for _, s := range f.pkg.Services {
		for _, a := range s.Addresses {
			f.declare(fmt.Sprintf("%s is where the contract puts the port %s.", a.Name, a.Port)).Const().Id(a.Name).Op("=").Add(text(a.URL))
		}
	}
	for _, b := range f.pkg.Bindings {
		version := inSOAP("Version11")
		if b.SOAP12 {
			version = inSOAP("Version12")
		}
		var fields keyed
		fields.add("Name", jen.Qual(plan.XSD, "QName").Add(f.qname(b.Space, b.Local)))
		fields.add("Version", version)
		fields.addText("Addressing", b.Addressing)
		fields.addText("Policy", b.Policy)
		fields.add("Operations", jen.Index().Op("*").Add(inSOAP("Operation")).Add(stacked(each(b.Operations, func(o *plan.Operation) *jen.Statement {
			return f.operation(o, version)
		}))))
		f.declare(b.Doc...).Var().Id(b.Variable).Op("=").Op("&").Add(inSOAP("Binding")).Add(fields.stacked())
	}
	return true
}

func (f *file) operation(o *plan.Operation, version jen.Code) *jen.Statement {
	var head, rest keyed
	head.addText("Name", o.Name)
	head.addText("Method", o.Method)
	head.add("Version", version)
	rest.addText("Action", o.Action)
	rest.add("Request", f.layout(o.Input))
	if o.Output != nil {
		rest.add("Response", f.layout(o.Output))
	}
	rest.addIf(len(o.Faults) > 0, "Faults", f.declarations(o.Faults))
	rest.addIf(len(o.FaultActions) > 0, "FaultActions", texts(o.FaultActions))
	return onLines(head, rest)
}

func (f *file) layout(m *plan.Message) jen.Code {
	var fields keyed
	fields.addText("Action", m.Action)
	fields.addIf(m.Encoded, "Encoded", jen.True())
	if m.Body != nil {
		fields.add("Body", jen.Qual(plan.XSD, "Declaration").Add(f.declaration(m.Body)))
	}
	fields.addIf(len(m.Children) > 0, "Children", jen.Index().Qual(plan.XSD, "QName").Add(list(each(m.Children, func(name plan.Literal) *jen.Statement {
		return f.qname(name.Space, name.Text)
	}))))
	fields.addIf(len(m.Headers) > 0, "Headers", f.declarations(m.Headers))
	fields.addIf(len(m.Attachments) > 0, "Attachments", texts(m.Attachments))
	return jen.Op("&").Add(inSOAP("Layout")).Add(fields.stacked())
}

func (f *file) declarations(elements []*plan.Element) jen.Code {
	return jen.Index().Qual(plan.XSD, "Declaration").Add(stacked(each(elements, f.declaration)))
}

func printContract(f *file) bool {
	f.declare("Contract is the WSDL and its schemas, for [soap.WithContract].").
		Var().Id("Contract").Op("=").Add(inSOAP("Contract")).Add(stacked(each(f.pkg.Contract, text)))
	return len(f.pkg.Contract) > 0
}
