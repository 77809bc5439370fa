package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printServer(f *file) bool {
	if !f.pkg.Server {
		return false
	}
	for _, s := range f.pkg.Services {
		f.serviceInterface(s, s.Server, plan.Doc{fmt.Sprintf("%s is an implementation of the port type %s. A method gets a request that has been "+
			"validated, and sends a fault by returning a *[soap.Fault].", s.Server, s.PortType)}, nil)
		methods := "methodsOf" + s.Server
		served := inSOAP("ServeMethods").Call(jen.Id("server"), jen.Id(methods))
		if f.pkg.Large {
			served = inSOAP("ServeInterface").Call(jen.Id("&server"), jen.Id(methods))
		}
		f.declare(fmt.Sprintf("%s returns the handler that serves server.", s.NewHandler)).
			Func().Id(s.NewHandler).Params(jen.Id("server").Id(s.Server), jen.Id("options").Op("...").Add(inSOAP("HandlerOption"))).
			Qual("net/http", "Handler").Block(
			jen.Return(inSOAP("NewHandler").Call(bindingList(s.Bindings), served, jen.Id("options..."))),
		)
		f.declare().Var().Id(methods).Op("=").Index().Add(inBind("Method")).Add(stacked(each(s.Methods, func(m *plan.Method) *jen.Statement {
			return jen.Values(jen.Id("Name:").Add(text(m.Name)), jen.Id("Func:").Id(s.Server).Dot(m.Name))
		})))
		f.declare(fmt.Sprintf("%s answers every operation with a fault. Embed it to implement only some of [%s].", s.Unimplemented, s.Server)).
			Type().Id(s.Unimplemented).Struct()
		for _, m := range s.Methods {
			results := []jen.Code{inSOAP("Unimplemented").Call(text(m.Name))}
			if m.Response != nil {
				results = append([]jen.Code{jen.Nil()}, results...)
			}
			f.declareSmall(m.Name + " returns a fault.").Add(method(jen.Id(s.Unimplemented), m.Name)).Add(signature(m, nil)).Block(jen.Return(results...))
		}
	}
	return len(f.pkg.Services) > 0
}
