package generator

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strconv"
)

// goPackage is the declarations of generated source, by name. It does not matter which file has which.
type goPackage struct {
	constants, variables map[string]ast.Expr
	constantTypes        map[string]string
	structs              map[string]*ast.StructType
	functions            []*ast.FuncDecl
}

// parsePackage leaves out a damaged file whole, since a part of one could mislead.
func parsePackage(files map[string][]byte) *goPackage {
	p := &goPackage{
		constants: map[string]ast.Expr{}, variables: map[string]ast.Expr{},
		constantTypes: map[string]string{}, structs: map[string]*ast.StructType{},
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := parser.ParseFile(token.NewFileSet(), name, files[name], parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		for _, declaration := range file.Decls {
			switch d := declaration.(type) {
			case *ast.FuncDecl:
				p.functions = append(p.functions, d)
			case *ast.GenDecl:
				p.declare(d)
			}
		}
	}
	return p
}

func (p *goPackage) declare(d *ast.GenDecl) {
	values := p.variables
	if d.Tok == token.CONST {
		values = p.constants
	}
	for _, spec := range d.Specs {
		switch s := spec.(type) {
		case *ast.TypeSpec:
			if fields, ok := s.Type.(*ast.StructType); ok {
				p.structs[s.Name.Name] = fields
			}
		case *ast.ValueSpec:
			if len(s.Names) == 1 && len(s.Values) == 1 {
				values[s.Names[0].Name] = s.Values[0]
				p.constantTypes[s.Names[0].Name] = identifier(s.Type)
			}
		}
	}
}

// text returns the value of a literal, or of a constant that is one. A key that is left out has the value "".
func (p *goPackage) text(e ast.Expr) (value string, known bool) {
	if constant := p.constants[identifier(e)]; constant != nil {
		e = constant
	}
	switch e := e.(type) {
	case nil:
		return "", true
	case *ast.Ident:
		return e.Name, e.Name == "true" || e.Name == "false"
	case *ast.UnaryExpr:
		if number, ok := e.X.(*ast.BasicLit); ok {
			return e.Op.String() + number.Value, true
		}
	case *ast.BasicLit:
		if e.Kind != token.STRING {
			return e.Value, true
		}
		value, err := strconv.Unquote(e.Value)
		return value, err == nil
	}
	return "", false
}

// literalOf returns the composite literal that e is or points to, or else an empty one.
func literalOf(e ast.Expr) *ast.CompositeLit {
	if address, ok := e.(*ast.UnaryExpr); ok {
		e = address.X
	}
	if literal, ok := e.(*ast.CompositeLit); ok {
		return literal
	}
	return new(ast.CompositeLit)
}

// valueAt returns the value of a key in a composite literal, or nil.
func valueAt(literal ast.Expr, key string) ast.Expr {
	for _, element := range literalOf(literal).Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok && identifier(pair.Key) == key {
			return pair.Value
		}
	}
	return nil
}

func identifier(e ast.Expr) string {
	if id, ok := e.(*ast.Ident); ok {
		return id.Name
	}
	return ""
}

// selected returns Name for package.Name, with or without type arguments.
func selected(e ast.Expr) string {
	if generic, ok := e.(*ast.IndexExpr); ok {
		e = generic.X
	}
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return selector.Sel.Name
	}
	return ""
}
