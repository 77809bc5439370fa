package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
)

func printServer(f *file) bool {
	if !f.pkg.Server {
		return false
	}
	for _, s := range f.pkg.Services {
		f.serviceInterface(s, s.Server, fmt.Sprintf("%s is an implementation of the port type %s. A method gets a request that has been validated, "+
			"and sends a fault by returning a *[soap.Fault].", s.Server, s.PortType), nil)
		methods := each(s.Methods, func(m *plan.Method) *jen.Statement { return text(m.Name).Op(":").Add(inSOAP("Serve")).Call(adapter(m)) })
		f.declare(fmt.Sprintf("%s gives the handler that serves server.", s.NewHandler)).
			Func().Id(s.NewHandler).Params(jen.Id("server").Id(s.Server), jen.Id("options").Op("...").Add(inSOAP("HandlerOption"))).
			Qual("net/http", "Handler").Block(
			jen.Return(inSOAP("NewHandler").Call(bindingList(s.Bindings), jen.Map(jen.String()).Add(inSOAP("Method")).Add(stacked(methods)), jen.Id("options..."))),
		)
		f.declare(fmt.Sprintf("%s answers every operation with a fault. Embed it to implement only some of [%s].", s.Unimplemented, s.Server)).
			Type().Id(s.Unimplemented).Struct()
		for _, m := range s.Methods {
			results := []jen.Code{inSOAP("Unimplemented").Call(text(m.Name))}
			if m.Response != nil {
				results = append([]jen.Code{jen.Nil()}, results...)
			}
			f.declare(m.Name + " gives a fault.").Add(method(jen.Id(s.Unimplemented), m.Name)).Add(signature(m, nil)).Block(jen.Return(results...))
		}
	}
	return len(f.pkg.Services) > 0
}

// adapter gives a method the one signature that soap.Serve takes.
func adapter(m *plan.Method) jen.Code {
	implementation := jen.Id("server").Dot(m.Name)
	if m.Request != nil && m.Response != nil {
		return implementation
	}
	request, arguments := "_", "ctx"
	if m.Request != nil {
		request, arguments = "request", "ctx, request"
	}
	results := []jen.Code{implementation.Call(jen.Id(arguments))}
	if m.Response == nil {
		results = append([]jen.Code{inSOAP("NoBody").Values()}, results...)
	}
	return jen.Func().Params(jen.Id("ctx").Qual("context", "Context"), jen.Id(request).Add(bodyType(m.Request))).
		Params(bodyType(m.Response), jen.Error()).Block(jen.Return(results...))
}
