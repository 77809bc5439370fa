package goapi

import "github.com/wsdlc/wsdlc/internal/plan"

func (f *surface) addService(s *plan.Service) {
	f.add(symbol{path: s.Client, kind: "interface"})
	for _, constructor := range []string{s.NewClient, s.DeriveClient, s.NewHandler} {
		f.add(symbol{path: constructor, kind: "function", owner: s.Client})
	}
	f.add(symbol{path: s.Server, kind: "interface", owner: s.Client})
	f.add(symbol{path: s.Unimplemented, kind: "type", owner: s.Client})
	for _, a := range s.Addresses {
		f.add(symbol{path: a.Name, kind: "constant", owner: s.Client})
	}
	for _, b := range s.Bindings {
		f.add(symbol{path: b.Variable, kind: "binding variable", owner: s.Client, meaning: xmlName("the binding", b.Space, b.Local)})
	}
	operations := map[string]string{}
	for _, o := range s.Bindings[0].Operations {
		operations[o.Method] = o.Name
	}
	for _, m := range s.Methods {
		method := member(s.Client, m.Name, "method")
		method.declaration, method.meaning = f.signature(m), "the operation "+operations[m.Name]
		f.add(method)
	}
}

// signature leaves out the parameters that every method has.
func (f *surface) signature(m *plan.Method) string {
	parameter, results := "", "error"
	if m.Request != nil {
		parameter = f.unaliased(*m.Request).String()
	}
	if m.Response != nil {
		results = "(" + f.unaliased(*m.Response).String() + ", error)"
	}
	return "func(" + parameter + ") " + results
}
