package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
)

func printClient(f *file) bool {
	if !f.pkg.Client {
		return false
	}
	for _, s := range f.pkg.Services {
		f.serviceInterface(s, s.Client, fmt.Sprintf("%s calls the port type %s. It is safe for concurrent use.", s.Client, s.PortType), callOptions())
		stub := "stub" + s.Client
		f.declare(fmt.Sprintf("%s gives a client for the service at endpoint. It uses [%s], unless [soap.WithBinding] names another.",
			s.NewClient, s.Bindings[0].Variable)).
			Func().Id(s.NewClient).Params(jen.Id("endpoint").String(), jen.Id("options").Op("...").Add(inSOAP("ClientOption"))).Id(s.Client).Block(
			jen.Return(jen.Id(stub).Values(inSOAP("NewClient").Call(jen.Id("endpoint"), bindingList(s.Bindings), jen.Id("options...")))),
		)
		f.declare().Type().Id(stub).Struct(jen.Id("client").Op("*").Add(inSOAP("Client")))
		for _, m := range s.Methods {
			f.declare().Add(method(jen.Id("c").Id(stub), m.Name)).Add(signature(m, callOptions())).Block(callBody(m)...)
		}
	}
	return len(f.pkg.Services) > 0
}

func callOptions() jen.Code { return jen.Id("options").Op("...").Add(inSOAP("CallOption")) }

func (f *file) serviceInterface(s *plan.Service, name, summary string, last jen.Code) {
	f.declare(append([]string{summary}, s.Doc...)...).Type().Id(name).InterfaceFunc(func(g *jen.Group) {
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

func bodyType(t *plan.Type) *jen.Statement {
	if t == nil {
		return inSOAP("NoBody")
	}
	return goType(*t)
}

func callBody(m *plan.Method) []jen.Code {
	request := jen.Id("request")
	if m.Request == nil {
		request = inSOAP("NoBody").Values()
	}
	call := inSOAP("Call").Types(bodyType(m.Response)).Call(jen.Id("ctx"), jen.Id("c.client"), text(m.Name), request, jen.Id("options"))
	if m.Response == nil {
		return []jen.Code{jen.Id("_, err :=").Add(call), jen.Return(jen.Err())}
	}
	return []jen.Code{jen.Return(call)}
}
