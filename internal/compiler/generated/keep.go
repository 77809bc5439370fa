package generated

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"strings"

	"github.com/wsdlc/wsdlc/internal/plan"
)

const (
	encodingFile = "encoding.gen.go"
	typesFile    = "types.gen.go"
)

// KeepingMethodsOf returns the package as it would have been generated with the methods that the
// one in dir has. It returns p itself if its methods were asked for.
//
// It works on source, since a caller of generator.Generate names the folder only afterwards.
func (p Package) KeepingMethodsOf(dir string) (Package, error) {
	if p.record() != plan.DefaultMethods {
		return p, nil
	}
	present := Read(dir)
	kept := present.Methods()
	if kept == plan.AllMethods && present.record() == "" {
		return p, nil
	}
	p = maps.Clone(p)
	p[docFile] = bytes.Replace(p[docFile], []byte(plan.StdMethodsLabel+plan.DefaultMethods), []byte(plan.StdMethodsLabel+kept), 1)
	if kept.HasJSON() && kept.HasXML() {
		return p, nil
	}
	if err := p.edit(encodingFile, func(source []byte) ([]byte, error) { return onlyMethods(source, kept) }); err != nil || kept.HasXML() {
		return p, err
	}
	return p, p.edit(typesFile, withoutRefusingTags)
}

// edit changes a file if the package has it, and removes the file if nothing is left.
func (p Package) edit(name string, change func([]byte) ([]byte, error)) (err error) {
	if p[name] == nil {
		return nil
	}
	if p[name], err = change(p[name]); err != nil {
		return fmt.Errorf("taking the methods out of %s: %w", name, err)
	}
	if p[name] == nil {
		delete(p, name)
	}
	return nil
}

// onlyMethods returns the file of methods with those of one encoding at most, or nil if none is left.
func onlyMethods(source []byte, kept plan.StdMethods) ([]byte, error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, encodingFile, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	keeps := func(isXML bool) bool { return (isXML && kept.HasXML()) || (!isXML && kept.HasJSON()) }
	var methods []byte
	previous := file.Name.End()
	for _, declaration := range file.Decls {
		if method, ok := declaration.(*ast.FuncDecl); ok {
			if keeps(strings.Contains(method.Name.Name, "XML")) {
				methods = append(methods, source[previous-file.FileStart:method.End()-file.FileStart]...)
			}
		}
		previous = declaration.End()
	}
	if methods == nil {
		return nil, nil
	}
	var imports string
	for _, imported := range file.Imports {
		if keeps(imported.Path.Value == `"encoding/xml"`) {
			imports += "\n\nimport " + string(source[imported.Pos()-file.FileStart:imported.End()-file.FileStart])
		}
	}
	return fmt.Appendf(nil, "%s%s%s\n", source[:file.Name.End()-file.FileStart], imports, methods), nil
}

func withoutRefusingTags(source []byte) ([]byte, error) {
	if !bytes.Contains(source, []byte(plan.RefusingTag)) {
		return source, nil
	}
	tags := strings.NewReplacer("`"+plan.RefusingTag+"`", "", " "+plan.RefusingTag+"`", "`")
	return format.Source([]byte(tags.Replace(string(source))))
}
