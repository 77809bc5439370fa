package generator

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// module is the Go module around a folder.
type module struct{ root, path string }

var moduleLine = regexp.MustCompile(`(?m)^\s*module\s+"?([^\s"]+)`)

// moduleOf takes an absolute path.
func moduleOf(dir string) (m module, found bool) {
	for {
		text, _ := os.ReadFile(filepath.Join(dir, "go.mod")) // most folders have none
		if match := moduleLine.FindSubmatch(text); match != nil {
			return module{root: dir, path: string(match[1])}, true
		}
		if dir == filepath.Dir(dir) {
			return module{}, false
		}
		dir = filepath.Dir(dir)
	}
}

func (m module) importPath(dir string) string {
	return path.Join(m.path, filepath.ToSlash(strings.TrimPrefix(dir, m.root)))
}

// sourceFile is a hand-written file of a module.
type sourceFile struct {
	*ast.File
	positions  *token.FileSet
	importPath string
}

// handWritten passes over what the go command does, and over files that cannot be read or parsed.
func (m module) handWritten() (files []sourceFile) {
	positions := token.NewFileSet()
	_ = fs.WalkDir(os.DirFS(m.root), ".", func(name string, entry fs.DirEntry, _ error) error {
		absolute := filepath.Join(m.root, name)
		switch {
		case name == ".":
		case entry.IsDir() && isOutsideModule(absolute):
			return fs.SkipDir
		case entry.Type().IsRegular() && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, ".gen.go"):
			file, err := parser.ParseFile(positions, absolute, nil, parser.SkipObjectResolution)
			if err == nil {
				files = append(files, sourceFile{file, positions, m.importPath(filepath.Dir(absolute))})
			}
		}
		return nil
	})
	return files
}

func isOutsideModule(dir string) bool {
	name := filepath.Base(dir)
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err == nil || name[0] == '.' || name[0] == '_' || slices.Contains([]string{"vendor", "testdata", "node_modules"}, name)
}

// typeName is a type of some package.
type typeName struct{ importPath, name string }

// candidates gives the types that a type expression may name or point to. There can be several,
// since the name of an imported package is not known from its path.
func (f sourceFile) candidates(e ast.Expr) (names []typeName) {
	if pointer, ok := e.(*ast.StarExpr); ok {
		e = pointer.X
	}
	qualifier, name := ".", identifier(e)
	if selector, ok := e.(*ast.SelectorExpr); ok {
		qualifier, name = identifier(selector.X), selector.Sel.Name
	} else {
		names = append(names, typeName{f.importPath, name})
	}
	var unnamed []typeName
	for _, spec := range f.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		switch {
		case spec.Name != nil && spec.Name.Name == qualifier, spec.Name == nil && path.Base(imported) == qualifier:
			names = append(names, typeName{imported, name})
		case spec.Name == nil:
			unnamed = append(unnamed, typeName{imported, name})
		}
	}
	if names == nil {
		return unnamed
	}
	return names
}

func (f sourceFile) imports(importPath string) bool {
	return slices.ContainsFunc(f.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == strconv.Quote(importPath) })
}

// place gives a position from the working directory, if the file is inside that.
func (f sourceFile) place(n ast.Node) string {
	position := f.positions.Position(n.Pos())
	here, _ := os.Getwd()
	if relative, err := filepath.Rel(here, position.Filename); err == nil && filepath.IsLocal(relative) {
		position.Filename = relative
	}
	return position.String()
}
