package generator

import (
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
)

// encoding is a package of the standard library that looks for a pair of methods.
type encoding struct{ importPath, marshal, unmarshal string }

var (
	jsonEncoding = encoding{"encoding/json", "MarshalJSON", "UnmarshalJSON"}
	xmlEncoding  = encoding{"encoding/xml", "MarshalXML", "UnmarshalXML"}
)

// refusedEmbedders warns of each hand-written struct, in the module around dir, that embeds a type which
// gains the methods of an encoding. Go promotes them, and they refuse a struct that they cannot see.
func refusedEmbedders(dir string, before, after *goPackage) (warnings []string) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil
	}
	m, found := moduleOf(absolute)
	if !found {
		return nil
	}
	var files []sourceFile
	for _, e := range []encoding{jsonEncoding, xmlEncoding} {
		gained, had := gainers{}, before.typesWith(e.marshal)
		for name := range after.typesWith(e.marshal) {
			if before.structs[name] != nil && !had[name] {
				gained[typeName{m.importPath(absolute), name}] = true
			}
		}
		if len(gained) == 0 {
			continue
		}
		if files == nil {
			files = m.handWritten()
		}
		gained.spread(files, e)
		warnings = append(warnings, gained.warnings(files, e)...)
	}
	return warnings
}

// typesWith gives the types that declare a method with a value receiver.
func (p *goPackage) typesWith(method string) map[string]bool {
	names := map[string]bool{}
	for _, function := range p.functions {
		if function.Name.Name == method && function.Recv.NumFields() == 1 {
			names[identifier(function.Recv.List[0].Type)] = true
		}
	}
	return names
}

// gainers are the types that gain the methods of one encoding.
type gainers map[typeName]bool

func (g gainers) has(f sourceFile, e ast.Expr) bool {
	return slices.ContainsFunc(f.candidates(e), func(name typeName) bool { return g[name] })
}

// promoter gives the embedded field from which a struct gets the methods, or nil. With two such
// fields it gets none, nor does it if a field of its own has the name.
func (g gainers) promoter(f sourceFile, s *ast.StructType, e encoding) *ast.Field {
	var embedded []*ast.Field
	for _, field := range s.Fields.List {
		if slices.ContainsFunc(field.Names, func(name *ast.Ident) bool { return name.Name == e.marshal }) {
			return nil
		}
		if field.Names == nil && g.has(f, field.Type) {
			embedded = append(embedded, field)
		}
	}
	if len(embedded) != 1 {
		return nil
	}
	return embedded[0]
}

// spread adds the hand-written types that pass the methods on: aliases, and structs that embed a gainer.
func (g gainers) spread(files []sourceFile, e encoding) {
	for known := 0; known < len(g); {
		known = len(g)
		for _, f := range files {
			for n := range ast.Preorder(f.File) {
				spec, ok := n.(*ast.TypeSpec)
				if !ok {
					continue
				}
				s, isStruct := spec.Type.(*ast.StructType)
				if (isStruct && g.promoter(f, s, e) != nil) || (spec.Assign.IsValid() && g.has(f, spec.Type)) {
					g[typeName{f.importPath, spec.Name.Name}] = true
				}
			}
		}
	}
}

func (g gainers) warnings(files []sourceFile, e encoding) (warnings []string) {
	// Every struct gains the XML methods, and few programs give one to encoding/xml.
	if e == xmlEncoding && !slices.ContainsFunc(files, func(f sourceFile) bool { return f.imports(e.importPath) }) {
		return nil
	}
	for _, f := range files {
		for n := range ast.Preorder(f.File) {
			s, ok := n.(*ast.StructType)
			if !ok {
				continue
			}
			if field := g.promoter(f, s, e); field != nil {
				warnings = append(warnings, e.warning(f.place(field), types.ExprString(field.Type)))
			}
		}
	}
	return warnings
}

func (e encoding) warning(place, embedded string) string {
	warning := fmt.Sprintf("%s: this struct embeds %s, which now has %s and %s, so %s will give an error for it; "+
		"give the field a name, or keep the old form by adding the line: %[3]s, %[4]s struct{} `json:\"-\" xml:\"-\"`",
		place, embedded, e.marshal, e.unmarshal, e.importPath)
	if e == jsonEncoding {
		warning += " (--plain-json keeps it for every struct)"
	}
	return warning
}
