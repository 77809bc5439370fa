package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printClient(f *file) bool {
	if !f.pkg.Client {
		return false
	}
	for _, s := range f.pkg.Services {
		summary := fmt.Sprintf("%s calls the port type %s. It is safe for concurrent use.", s.Client, s.PortType)
		f.serviceInterface(s, s.Client, append(plan.Doc{summary}, s.Security...), callOptions())
		stub := "stub" + s.Client
		f.clientConstructors(s, stub)
		f.declare().Type().Id(stub).Struct(jen.Id("client").Op("*").Add(inSOAP("Client")))
		for _, m := range s.Methods {
			f.declare().Add(method(jen.Id("c *"+stub), m.Name)).Add(signature(m, callOptions())).Block(callBody(m)...)
		}
	}
	return len(f.pkg.Services) > 0
}

func (f *file) clientConstructors(s *plan.Service, stub string) {
	options := jen.Id("options").Op("...").Add(inSOAP("ClientOption"))
	f.declare(fmt.Sprintf("%s returns a client for the service at endpoint. It uses [%s], unless [soap.WithBinding] names another.",
		s.NewClient, s.Bindings[0].Variable)).
		Func().Id(s.NewClient).Params(jen.Id("endpoint").String(), options).Id(s.Client).Block(
		jen.Return(jen.Id("&" + stub).Values(inSOAP("NewClient").Call(jen.Id("endpoint"), bindingList(s.Bindings), jen.Id("options...")))),
	)
	f.declare(fmt.Sprintf("%s returns a client like parent with further options, such as [soap.WithEndpoint] after a login. "+
		"If parent does not come from [%s], it returns parent itself and false.", s.DeriveClient, s.NewClient)).
		Func().Id(s.DeriveClient).Params(jen.Id("parent").Id(s.Client), options).Params(jen.Id(s.Client), jen.Bool()).Block(
		jen.If(jen.Id("stub, ok := parent.(*"+stub+"); ok")).Block(jen.Return(jen.Id("&"+stub+"{stub.client.With(options...)}"), jen.True())),
		jen.Return(jen.Id("parent"), jen.False()),
	)
}

func callOptions() jen.Code { return jen.Id("options").Op("...").Add(inSOAP("CallOption")) }

func (f *file) serviceInterface(s *plan.Service, name string, doc plan.Doc, last jen.Code) {
	f.declare(append(doc, s.Doc...)...).Type().Id(name).InterfaceFunc(func(g *jen.Group) {
		for i, m := range s.Methods {
			if i > 0 {
				g.Line()
			}
			comment(g, m.Doc)
			g.Id(m.Name).Add(signature(m, last))
		}
	})
}

// signature takes a last parameter, which may be nil.
func signature(m *plan.Method, last jen.Code) *jen.Statement {
	parameters := []jen.Code{jen.Id("ctx").Qual("context", "Context")}
	if m.Request != nil {
		parameters = append(parameters, jen.Id("request").Add(goType(*m.Request)))
	}
	head := jen.Params(append(parameters, last)...)
	if m.Response == nil {
		return head.Error()
	}
	return head.Params(goType(*m.Response), jen.Error())
}

// callBody instantiates nothing generic, which would cost more to compile than all the rest of it.
func callBody(m *plan.Method) []jen.Code {
	request := jen.Id("request")
	if m.Request == nil {
		request = jen.Nil()
	}
	call := inSOAP("CallMethod").Call(jen.Id("ctx"), jen.Id("c.client"), text(m.Name), request, jen.Id("options"))
	if m.Response == nil {
		return []jen.Code{jen.Id("_, err :=").Add(call), jen.Return(jen.Err())}
	}
	return []jen.Code{
		jen.Id("body, err :=").Add(call),
		jen.Id("response, _ := body").Assert(goType(*m.Response)),
		jen.Return(jen.Id("response"), jen.Err()),
	}
}
