package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printValues(f *file) (printed bool) {
	for _, s := range f.pkg.Simples {
		if s.Name == "" {
			continue
		}
		printed = true
		switch declaration := f.declare(s.Doc...).Type().Id(s.Name); {
		case s.Imported != nil:
			declaration.Op("=").Add(goType(*s.Imported))
		case s.Alias:
			declaration.Op("=").Add(goType(s.Underlying))
		default:
			declaration.Add(goType(s.Underlying))
		}
		if len(s.Constants) > 0 {
			f.constants(s)
		}
		if s.Values != "" {
			f.enumerationFunctions(s)
		}
		if !s.Alias && s.Imported == nil {
			f.validateMethod(jen.Id("v").Id(s.Name), s.Table.ID, jen.Id("&v"), jen.True())
		}
	}
	return printed
}

func (f *file) constants(s *plan.Simple) {
	declaration, isConstant := f.declare(fmt.Sprintf("The values of [%s].", s.Name)), s.Constants[0].Value.Kind != plan.QNameLiteral
	if isConstant {
		declaration.Const()
	} else {
		declaration.Var()
	}
	declaration.DefsFunc(func(g *jen.Group) {
		for _, c := range s.Constants {
			comment(g, c.Doc)
			name := g.Id(c.Name)
			if isConstant {
				name.Id(s.Name)
			}
			name.Op("=").Add(f.literal(c.Value))
		}
	})
}

func (f *file) enumerationFunctions(s *plan.Simple) {
	f.declare(fmt.Sprintf("%s lists the values of [%s].", s.Values, s.Name)).
		Func().Id(s.Values).Params().Index().Id(s.Name).Block(
		jen.Return(jen.Index().Id(s.Name).Add(list(each(s.Constants, func(c *plan.Constant) *jen.Statement { return jen.Id(c.Name) })))),
	)
	f.declare(fmt.Sprintf("%s reads a value of [%s], and refuses any other text.", s.Parser, s.Name)).
		Func().Id(s.Parser).Params(jen.Id("text").String()).Params(jen.Id("v").Id(s.Name), jen.Err().Error()).Block(
		jen.Err().Op("=").Id(schemaVar).Dot("ParseAs").Call(text(s.Table.ID), jen.Id("text"), jen.Id("&v")),
		jen.Return(jen.Id("v"), jen.Err()),
	)
}
