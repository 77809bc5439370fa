package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func assertions(t *survey.Type) (tests []bind.Test) {
	for _, test := range t.Assertions {
		tests = append(tests, bind.Test(test))
	}
	return tests
}

func (b *builder) alternatives(e *schema.Element) (tables []bind.Alternative) {
	for _, a := range e.Alternatives {
		tables = append(tables, bind.Alternative{Test: bind.Test(a.Test), Type: b.id(b.contract.TypeOf(a.Type))})
	}
	return tables
}

// needsXPath reports whether any table of a package has a test.
func needsXPath(pkg *plan.Package) bool {
	tests := func(f bind.Field) bool { return len(f.Alternatives) > 0 && f.Alternatives[0].Test.XPath != "" }
	return slices.ContainsFunc(pkg.Simples, func(s *plan.Simple) bool { return s.Table.Assertions != nil }) ||
		slices.ContainsFunc(pkg.Elements, func(e *plan.Element) bool { return tests(e.Table) }) ||
		slices.ContainsFunc(pkg.Structs, func(s *plan.Struct) bool {
			return s.Table.Assertions != nil || slices.ContainsFunc(s.Fields, func(f *plan.Field) bool { return tests(f.Table) })
		})
}
