package goapi

import (
	"cmp"
	"go/token"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// symbol is a name that a program can use.
type symbol struct {
	// path is the name, after that of its type for a field or a method.
	path, kind string
	// owner is the type that it belongs to, and needs another symbol that it would vanish with. Either may be empty.
	owner, needs string
	// declaration is the same for two symbols that the same code can use.
	declaration string
	// named is the generated type in the declaration, if there is just one.
	named string
	// meaning is what it stands for in the contract, if that has a name.
	meaning string
	// isValue says that meaning is the value of a constant.
	isValue bool
}

func (s *symbol) meaningKey() string { return s.owner + " " + s.kind + " " + s.meaning }

// surface is the exported names of a generated package.
type surface struct {
	symbols           []*symbol
	byPath, byMeaning map[string]*symbol
	structs           map[string]*plan.Struct
	aliases           map[string]plan.Type
}

func surfaceOf(pkg *plan.Package) *surface {
	f := &surface{byPath: map[string]*symbol{}, byMeaning: map[string]*symbol{}, structs: map[string]*plan.Struct{}, aliases: map[string]plan.Type{}}
	for _, s := range pkg.Simples {
		if s.Name != "" && s.Alias {
			f.aliases[s.Name] = s.Underlying
		}
	}
	for _, s := range pkg.Structs {
		f.structs[s.Name] = s
	}
	for _, s := range pkg.Services {
		f.addService(s)
	}
	for _, s := range pkg.Structs {
		f.addStruct(s)
	}
	for _, s := range pkg.Simples {
		f.addSimple(s)
	}
	for _, elements := range [][]*plan.Element{pkg.Elements, pkg.Parts} {
		for _, e := range elements {
			meaning := xmlName("the element", e.Table.Space, e.Table.Name)
			if e.Local {
				meaning += " of the type " + e.Table.Type
			}
			f.add(f.typed(symbol{path: e.Descriptor, kind: "element variable", meaning: meaning}, e.Type))
		}
	}
	return f
}

// add passes over a symbol that has no name, since it is not generated.
func (f *surface) add(s symbol) {
	if s.path == "" {
		return
	}
	f.symbols = append(f.symbols, &s)
	f.byPath[s.path] = &s
	if s.meaning != "" && f.byMeaning[s.meaningKey()] == nil {
		f.byMeaning[s.meaningKey()] = &s
	}
}

func member(owner, name, kind string) symbol {
	return symbol{path: owner + "." + name, owner: owner, kind: kind}
}

// typed returns s with the type that it is declared as.
func (f *surface) typed(s symbol, t plan.Type) symbol {
	t = f.unaliased(t)
	s.declaration = t.String()
	for t.Elem != nil {
		t = *t.Elem
	}
	if t.Package == "" && token.IsExported(t.Name) {
		s.named = t.Name
	}
	return s
}

func (f *surface) unaliased(t plan.Type) plan.Type {
	if t.Elem != nil {
		return f.unaliased(*t.Elem).In(t.Form)
	}
	if target, found := f.aliases[t.Name]; found && t.Package == "" {
		return f.unaliased(target)
	}
	return t
}

func xmlName(role, space, local string) string {
	if local == "" {
		return ""
	}
	return role + " " + xmlio.Name{Space: space, Local: local}.String()
}

func (f *surface) addSimple(s *plan.Simple) {
	if s.Name == "" {
		return
	}
	t := f.typed(symbol{path: s.Name, kind: "type", meaning: xmlName("the type", s.Table.Space, s.Table.Name)}, s.Underlying)
	if s.Alias {
		t.declaration = "an alias of " + t.declaration
	}
	f.add(t)
	f.add(symbol{path: s.Values, kind: "function", owner: s.Name})
	f.add(symbol{path: s.Parser, kind: "function", owner: s.Name})
	for _, c := range s.Constants {
		value := strconv.Quote(xmlio.Name{Space: c.Value.Space, Local: c.Value.Text}.String())
		f.add(symbol{path: c.Name, kind: "constant", owner: s.Name, declaration: "of the type " + s.Name, meaning: value, isValue: true})
	}
}

func (f *surface) addStruct(s *plan.Struct) {
	t := symbol{path: s.Name, kind: "type", declaration: "a struct", meaning: xmlName("the type", s.Table.Space, s.Table.Name)}
	if s.Slice {
		f.add(f.typed(t, s.Fields[0].Type))
		return
	}
	f.add(t)
	if s.Embeds != "" {
		f.add(member(s.Name, s.Embeds, "embedded type"))
	}
	for _, field := range s.Fields {
		f.addField(s.Name, field)
	}
	if s.Interface != nil {
		f.add(symbol{path: s.Interface.Name, kind: "interface", owner: s.Name, meaning: "the types derived from " + s.Name})
	}
	// These put the type in the interfaces of its bases.
	for base := f.structs[s.Table.Base]; base != nil; base = f.structs[base.Table.Base] {
		if base.Interface != nil {
			accessor := member(s.Name, base.Interface.Accessor, "method")
			accessor.needs = base.Interface.Name
			f.add(accessor)
		}
	}
	if s.Selector != nil {
		f.add(f.typed(member(s.Name, s.Selector.Name, "method"), plan.Type{Name: s.Selector.Interface}))
	}
}

var roles = map[bind.Kind]string{bind.Element: "the element", bind.Attribute: "the attribute"}

func (f *surface) addField(owner string, field *plan.Field) {
	if field.Name == "" {
		return
	}
	s := f.typed(member(owner, field.Name, "field"), field.Type)
	if field.Table.Kind == bind.Value {
		s.meaning = "the text"
	}
	s.meaning = cmp.Or(s.meaning, xmlName(roles[field.Table.Kind], field.Table.Space, field.Table.Name))
	f.add(s)
	if field.Getter != nil {
		getter := member(owner, field.Getter.Name, "method")
		getter.needs = s.path
		f.add(getter)
	}
}

// nowInherited explains a field that its struct has lost to a base.
func (f *surface) nowInherited(s *symbol) string {
	for at := f.structs[s.owner]; at != nil && s.kind == "field"; at = f.structs[at.Embeds] {
		if f.byPath[at.Embeds+s.path[len(s.owner):]] != nil {
			return ": it is now in the embedded " + at.Embeds + ", which a composite literal must name"
		}
	}
	return ""
}
