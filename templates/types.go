package templates

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printTypes(f *file) (printed bool) {
	for _, s := range f.pkg.Structs {
		if s.Imported != nil {
			continue
		}
		printed = true
		f.declare(s.Doc...).Type().Id(s.Name).Add(structType(s))
		if s.Validates {
			f.validateMethod(pointerTo(s.Name), s.Table.ID, jen.Id("v"), jen.Id("v != nil"))
		}
		for _, field := range s.Fields {
			if field.Getter != nil {
				f.getter(s, field)
			}
		}
		for _, w := range s.Widenings {
			f.widening(s, w)
		}
		if s.Selector != nil {
			f.selector(s)
		}
		if s.Interface != nil {
			f.family(s)
		}
	}
	return printed
}

func structType(s *plan.Struct) jen.Code {
	if s.Slice {
		return goType(s.Fields[0].Type)
	}
	return jen.StructFunc(func(g *jen.Group) {
		if s.Embeds != "" {
			g.Id(s.Embeds)
		}
		for _, field := range s.Fields {
			if field.Access == plan.ViaBase {
				continue
			}
			comment(g, field.Doc)
			g.Id(field.Name).Add(goType(field.Type), tag(field))
		}
	})
}

func tag(field *plan.Field) jen.Code {
	var keys []string
	if field.OmitZero {
		keys = append(keys, `json:",omitzero"`)
	}
	if field.RefusesXML {
		keys = append(keys, plan.RefusingTag)
	}
	if keys == nil {
		return nil
	}
	return jen.Id("`" + strings.Join(keys, " ") + "`")
}

func (f *file) validateMethod(receiver jen.Code, id string, value, present jen.Code) {
	f.declare("Validate reports every way in which v breaks the schema.").
		Add(method(receiver, "Validate")).Params().Error().
		Add(oneLine(jen.Return(jen.Id(schemaVar).Dot("ValidateAs").Call(text(id), value, present))))
}

func (f *file) getter(s *plan.Struct, field *plan.Field) {
	value := jen.Id("v").Dot(field.Name)
	f.declare(fmt.Sprintf("%s returns %s, or its default if it is absent.", field.Getter.Name, field.Name)).
		Add(method(pointerTo(s.Name), field.Getter.Name)).Params().Add(goType(*field.Type.Elem)).
		BlockFunc(func(g *jen.Group) {
			g.If(jen.Id("v != nil &&").Add(value).Op("!=").Nil()).Block(jen.Return(jen.Op("*").Add(value)))
			if field.Getter.Default.Kind != 0 {
				g.Return(f.literal(field.Getter.Default))
				return
			}
			g.Var().Id("value").Add(goType(*field.Type.Elem))
			g.Id("_").Op("=").Id(schemaVar).Dot("ParseAs").Call(text(field.Table.Type), text(field.Table.Value), jen.Id("&value"))
			g.Return(jen.Id("value"))
		})
}

func (f *file) widening(s *plan.Struct, w plan.Widening) {
	f.declare(fmt.Sprintf("%s returns a copy of v as a type that it restricts.", w.Accessor)).
		Add(method(pointerTo(s.Name), w.Accessor)).Params().Op("*").Id(w.Base).Block(
		jen.Id("base").Op(":=").New(jen.Id(w.Base)),
		jen.Id(schemaVar).Dot("Widen").Call(text(s.Table.ID), jen.Id("v"), text(w.Base), jen.Id("base")),
		jen.Return(jen.Id("base")),
	)
}

func (f *file) selector(s *plan.Struct) {
	cases := []jen.Code{jen.Case(jen.Id("v == nil")).Block()}
	for _, field := range s.Fields {
		cases = append(cases, jen.Case(jen.Id("v").Dot(field.Name).Op("!=").Nil()).Block(jen.Return(jen.Id("v").Dot(field.Name))))
	}
	f.declare(s.Selector.Name+" returns the branch that is set, or nil.").
		Add(method(pointerTo(s.Name), s.Selector.Name)).Params().Id(s.Selector.Interface).Block(
		jen.Switch().Block(cases...),
		jen.Return(jen.Nil()),
	)
}

// family declares the interface of a type, and its accessor unless the type is shared.
func (f *file) family(s *plan.Struct) {
	i := s.Interface
	methods := []jen.Code{jen.Id("Validate").Params().Error()}
	if i.Embeds != "" {
		methods[0] = jen.Id(i.Embeds)
	}
	if s.Imported != nil {
		f.declare(i.Doc...).Type().Id(i.Name).Interface(methods...)
		return
	}
	f.declare(i.Doc...).Type().Id(i.Name).Interface(append(methods, jen.Id(i.Accessor).Params().Op("*").Id(s.Name))...)
	f.declare(fmt.Sprintf("%s returns v, also where a derived type embeds it.", i.Accessor)).
		Add(method(pointerTo(s.Name), i.Accessor)).Params().Op("*").Id(s.Name).Add(oneLine(jen.Return(jen.Id("v"))))
}
