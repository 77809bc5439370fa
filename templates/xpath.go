package templates

import (
	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (f *file) addAssertions(fields *keyed, tests []bind.Test) {
	if len(tests) > 0 {
		fields.add("Assertions", jen.Index().Add(inBind("Test")).Add(stacked(each(tests, f.test))))
	}
}

func (f *file) addAlternatives(fields *keyed, alternatives []bind.Alternative) {
	if len(alternatives) > 0 {
		fields.add("Alternatives", jen.Index().Add(inBind("Alternative")).Add(stacked(each(alternatives, f.alternative))))
	}
}

func (f *file) alternative(a bind.Alternative) *jen.Statement {
	var fields keyed
	fields.addText("Type", a.Type)
	fields.addIf(a.Test.XPath != "", "Test", inBind("Test").Add(f.test(a.Test)))
	return fields.inline()
}

func (f *file) test(t bind.Test) *jen.Statement {
	var fields keyed
	fields.addText("XPath", t.XPath)
	namespaces := each(t.Namespaces, func(n xmlio.Namespace) *jen.Statement {
		return jen.Values(jen.Id("Prefix:").Add(text(n.Prefix)), jen.Id("URI:").Add(f.space(n.URI)))
	})
	fields.addIf(len(namespaces) > 0, "Namespaces", jen.Index().Qual(plan.XMLIO, "Namespace").Values(namespaces...))
	return fields.inline()
}
