package project_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

// exportedAPI returns a line for each thing that another module can rely on.
func exportedAPI(t *testing.T, m scratch.Module) (lines []string) {
	t.Helper()
	packages, p := publicPackages(t, m), typePrinter{}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if named, ok := types.Unalias(pkg.Scope().Lookup(name).Type()).(*types.Named); ok && isAlias(pkg, name) && isInternal(named.Obj().Pkg()) {
				p[named.Obj()] = pkg.Name() + "." + name
			}
		}
	}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				for _, line := range p.declaration(pkg.Scope().Lookup(name)) {
					lines = append(lines, strings.TrimPrefix(pkg.Path(), module)+": "+line)
				}
			}
		}
	}
	return lines
}

func isAlias(pkg *types.Package, name string) bool {
	typeName, ok := pkg.Scope().Lookup(name).(*types.TypeName)
	return ok && typeName.Exported() && typeName.IsAlias()
}

func isInternal(pkg *types.Package) bool {
	return pkg != nil && strings.Contains(pkg.Path()+"/", "/internal/")
}

func publicPackages(t *testing.T, m scratch.Module) (packages []*types.Package) {
	t.Helper()
	listing, err := m.Run("go", "list", "-export", "-f", "{{.ImportPath}}\t{{.Export}}", "./...")
	check.OK(t, err)
	exports := map[string]string{}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for line := range strings.Lines(listing) {
		path, export, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if exports[path] = export; export != "" && !strings.Contains(path+"/", "/internal/") && !isUnder(strings.TrimPrefix(path, module), "cmd", "examples") {
			packages = append(packages, check.Must(reader.Import(path)))
		}
	}
	return packages
}

// typePrinter spells types as their users see them: without the names of parameters, and with an
// internal type under the name of its exported alias, which the map holds.
type typePrinter map[*types.TypeName]string

func (p typePrinter) declaration(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", object.Name(), p.spell(object.Type()), object.Val().ExactString())}
	case *types.Func:
		return []string{"func " + object.Name() + p.signature(object.Signature())}
	case *types.TypeName:
		return p.typeLines(object.Name(), types.Unalias(object.Type()))
	}
	return []string{"var " + object.Name() + " " + p.spell(object.Type())}
}

// typeLines gives each field and method a line of its own, since more may come. An interface that
// users can implement takes one line, since it must not grow.
func (p typePrinter) typeLines(name string, t types.Type) (lines []string) {
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, "field "+name+"."+field.Name()+" "+p.spell(field.Type()))
			}
		}
		if types.Comparable(t) {
			lines = append(lines, "type "+name+" is comparable")
		}
	case *types.Interface:
		if !slices.ContainsFunc(slices.Collect(underlying.Methods()), func(m *types.Func) bool { return !m.Exported() }) {
			return []string{"type " + name + " " + p.spell(underlying)}
		}
		lines = append(lines, "type "+name+" interface")
	default:
		lines = append(lines, "type "+name+" "+p.spell(underlying))
	}
	for receiver, t := range map[string]types.Type{name: t, "*" + name: types.NewPointer(t)} {
		for method := range types.NewMethodSet(t).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, "method ("+receiver+") "+method.Obj().Name()+p.signature(method.Type().(*types.Signature)))
			}
		}
	}
	return lines
}

func (p typePrinter) signature(s *types.Signature) string {
	var typeParameters, parameters, results []string
	for parameter := range s.TypeParams().TypeParams() {
		typeParameters = append(typeParameters, p.spell(parameter.Constraint()))
	}
	for parameter := range s.Params().Variables() {
		parameters = append(parameters, p.spell(parameter.Type()))
	}
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	for result := range s.Results().Variables() {
		results = append(results, p.spell(result.Type()))
	}
	return enclosed("[", typeParameters, "]") + "(" + strings.Join(parameters, ", ") + ")" + enclosed(" (", results, ")")
}

func enclosed(before string, items []string, after string) string {
	if len(items) == 0 {
		return ""
	}
	return before + strings.Join(items, ", ") + after
}

func (p typePrinter) spell(t types.Type) string {
	var parts []string
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			parts = append(parts, p.spell(argument))
		}
		return p.name(t.Obj()) + enclosed("[", parts, "]")
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, method.Name()+p.signature(method.Signature()))
		}
		if t.IsMethodSet() {
			return "interface{" + strings.Join(parts, "; ") + "}"
		}
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index())
	case *types.Pointer:
		return "*" + p.spell(t.Elem())
	case *types.Slice:
		return "[]" + p.spell(t.Elem())
	case *types.Map:
		return "map[" + p.spell(t.Key()) + "]" + p.spell(t.Elem())
	case *types.Signature:
		return "func" + p.signature(t)
	}
	return types.TypeString(types.Unalias(t), (*types.Package).Name)
}

func (p typePrinter) name(object *types.TypeName) string {
	switch {
	case p[object] != "":
		return p[object]
	case object.Pkg() == nil:
		return object.Name()
	}
	return object.Pkg().Name() + "." + object.Name()
}
