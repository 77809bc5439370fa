package templates

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

// The unexported variables of a generated package. They are unlikely in a user's own files beside it.
const (
	schemaVar = "contractSchema"
	tablesVar = "contractTables"
)

// declare starts a top-level declaration.
func (f *file) declare(doc ...string) *jen.Statement {
	f.Line()
	comment(f.Group, doc)
	return f.Null()
}

// declareSmall starts a function that the Go compiler would copy into others, which a large package cannot afford.
func (f *file) declareSmall(doc ...string) *jen.Statement {
	declaration := f.declare(doc...)
	if !f.pkg.Large {
		return declaration
	}
	if len(doc) > 0 {
		declaration.Comment("//").Line()
	}
	return declaration.Comment("//go:noinline").Line()
}

func goType(t plan.Type) *jen.Statement {
	switch {
	case t.Form == plan.Pointer:
		return jen.Op("*").Add(goType(*t.Elem))
	case t.Form == plan.Slice:
		return jen.Index().Add(goType(*t.Elem))
	case t.Form == plan.Nillable:
		return jen.Qual(plan.XSD, "Nillable").Types(goType(*t.Elem))
	case t.Package != "":
		return jen.Qual(t.Package, t.Name)
	}
	return jen.Id(t.Name)
}

func text(s string) *jen.Statement { return jen.Id(strconv.Quote(s)) }

func texts(values []string) *jen.Statement { return jen.Index().String().Add(list(each(values, text))) }

func (f *file) space(uri string) *jen.Statement {
	if constant := f.spaces[uri]; constant != "" {
		return jen.Id(constant)
	}
	return text(uri)
}

// qname leaves out the type, for where Go implies it.
func (f *file) qname(space, local string) *jen.Statement {
	var name keyed
	name.addIf(space != "", "Space", f.space(space))
	name.addText("Local", local)
	return name.inline()
}

func (f *file) literal(l plan.Literal) *jen.Statement {
	switch l.Kind {
	case plan.StringLiteral:
		return text(l.Text)
	case plan.QNameLiteral:
		return jen.Qual(plan.XSD, "QName").Add(f.qname(l.Space, l.Text))
	}
	return jen.Id(l.Text)
}

// keyed is the fields of a composite literal, in the order in which they were added.
type keyed []jen.Code

func (k *keyed) add(key string, value jen.Code) { *k = append(*k, jen.Id(key+":").Add(value)) }

func (k *keyed) addIf(condition bool, key string, value jen.Code) {
	if condition {
		k.add(key, value)
	}
}

func (k *keyed) addText(key, value string) {
	if value != "" {
		k.add(key, text(value))
	}
}

func (k keyed) inline() *jen.Statement  { return jen.Values(k...) }
func (k keyed) stacked() *jen.Statement { return stacked(k) }

// stacked puts each item on a line of its own.
func stacked(items []jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, items...)
}

// list keeps a few items on one line.
func list(items []jen.Code) *jen.Statement {
	if len(items) > 3 {
		return stacked(items)
	}
	return jen.Values(items...)
}

func each[T any](values []T, code func(T) *jen.Statement) []jen.Code {
	items := make([]jen.Code, len(values))
	for i, value := range values {
		items[i] = code(value)
	}
	return items
}

// oneLine is a function body that gofmt leaves on the line of its signature.
func oneLine(statement jen.Code) *jen.Statement { return jen.Values(statement) }

func method(receiver jen.Code, name string) *jen.Statement {
	return jen.Func().Params(receiver).Id(name)
}

func pointerTo(typeName string) *jen.Statement { return jen.Id("v").Op("*").Id(typeName) }
