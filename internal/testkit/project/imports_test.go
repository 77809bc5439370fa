// Package project_test holds what is true of the repository as a whole.
package project_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

const module = "github.com/wsdlc/wsdlc/"

var root = scratch.Module(check.Must(scratch.Root()))

func read(name string) string { return string(check.Must(os.ReadFile(root.Path(name)))) }

// isUnder reports whether a package is in one of the folders, at any depth.
func isUnder(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") })
}

// eachImport visits what the packages of this module import of it, tests aside.
func eachImport(visit func(pkg, imported string)) {
	for line := range strings.Lines(check.Must(root.Run("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./..."))) {
		imports := strings.Fields(line)
		for _, imported := range imports[1:] {
			if name, ours := strings.CutPrefix(imported, module); ours {
				visit(strings.TrimPrefix(imports[0], module), name)
			}
		}
	}
}

// TestImportsGoDown holds every package to the layers in the table of docs/architecture.md.
func TestImportsGoDown(t *testing.T) {
	_, section, _ := strings.Cut(read("docs/architecture.md"), "## Imports\n")
	section, _, _ = strings.Cut(section, "\n## ")
	var layers [][]string // from the top
	for line := range strings.Lines(section) {
		if cells := strings.Split(line, "|"); len(cells) > 2 && strings.Contains(cells[2], "`") {
			layers = append(layers, regexp.MustCompile("[a-z][a-z0-9/]+").FindAllString(cells[2], -1))
		}
	}
	layerOf := func(pkg string) int {
		layer := slices.IndexFunc(layers, func(folders []string) bool { return isUnder(pkg, folders...) })
		if layer < 0 {
			t.Errorf("the table has no layer for %s", pkg)
		}
		return layer
	}
	eachImport(func(pkg, imported string) {
		if layerOf(imported) < layerOf(pkg) {
			t.Errorf("%s imports %s, which is above it", pkg, imported)
		}
	})
}

func TestDataGoesOneWay(t *testing.T) {
	eachImport(func(pkg, imported string) {
		switch {
		case isUnder(pkg, "wsdl") && isUnder(imported, "generator", "templates", "internal/plan", "internal/compiler/planner"):
			t.Errorf("%s knows of Go, through %s", pkg, imported)
		case isUnder(pkg, "templates") && isUnder(imported, "wsdl", "internal/compiler/planner"):
			t.Errorf("%s looks past the plan, at %s", pkg, imported)
		case isUnder(pkg, "generated") && !isUnder(imported, "soap", "generated"):
			t.Errorf("%s imports %s, which is not the runtime", pkg, imported)
		}
	})
}

func TestSOAPLinksNoExtra(t *testing.T) {
	for _, pkg := range strings.Fields(check.Must(root.Run("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", "./soap"))) {
		name := strings.TrimPrefix(pkg, module)
		if name != "soap" && !isUnder(name, "soap/xsd", "soap/xmlio", "soap/internal", "internal/foundation", "golang.org/x/text") {
			t.Errorf("every program that uses soap links %s", pkg)
		}
	}
}

func TestRuntimeUsesNoUnsafe(t *testing.T) {
	imports := strings.Fields(check.Must(root.Run("go", "list", "-f", `{{join .Imports " "}}`, "./soap/...", "./generated/...")))
	check.Equal(t, slices.Contains(imports, "unsafe"), false)
}
