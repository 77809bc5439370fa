package generator_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/wsdl"
)

// generateShared writes a package of the module from a schema there, and gives it as an import.
func generateShared(t *testing.T, m scratch.Module, name, entry string, options generator.Options) generator.Import {
	t.Helper()
	contract, err := wsdl.Load(t.Context(), []string{m.Path(entry)}, wsdl.Options{})
	check.OK(t, err)
	options.Package = filepath.Base(name)
	files, err := generator.Generate(contract, options)
	check.OK(t, err)
	check.OK(t, generator.Write(m.Path(name), files))
	return generator.Import{Path: "example/" + name, Contract: contract, Options: &options}
}

func TestSharedTypes(t *testing.T) {
	t.Parallel()
	m := newModule(t)
	for _, file := range check.Must(txtar.ParseFile("testdata/shared/zoo.txtar")).Files {
		check.OK(t, m.Write(file.Name, asSchema(string(file.Data))))
	}
	common := generateShared(t, m, "common", "common.xsd", generator.Options{
		BigIntegers: true, Map: map[string]string{"Address": "Label"}, Rename: map[string]string{"Pet": "Beast", "Beast.Name": "Called"},
	})
	zoo := generateShared(t, m, "zoo", "zoo.xsd", generator.Options{Imports: []generator.Import{common}, Getters: true})
	generateShared(t, m, "park", "park.xsd", generator.Options{Imports: []generator.Import{zoo, common}})
	for _, name := range []string{"orders", "billing"} {
		generateShared(t, m, name, name+".xsd", generator.Options{Imports: []generator.Import{common}})
	}
	closed := generateShared(t, m, "closed", "zoo.xsd", generator.Options{Imports: []generator.Import{common}, NoInit: true})
	generateShared(t, m, "closedpark", "park.xsd", generator.Options{Imports: []generator.Import{closed, common}, NoInit: true})
	for name, hasInit := range map[string]bool{"zoo": true, "closed": false, "closedpark": false} {
		check.Equal(t, bytes.Contains(check.Must(os.ReadFile(m.Path(name+"/shared.gen.go"))), []byte("func init()")), hasInit)
	}
	check.OK(t, m.Write("manual_test.go", check.Must(os.ReadFile("testdata/shared/manual_test.go"))))
	vetAndTest(t, m)

	mismatch := func(t *testing.T, name string, imports []generator.Import, want string) {
		t.Helper()
		generateShared(t, m, name, "park.xsd", generator.Options{Imports: imports})
		_, err := m.Run("go", "build", "./"+name)
		check.Fails(t, err, want)
	}
	t.Run("other settings", func(t *testing.T) {
		mismatch(t, "guessed", []generator.Import{{Path: common.Path, Contract: common.Contract}}, "common.SchemaFingerprint")
	})
	t.Run("two copies", func(t *testing.T) {
		first := generateShared(t, m, "first", "plain.xsd", generator.Options{})
		second := generateShared(t, m, "second", "badge.xsd", generator.Options{})
		first.Options, second.Options = nil, nil
		mismatch(t, "both", []generator.Import{first, second}, "(*second.Key)(nil)")
	})
}

func TestPlainJSONOverridesTheMethodsOfAnImportedBase(t *testing.T) {
	const point = `<xs:complexType name="Point"><xs:attribute name="x" type="xs:double"/></xs:complexType>`
	imports := []generator.Import{{Path: "example.com/a", Contract: contractOf(t, point)}}
	source := sourceOf(t, contractOf(t, point+`
		<xs:complexType name="Pin"><xs:complexContent><xs:extension base="Point"/></xs:complexContent></xs:complexType>
		<xs:complexType name="Flag"><xs:complexContent><xs:extension base="Pin"/></xs:complexContent></xs:complexType>
		<xs:complexType name="Size"><xs:attribute name="x" type="xs:double"/></xs:complexType>`), generator.Options{Imports: imports, PlainJSON: true})
	check.Contains(t, source, "func (v Pin) MarshalJSON", "func (v *Flag) UnmarshalJSON", "func (v Size) MarshalXML")
	check.Lacks(t, source, "func (v Size) MarshalJSON")
}

func TestSharedTypeWithAnotherRule(t *testing.T) {
	code := func(length string) *wsdl.Contract {
		return contractOf(t, `<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:length value="`+length+`"/></xs:restriction></xs:simpleType>
			<xs:complexType name="Tag"><xs:attribute name="code" type="Code"/></xs:complexType>`)
	}
	imports := []generator.Import{{Path: "example.com/a", Contract: code("2")}}
	check.Contains(t, sourceOf(t, code("2"), generator.Options{Imports: imports}), "type Tag = a.Tag", "type Code = a.Code")
	check.Contains(t, sourceOf(t, code("3"), generator.Options{Imports: imports}),
		"not shared with the package example.com/a, because [Code] is not.\ntype Tag struct", "type Code string")

	imports[0].Options = new(generator.Options)
	_, err := generator.Generate(code("2"), generator.Options{Package: "p", Imports: imports, Map: map[string]string{"Code": "net/netip.Addr"}})
	check.Fails(t, err, "the type comes from example.com/a, so map it there")
	_, err = generator.Generate(code("2"), generator.Options{Package: "p", Imports: append(imports, imports...)})
	check.Fails(t, err, "twice")
}
