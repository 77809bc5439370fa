package templates

import (
	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var (
	kindNames = [...]string{"Element", "Attribute", "AnyElement", "AnyAttribute", "Value", "Text", "Group"}
	// flagNames are in the order of their bits.
	flagNames = [...]string{
		"Optional", "Repeated", "Nillable", "NilPointer", "Default", "Fixed", "Abstract", "BlockExtension", "BlockRestriction",
		"Lax", "Skip", "Except", "Choice", "SameBranch", "Restriction", "Array", "Parts",
		"Inheritable", "NotDefined", "NotSiblings", "Interleave", "Suffix",
	}
)

func inBind(name string) *jen.Statement { return jen.Qual(plan.Bind, name) }

func printTables(f *file) bool {
	version := "Version2"
	if f.pkg.XSD11 || f.pkg.Large {
		version = "Version3"
	}
	f.declare("This fails to compile with a runtime that is too old for this package.").Const().Id("_").Op("=").Add(inBind(version))
	fingerprint := f.pkg.Fingerprint
	f.declare(fingerprint.Constant + " changes whenever a type here does. A package that shares those types checks it.").
		Const().Id(fingerprint.Constant).Op("=").Uint64().Call(hexadecimal(fingerprint.Value))
	for _, t := range f.pkg.Mapped {
		f.declare("A mapped type must read and write itself as text.").Var().Id("_").
			Interface(jen.Qual("encoding", "TextMarshaler"), jen.Qual("encoding", "TextUnmarshaler")).Op("=").New(goType(t))
	}
	if len(f.pkg.Namespaces) > 0 {
		f.declare().Const().Defs(each(f.pkg.Namespaces, func(n plan.Namespace) *jen.Statement {
			return jen.Id(n.Constant).Op("=").Add(text(n.URI))
		})...)
	}
	f.declare().Var().Id(schemaVar).Op("=").Qual(plan.XSD, "Schema").Values(jen.Id("Tables: &" + tablesVar))
	f.declare().Var().Id(tablesVar).Op("=").Add(inBind("Tables")).Add(f.index().stacked())
	for _, s := range f.pkg.Simples {
		if s.Name != "" {
			f.declare().Var().Id("table" + s.Name).Op("=").Add(inBind("Simple")).Add(f.simpleTable(s))
		}
	}
	for _, s := range f.pkg.Structs {
		f.declare().Var().Id("table" + s.Name).Op("=").Add(inBind("Complex")).Add(f.complexTable(s))
	}
	return true
}

func (f *file) index() (index keyed) {
	addList := func(key string, itemType jen.Code, items []jen.Code) {
		index.addIf(len(items) > 0, key, jen.Index().Add(itemType).Add(stacked(items)))
	}
	var prefixes []jen.Code
	for _, n := range f.pkg.Namespaces {
		if n.Prefix != "" {
			prefixes = append(prefixes, jen.Values(jen.Id("Prefix:").Add(text(n.Prefix)), jen.Id("URI:").Id(n.Constant)))
		}
	}
	addList("Prefixes", jen.Qual(plan.XMLIO, "Namespace"), prefixes)
	addList("Simple", jen.Op("*").Add(inBind("Simple")), each(f.pkg.Simples, func(s *plan.Simple) *jen.Statement {
		if s.Name == "" {
			return f.simpleTable(s)
		}
		return jen.Id("&table" + s.Name)
	}))
	addList("Complex", jen.Op("*").Add(inBind("Complex")), each(f.pkg.Structs, func(s *plan.Struct) *jen.Statement { return jen.Id("&table" + s.Name) }))
	addList("Elements", inBind("Field"), each(f.pkg.Elements, f.rootTable))
	addList("Attributes", inBind("Field"), each(f.pkg.Attributes, func(a bind.Field) *jen.Statement { return f.fieldTable(a).inline() }))
	addList("Parts", inBind("Field"), each(f.pkg.Parts, f.rootTable))
	index.addIf(f.pkg.Open, "Open", jen.True())
	index.addIf(f.pkg.Partial, "Partial", jen.True())
	index.addIf(f.pkg.XSD11, "XSD11", jen.True())
	if f.pkg.XPath {
		index.add("XPath", jen.Qual(plan.Assertion, "XPath").Call())
	}
	index.addIf(len(substitutes(f.pkg)) > 0, "TypeOf", jen.Id(typeOfFunc))
	return index
}

func (f *file) head(id, space, name, base string) (fields keyed) {
	fields.addText("ID", id)
	fields.addIf(space != "", "Space", f.space(space))
	fields.addText("Name", name)
	fields.addText("Base", base)
	return fields
}

// onLines puts the head of a table on one line, and each other field on its own.
func onLines(head, rest keyed) *jen.Statement {
	if len(rest) == 0 {
		return head.inline()
	}
	return stacked(append([]jen.Code{jen.List(head...)}, rest...))
}

func (f *file) simpleTable(s *plan.Simple) *jen.Statement {
	t := s.Table
	head, facets, rest := f.head(t.ID, t.Space, t.Name, t.Base), keyed{}, keyed{}
	head.addText("Item", t.Item)
	head.addIf(t.Members != nil, "Members", texts(t.Members))
	facets.addIf(t.Facets.Enumeration != nil, "Enumeration", jen.Index().String().Add(wrapped(t.Facets.Enumeration)))
	facets.addIf(t.Facets.Patterns != nil, "Patterns", jen.Index().String().Add(wrapped(t.Facets.Patterns)))
	for _, facet := range [...][2]string{
		{"Length", t.Facets.Length}, {"MinLength", t.Facets.MinLength}, {"MaxLength", t.Facets.MaxLength},
		{"MinInclusive", t.Facets.MinInclusive}, {"MinExclusive", t.Facets.MinExclusive},
		{"MaxInclusive", t.Facets.MaxInclusive}, {"MaxExclusive", t.Facets.MaxExclusive},
		{"TotalDigits", t.Facets.TotalDigits}, {"FractionDigits", t.Facets.FractionDigits}, {"WhiteSpace", t.Facets.WhiteSpace},
		{"ExplicitTimezone", t.Facets.ExplicitTimezone},
	} {
		facets.addText(facet[0], facet[1])
	}
	rest.addIf(len(facets) > 0, "Facets", inBind("Facets").Add(facets.inline()))
	f.addAssertions(&rest, t.Assertions)
	if s.Access != plan.Direct {
		rest.add("Slot", simpleSlot(s))
	}
	return onLines(head, rest)
}

// wrapped fills lines with strings.
func wrapped(values []string) *jen.Statement {
	const width = 90
	var lines, line []jen.Code
	length := 0
	for _, value := range values {
		if length += len(value) + len(`"", `); length > width && len(line) > 0 {
			lines, line, length = append(lines, jen.List(line...)), nil, len(value)
		}
		line = append(line, text(value))
	}
	if len(lines) == 0 {
		return jen.Values(line...)
	}
	return stacked(append(lines, jen.List(line...)))
}

func (f *file) complexTable(s *plan.Struct) *jen.Statement {
	t := s.Table
	head, functions, rest := f.head(t.ID, t.Space, t.Name, t.Base), keyed{}, keyed{}
	head.addIf(t.Is != 0, "Is", flags(t.Is))
	if s.Allocates {
		functions.add("New", inBind("New").Types(jen.Id(s.Name)))
	} else if s.Validates {
		functions.add("Go", jen.Id("(*"+s.Name+")(nil)"))
	}
	functions.addIf(hasSlot(s), "Slot", jen.Id("slot"+s.Name))
	if s.Polymorphic {
		functions.add("Interface", inBind("Interface").Types(jen.Id(s.Interface.Name)))
	}
	rest = append(rest, jen.List(functions...))
	rest.addText("Model", t.Model)
	f.addAssertions(&rest, t.Assertions)
	rest.addIf(len(s.Fields) > 0, "Fields", jen.Index().Add(inBind("Field")).Add(stacked(each(s.Fields, func(field *plan.Field) *jen.Statement {
		return f.fieldTable(field.Table).inline()
	}))))
	return onLines(head, rest)
}

func (f *file) rootTable(e *plan.Element) *jen.Statement {
	fields := f.fieldTable(e.Table)
	fields.addIf(e.Allocates, "New", inBind("New").Types(goType(e.Type)))
	return fields.inline()
}

func (f *file) fieldTable(t bind.Field) (fields keyed) {
	if t.Kind != bind.Element {
		fields.add("Kind", inBind(kindNames[t.Kind]))
	}
	fields.addIf(t.Space != "", "Space", f.space(t.Space))
	fields.addText("Name", t.Name)
	fields.addText("Type", t.Type)
	fields.addIf(t.Is != 0, "Is", flags(t.Is))
	fields.addText("Value", t.Value)
	if len(t.Spaces) > 0 {
		fields.add("Spaces", jen.Index().String().Values(each(t.Spaces, f.space)...))
	}
	fields.addIf(len(t.NotNames) > 0, "NotNames", texts(t.NotNames))
	f.addAlternatives(&fields, t.Alternatives)
	if len(t.Constraints) > 0 {
		fields.add("Constraints", jen.Index().Add(inBind("Constraint")).Add(stacked(each(t.Constraints, constraint))))
	}
	return fields
}

func constraint(c bind.Constraint) *jen.Statement {
	var fields keyed
	fields.addText("Name", c.Name)
	fields.addText("Refer", c.Refer)
	fields.addIf(c.Key, "Key", jen.True())
	fields.addText("Selector", c.Selector)
	fields.add("Fields", texts(c.Fields))
	return fields.inline()
}

func flags(set bind.Flags) *jen.Statement {
	var names []jen.Code
	for bit, name := range flagNames {
		if set&(1<<bit) != 0 {
			names = append(names, inBind(name))
		}
	}
	return jen.Union(names...)
}
