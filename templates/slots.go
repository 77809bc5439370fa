package templates

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

const typeOfFunc = "contractTypeOf"

var accessHelpers = map[plan.Access]string{plan.ByPointer: "Pointer", plan.ByIndex: "Many", plan.ByPointerIn: "Pointers"}

func hasSlot(s *plan.Struct) bool { return s.First+len(s.Fields) > 0 }

func substitutes(pkg *plan.Package) []*plan.Struct {
	return slices.DeleteFunc(slices.Clone(pkg.Structs), func(s *plan.Struct) bool { return !s.Substitute })
}

func printSlots(f *file) (printed bool) {
	for _, s := range f.pkg.Structs {
		if hasSlot(s) {
			printed = true
			declare := f.declare
			if s.Interface != nil { // the slot functions of derived types call this one
				declare = f.declareSmall
			}
			declare().Func().Id("slot"+s.Name).Params(jen.Id("p").Add(inBind("Ref")), jen.Id("field, at int")).Add(inBind("Ref")).Block(slotBody(s)...)
		}
	}
	if types := substitutes(f.pkg); len(types) > 0 {
		printed = true
		f.declare().Func().Id(typeOfFunc).Params(jen.Id("p").Add(inBind("Ref"))).Params(jen.Id("id string"), jen.Id("present bool")).Block(
			jen.Switch(jen.Id("v := p.(type)")).Block(each(types, func(s *plan.Struct) *jen.Statement {
				return jen.Case(jen.Id("*" + s.Name)).Block(jen.Return(text(s.Table.ID), jen.Id("v != nil")))
			})...),
			jen.Return(text(""), jen.False()),
		)
	}
	return printed
}

// slotBody ends with the inherited fields or, if there are none, with the last of its own.
func slotBody(s *plan.Struct) []jen.Code {
	asserted := "p.(*" + s.Name + ")"
	if s.Slice {
		items := s.Fields[0]
		return []jen.Code{jen.Return(reach(items.Access, jen.Parens(jen.Op("*").Add(goType(items.Type))).Call(jen.Id(asserted))))}
	}
	value, own := "v", s.Fields
	if len(own)+min(s.First, 1) == 1 && (len(own) == 0 || !own[0].WrittenOut) {
		value = asserted
	}
	inBase := func(field jen.Code) *jen.Statement {
		return jen.Id("slot"+s.Table.Base).Call(jen.Id("&"+value+"."+s.Embeds), field, jen.Id("at"))
	}
	address := func(field *plan.Field) []jen.Code {
		switch {
		case field.Access == plan.ViaBase:
			return []jen.Code{jen.Return(inBase(jen.Lit(field.BaseField)))}
		case field.WrittenOut:
			return writtenOut(field)
		}
		return []jen.Code{jen.Return(reach(field.Access, jen.Id("&"+value+"."+field.Name)))}
	}
	last := []jen.Code{jen.Return(inBase(jen.Id("field")))}
	if s.First == 0 {
		last, own = address(own[len(own)-1]), own[:len(own)-1]
	}
	switch {
	case value == asserted:
		return last
	case len(own) == 0:
		return append([]jen.Code{jen.Id("v := " + asserted)}, last...)
	}
	cases := make([]jen.Code, len(own))
	for i, field := range own {
		cases[i] = jen.Case(jen.Lit(s.First + i)).Block(address(field)...)
	}
	return []jen.Code{jen.Switch(jen.Id("v := " + asserted + "; field")).Block(append(cases, jen.Default().Block(last...))...)}
}

func reach(access plan.Access, address *jen.Statement) *jen.Statement {
	if helper := accessHelpers[access]; helper != "" {
		return inBind(helper).Call(address, jen.Id("at"))
	}
	return address
}

// writtenOut does for a field of v what bind.Pointer or bind.Many would.
func writtenOut(field *plan.Field) []jen.Code {
	held := "v." + field.Name
	if field.Access == plan.ByIndex {
		index := jen.Id("at =").Add(inBind("Index")).Call(jen.Id("&" + held + ", at"))
		return []jen.Code{jen.If(index, jen.Id("at < len("+held+")")).Block(jen.Return(jen.Id("&" + held + "[at]"))), jen.Return(jen.Nil())}
	}
	return []jen.Code{
		jen.If(jen.Id("at ==").Add(inBind("Add"))).Block(jen.Id(held + " =").New(goType(*field.Type.Elem))).
			Else().If(jen.Id("at ==").Add(inBind("Drop"))).Block(jen.Id(held + " = nil")),
		jen.If(jen.Id(held + " != nil")).Block(jen.Return(jen.Id(held))),
		jen.Return(jen.Nil()),
	}
}

func simpleSlot(s *plan.Simple) jen.Code {
	address := jen.Id("p").Assert(jen.Op("*").Add(goType(s.Type)))
	if s.Type.Form == plan.Named {
		address = jen.Parens(jen.Op("*").Add(goType(s.Underlying))).Call(address)
	}
	return jen.Func().Params(jen.Id("p").Add(inBind("Ref")), jen.Id("at int")).Add(inBind("Ref")).Add(oneLine(jen.Return(reach(s.Access, address))))
}
