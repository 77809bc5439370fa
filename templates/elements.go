package templates

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printElements(f *file) bool {
	f.declare("Schema returns the types and global elements of the package.").
		Func().Id("Schema").Params().Op("*").Qual(plan.XSD, "Schema").Add(oneLine(jen.Return(jen.Id("&" + schemaVar))))
	for _, e := range slices.Concat(f.pkg.Elements, f.pkg.Parts) {
		if e.Descriptor != "" {
			f.declare(e.Doc...).Var().Id(e.Descriptor).Op("=").Qual(plan.XSD, "Element").Types(goType(e.Type)).Add(f.declaration(e))
		}
	}
	return true
}

// declaration returns the fields of an xsd.Declaration, which an xsd.Element has too.
func (f *file) declaration(e *plan.Element) *jen.Statement {
	var fields keyed
	fields.add("Schema", jen.Id("&"+schemaVar))
	fields.add("Name", jen.Qual(plan.XSD, "QName").Add(f.qname(e.Table.Space, e.Table.Name)))
	fields.addIf(e.Local, "Type", text(e.Table.Type))
	return fields.inline()
}
