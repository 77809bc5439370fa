package generated

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"

	"github.com/wsdlc/wsdlc/internal/plan"
)

const docFile = "doc.gen.go"

// Methods returns the methods that the package has. An empty package counts as having all.
// The first two releases wrote no record of them, so their packages are judged by what they declare.
func (p Package) Methods() plan.StdMethods {
	if recorded := p.record(); recorded.IsValid() {
		return recorded
	}
	switch d := p.declarations(); {
	case d.firstRelease, d.hasStructs && !d.hasXMLMethods:
		return plan.NoMethods
	case d.lackJSONMethods():
		return plan.XMLMethods
	}
	return plan.AllMethods
}

// record returns what the package's header says of its methods, or "".
func (p Package) record() plan.StdMethods {
	_, rest, _ := bytes.Cut(p[docFile], []byte("\n"+plan.StdMethodsLabel))
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	return plan.StdMethods(line)
}

// declarations are what tells the methods of a package that has no record.
type declarations struct {
	// types has the definition of each type that is no alias.
	types map[string]ast.Expr
	// methods holds each as Type.Method.
	methods                                 map[string]bool
	firstRelease, hasStructs, hasXMLMethods bool
}

func (p Package) declarations() *declarations {
	d := &declarations{types: map[string]ast.Expr{}, methods: map[string]bool{}}
	for name, content := range p {
		if file, err := parser.ParseFile(token.NewFileSet(), name, content, parser.SkipObjectResolution); err == nil {
			ast.Inspect(file, d.add)
		}
	}
	return d
}

// add reports whether declarations may lie within a node.
func (d *declarations) add(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.File, *ast.GenDecl:
		return true
	case *ast.FuncDecl:
		if n.Recv.NumFields() > 0 {
			d.methods[typeName(n.Recv.List[0].Type)+"."+n.Name.Name] = true
			d.hasXMLMethods = d.hasXMLMethods || n.Name.Name == "MarshalXML"
		}
	case *ast.TypeSpec:
		if !n.Assign.IsValid() {
			d.types[n.Name.Name] = n.Type
		}
		_, isStruct := n.Type.(*ast.StructType)
		d.hasStructs = d.hasStructs || isStruct
	case *ast.ValueSpec:
		if len(n.Values) == 1 && n.Names[0].Name == "_" {
			version, ok := n.Values[0].(*ast.SelectorExpr)
			d.firstRelease = d.firstRelease || (ok && version.Sel.Name == "Version1")
		}
	}
	return false
}

// lackJSONMethods reports whether a type needs JSON methods and has none. A package whose
// types need none says nothing against them.
func (d *declarations) lackJSONMethods() bool {
	for name, definition := range d.types {
		if !d.methods[name+".MarshalJSON"] && !d.methods[name+".UnmarshalJSON"] && d.needsJSONMethods(name, definition) {
			return true
		}
	}
	return false
}

// needsJSONMethods reports whether the second release gave a type JSON methods by default.
func (d *declarations) needsJSONMethods(name string, definition ast.Expr) bool {
	switch definition := definition.(type) {
	case *ast.InterfaceType:
		return false
	case *ast.StructType:
		return slices.ContainsFunc(definition.Fields.List, func(f *ast.Field) bool { return d.isFloatOrInterface(f.Type) })
	case *ast.ArrayType:
		if d.methods[name+".MarshalXML"] && !d.methods[name+".MarshalXMLAttr"] { // a SOAP array, not a list
			return true
		}
	}
	return d.isFloatOrInterface(definition)
}

func (d *declarations) isFloatOrInterface(e ast.Expr) bool {
	name := typeName(e)
	_, isInterface := d.types[name].(*ast.InterfaceType)
	return isInterface || name == "float32" || name == "float64"
}

// typeName looks through pointers, slices and xsd.Nillable. It returns "" for a type of another package.
func typeName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.StarExpr:
		return typeName(e.X)
	case *ast.ArrayType:
		return typeName(e.Elt)
	case *ast.IndexExpr:
		return typeName(e.Index)
	case *ast.Ident:
		return e.Name
	}
	return ""
}
