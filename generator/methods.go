package generator

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/templates"
)

// StdMethods says which of the standard library's encodings a package gets methods for.
//
// The methods make [encoding/json] and [encoding/xml] follow the schema, but they return an error
// for a struct that embeds a generated one, and they take time to compile. Package soap and
// package xsd never need them.
type StdMethods string

// The values of [StdMethods].
const (
	JSONAndXMLMethods StdMethods = "json,xml"
	JSONMethods       StdMethods = "json"
	XMLMethods        StdMethods = "xml"
	NoMethods         StdMethods = "none"
)

func (m StdMethods) hasJSON() bool { return m == JSONAndXMLMethods || m == JSONMethods }
func (m StdMethods) hasXML() bool  { return m == JSONAndXMLMethods || m == XMLMethods }
func (m StdMethods) isValid() bool { return m.hasJSON() || m.hasXML() || m == NoMethods }

// stdMethods returns what StdMethods and PlainJSON ask for together.
func (o Options) stdMethods() StdMethods {
	if o.PlainJSON {
		return cmp.Or(o.StdMethods, XMLMethods)
	}
	return cmp.Or(o.StdMethods, JSONAndXMLMethods)
}

func (o Options) checkStdMethods() error {
	switch m := o.stdMethods(); {
	case !m.isValid():
		return fmt.Errorf(`std-methods must be "json,xml", "json", "xml" or "none", not %q`, m)
	case o.PlainJSON && m.hasJSON():
		return fmt.Errorf("plain-json leaves out the JSON methods that std-methods %q asks for; drop one of the two", m)
	}
	return nil
}

// StdMethodsIn returns the methods of the package that any release of wsdlc generated in dir,
// or [JSONAndXMLMethods] if it finds no such package. Pass the result as [Options.StdMethods]
// to generate the package again without changing how programs that use it marshal their values.
func StdMethodsIn(dir string) StdMethods {
	entries, _ := os.ReadDir(dir) // Check and Write report a folder that cannot be read
	files := map[string][]byte{}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".gen.go") {
			continue
		}
		if content, ours, err := readOwn(filepath.Join(dir, entry.Name())); ours && err == nil {
			files[entry.Name()] = content
		}
	}
	return stdMethodsOf(files)
}

// stdMethodsOf reads the record in a package's header. The first two releases wrote none, so
// their packages are judged by what they declare.
func stdMethodsOf(files map[string][]byte) StdMethods {
	if _, rest, found := bytes.Cut(files["doc.gen.go"], []byte(templates.Header+"\n"+plan.StdMethodsLabel)); found {
		line, _, _ := bytes.Cut(rest, []byte("\n"))
		if recorded := StdMethods(line); recorded.isValid() {
			return recorded
		}
	}
	p := parsePackage(files)
	switch {
	case selected(p.constants["_"]) == "Version1", len(p.structs) > 0 && !p.hasXMLMethods():
		return NoMethods
	case p.lacksJSONMethods():
		return XMLMethods
	}
	return JSONAndXMLMethods
}

func (p *goPackage) hasXMLMethods() bool {
	return slices.ContainsFunc(p.functions, func(f *ast.FuncDecl) bool { return f.Name.Name == "MarshalXML" })
}

// lacksJSONMethods reports whether a type needs JSON methods and has none. A package whose
// types need none says nothing against them.
func (p *goPackage) lacksJSONMethods() bool {
	for name, definition := range p.types {
		if !p.hasMethod(name, "MarshalJSON") && !p.hasMethod(name, "UnmarshalJSON") && p.needsJSONMethods(name, definition) {
			return true
		}
	}
	return false
}

// needsJSONMethods reports whether the second release gave a type JSON methods by default.
func (p *goPackage) needsJSONMethods(name string, definition ast.Expr) bool {
	switch definition := definition.(type) {
	case *ast.InterfaceType:
		return false
	case *ast.StructType:
		return slices.ContainsFunc(definition.Fields.List, func(f *ast.Field) bool { return p.isFloatOrInterface(f.Type) })
	case *ast.ArrayType:
		if p.hasMethod(name, "MarshalXML") && !p.hasMethod(name, "MarshalXMLAttr") { // a SOAP array, not a list
			return true
		}
	}
	return p.isFloatOrInterface(definition)
}

// isFloatOrInterface looks through pointers, slices and xsd.Nillable.
func (p *goPackage) isFloatOrInterface(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.StarExpr:
		return p.isFloatOrInterface(e.X)
	case *ast.ArrayType:
		return p.isFloatOrInterface(e.Elt)
	case *ast.IndexExpr:
		return p.isFloatOrInterface(e.Index)
	}
	name := identifier(e)
	_, isInterface := p.types[name].(*ast.InterfaceType)
	return isInterface || name == "float32" || name == "float64"
}

// gainedMethods warns if a package gains methods, since structs that embed its types then stop marshalling.
func gainedMethods(before, after StdMethods) (warnings []string) {
	const format = "the package gains methods for %[1]s, so %[1]s can return an error for a struct of yours that embeds " +
		"a generated one; give such a field a name, or set std-methods to %[2]q"
	if after.hasJSON() && !before.hasJSON() {
		warnings = append(warnings, fmt.Sprintf(format, "encoding/json", before))
	}
	if after.hasXML() && !before.hasXML() {
		warnings = append(warnings, fmt.Sprintf(format, "encoding/xml", before))
	}
	return warnings
}
