package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func printGetters(f *file) (printed bool) {
	for _, s := range f.pkg.Structs {
		for _, r := range s.Readers {
			f.reader(s, r)
			printed = true
		}
	}
	return printed
}

func (f *file) reader(s *plan.Struct, r plan.Reader) {
	declaration := f.declare(readerDoc(r)).Add(method(pointerTo(s.Name), r.Name)).Params()
	present, value := reading(r)
	if r.Field.Getter != nil {
		// The method for the default is nil-safe only where it is not promoted.
		declaration.Add(goType(r.Result)).Block(
			jen.If(jen.Id("v == nil")).Block(jen.Id("v =").New(jen.Id(s.Name))),
			jen.Return(jen.Id("v").Dot(r.Field.Getter.Name).Call()),
		)
		return
	}
	declaration.Params(jen.Id("value").Add(goType(r.Result))).Block(
		jen.If(present).Block(jen.Id("value =").Add(value)),
		jen.Return(jen.Id("value")),
	)
}

func readerDoc(r plan.Reader) string {
	what, otherwise := r.Field.Name, "the zero value"
	switch {
	case r.Field.Getter != nil:
		otherwise = "its default"
	case r.Accessor != "":
		what, otherwise = what+" as its base type", "nil"
	case r.Result.Form == plan.Pointer || r.Result.Form == plan.Slice:
		otherwise = "nil"
	}
	return fmt.Sprintf("%s returns %s, or %s if that is absent or v is nil.", r.Name, what, otherwise)
}

// reading returns the condition under which a field has a value, and the result then.
func reading(r plan.Reader) (present *jen.Statement, value jen.Code) {
	field, held := "v."+r.Field.Name, r.Field.Type
	present = jen.Id("v != nil")
	if held.Form == plan.Nillable {
		present.Id("&& !" + field + ".Nil")
		field, held = field+".Value", held.Elem.In(plan.Pointer)
	}
	if r.Accessor == "" && r.Result.Form == plan.Pointer {
		if held.Form != plan.Pointer {
			field = "&" + field
		}
		return present, jen.Id(field)
	}
	if held.Form == plan.Pointer {
		present.Id("&& " + field + " != nil")
		field = "*" + field
	}
	if r.Accessor == "" {
		return present, jen.Id(field)
	}
	present.Op("&& !").Add(inBind("Absent")).Call(jen.Id(field))
	if held.Form == plan.Pointer {
		field = "(" + field + ")"
	}
	return present, jen.Id(field).Dot(r.Accessor).Call()
}
