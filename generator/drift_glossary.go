package generator

import (
	"go/ast"
	"maps"
	"slices"
	"strconv"
)

const interfaceKind = "interface"

// fieldRoles are by the name of a bind.Kind, which a table leaves out for an element.
var fieldRoles = map[string]string{
	"": "the element", "Element": "the element", "Attribute": "the attribute", "AnyElement": "a wildcard",
	"AnyAttribute": "a wildcard for attributes", "Value": "the text", "Text": "the text", "Group": "a repeated group",
}

// glossary is what the names of a generated package stand for, as its source tells. It must be able
// to read the output of every release.
type glossary struct {
	*goPackage
	meanings map[goName]meaning
	// bases holds the struct that each one embeds.
	bases map[string]string
	// places holds, by the ID of a type, a declaration that has it. An anonymous type is known by that.
	places map[string]meaning
}

func readGlossary(files map[string][]byte) *glossary {
	g := &glossary{goPackage: parsePackage(files), meanings: map[goName]meaning{}, bases: map[string]string{}, places: map[string]meaning{}}
	for name, value := range g.constants {
		if text, known := g.text(value); known && ast.IsExported(name) {
			g.meanings[goName{name: name}] = meaning{kind: "constant", role: strconv.Quote(text)}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(g.variables)) {
		if ast.IsExported(name) {
			g.addVariable(name, g.variables[name])
		} else {
			ast.Inspect(g.variables[name], g.addTables)
		}
	}
	for name, m := range g.meanings {
		if m.kind == "type" && m.local == "" {
			g.nameByPlace(name)
		}
	}
	for _, function := range g.functions {
		g.addService(function)
	}
	return g
}

// lookUp finds a field where Go would: in its struct, or in one that it embeds.
func (g *glossary) lookUp(name goName) (meaning, bool) {
	m, found := g.meanings[name]
	for !found && g.bases[name.owner] != "" {
		name.owner = g.bases[name.owner]
		m, found = g.meanings[name]
	}
	return m, found
}

// scope is the same for names that could stand in for each other: the members of one type, or its constants.
func (g *glossary) scope(name goName) string {
	return name.owner + " " + g.constantTypes[name.String()] + " "
}

// add records m with the XML name that a literal has under the keys Space and localKey.
func (g *glossary) add(name goName, m meaning, literal ast.Expr, localKey string) {
	var spaceKnown, localKnown bool
	m.space, spaceKnown = g.text(valueAt(literal, "Space"))
	m.local, localKnown = g.text(valueAt(literal, localKey))
	if spaceKnown && localKnown {
		g.meanings[name] = m
	}
}

func (g *glossary) addVariable(variable string, value ast.Expr) {
	name := goName{name: variable}
	switch typeName := selected(literalOf(value).Type); {
	case typeName == "Element":
		g.add(name, meaning{kind: "variable", role: "the element"}, valueAt(value, "Name"), "Local")
	case typeName == "Binding":
		g.add(name, meaning{kind: "variable", role: "the binding", indirect: true}, valueAt(value, "Name"), "Local")
	case valueAt(value, "Local") != nil:
		g.add(name, meaning{kind: "variable", role: "the value"}, value, "Local")
	}
}

// addTables is for ast.Inspect, and takes the tables wherever they stand.
func (g *glossary) addTables(n ast.Node) (descend bool) {
	table, ok := n.(*ast.CompositeLit)
	if !ok {
		return true
	}
	for _, element := range literalOf(valueAt(table, "Elements")).Elts {
		g.addPlace("the type of the element", element)
	}
	id, _ := g.text(valueAt(table, "ID"))
	if id == "" {
		return true
	}
	if ast.IsExported(id) {
		g.add(goName{name: id}, meaning{kind: "type", role: "the type"}, table, "Name")
		g.addFields(id, literalOf(valueAt(table, "Fields")).Elts)
	}
	return false
}

// addFields relies on a table to list its struct's own fields in their order.
func (g *glossary) addFields(owner string, tables []ast.Expr) {
	if g.structs[owner] == nil {
		return
	}
	for _, field := range g.structs[owner].Fields.List {
		switch {
		case len(field.Names) == 0:
			g.bases[owner] = identifier(field.Type)
		case len(tables) > 0:
			role := fieldRoles[selected(valueAt(tables[0], "Kind"))]
			g.add(goName{owner, field.Names[0].Name}, meaning{kind: "field", role: role}, tables[0], "Name")
			g.addPlace("the type that "+owner+" gives "+role, tables[0])
			tables = tables[1:]
		}
	}
}

func (g *glossary) addPlace(role string, field ast.Expr) {
	id, _ := g.text(valueAt(field, "Type"))
	space, _ := g.text(valueAt(field, "Space"))
	local, _ := g.text(valueAt(field, "Name"))
	place := meaning{kind: "type", role: role, space: space, local: local, indirect: true}
	if first, found := g.places[id]; local != "" && (!found || place.String() < first.String()) {
		g.places[id] = place
	}
}

func (g *glossary) nameByPlace(name goName) {
	if place, found := g.places[name.name]; found {
		g.meanings[name] = place
	} else {
		delete(g.meanings, name)
	}
}

// addService reads the constructor of a client or a handler, which names its default binding first.
func (g *glossary) addService(function *ast.FuncDecl) {
	results, parameters := function.Type.Results, function.Type.Params
	if function.Recv != nil || function.Body == nil || results.NumFields() != 1 || parameters.NumFields() == 0 {
		return
	}
	service, isClient := identifier(results.List[0].Type), true
	if service == "" {
		service, isClient = identifier(parameters.List[0].Type), false
	}
	for n := range ast.Preorder(function.Body) {
		if id, ok := n.(*ast.Ident); ok && selected(literalOf(g.variables[id.Name]).Type) == "Binding" {
			g.addMethods(service, id.Name)
			if binding, found := g.meanings[goName{name: id.Name}]; found && isClient {
				binding.kind = interfaceKind
				g.meanings[goName{name: service}] = binding
			}
			return
		}
	}
}

func (g *glossary) addMethods(service, binding string) {
	for _, operation := range literalOf(valueAt(g.variables[binding], "Operations")).Elts {
		if method, _ := g.text(valueAt(operation, "Method")); method != "" {
			g.add(goName{service, method}, meaning{kind: "method", role: "the operation"}, operation, "Name")
		}
	}
}
