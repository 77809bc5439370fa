package generator_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/wsdl"
)

const schemaStart = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:t" xmlns:o="urn:o" targetNamespace="urn:t" elementFormDefault="qualified">`

// asSchema lets a test write only the components of a schema for urn:t.
func asSchema(text string) []byte {
	if strings.Contains(text, "<xs:schema") || !strings.HasPrefix(strings.TrimSpace(text), "<xs:") {
		return []byte(text)
	}
	return []byte(schemaStart + "\n" + text + "</xs:schema>")
}

func newModule(t *testing.T) scratch.Module {
	t.Helper()
	m, err := scratch.New(t.TempDir())
	check.OK(t, err)
	check.OK(t, m.Write("check/check.go", check.Must(os.ReadFile("../internal/testkit/check/check.go"))))
	return m
}

// generateInto returns the warnings and notes.
func generateInto(t *testing.T, dir, entry string, options generator.Options) string {
	t.Helper()
	contract, err := wsdl.Load(t.Context(), []string{entry}, wsdl.Options{})
	check.OK(t, err)
	options.Package = "p"
	files, err := generator.Generate(contract, options)
	check.OK(t, err)
	check.OK(t, generator.Write(dir, files))
	var said strings.Builder
	for _, d := range contract.Diagnostics {
		said.WriteString(strings.ReplaceAll(d.String(), filepath.Dir(entry)+string(filepath.Separator), "") + "\n")
	}
	return said.String()
}

func vetAndTest(t *testing.T, m scratch.Module) {
	t.Helper()
	for _, command := range [][]string{{"vet", "./..."}, {"test", "-vet=off", "./..."}} {
		_, err := m.Run("go", command...)
		check.OK(t, err)
	}
	check.Equal(t, check.Must(m.Run("gofmt", "-l", ".")), "")
}

// TestConstructs generates a package from the first file of each archive, and runs the archive's
// Go tests in it. An archive can also have "options", as JSON, and the "warnings" to expect.
func TestConstructs(t *testing.T) {
	t.Parallel()
	m := newModule(t)
	for _, path := range check.Must(filepath.Glob("testdata/constructs/*.txtar")) {
		name, archive := strings.TrimSuffix(filepath.Base(path), ".txtar"), check.Must(txtar.ParseFile(path))
		t.Run(name, func(t *testing.T) {
			var options generator.Options
			var warnings string
			for _, file := range archive.Files {
				switch file.Name {
				case "options":
					check.OK(t, json.Unmarshal(file.Data, &options))
				case "warnings":
					warnings = string(file.Data)
				default:
					check.OK(t, m.Write(name+"/"+file.Name, asSchema(string(file.Data))))
				}
			}
			check.Equal(t, generateInto(t, m.Path(name), m.Path(name+"/"+archive.Files[0].Name), options), warnings)
		})
	}
	vetAndTest(t, m)
}
