package generator_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/compiler/generated"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func methodsIn(dir string) plan.StdMethods { return generated.Read(dir).Methods() }

func TestWriteKeepsTheMethodsOfAFirstReleasePackage(t *testing.T) {
	dir := t.TempDir()
	check.OK(t, os.CopyFS(dir, os.DirFS("../internal/testkit/frozen/v1")))
	files := check.Must(generator.Generate(contractOf(t, point), generator.Options{Package: "p"}))
	check.OK(t, generator.Write(dir, files))
	check.Equal(t, methodsIn(dir), plan.NoMethods)
	check.Equal(t, generated.Read(dir)["encoding.gen.go"], nil)
}

func TestUnsaidMethodsGiveWhatWasLastAskedFor(t *testing.T) {
	contract := contractOf(t, point+pin+`<xs:simpleType name="Size"><xs:list itemType="xs:float"/></xs:simpleType>
		<xs:complexType name="Map"><xs:sequence><xs:element name="MarshalJSON" type="Point"/></xs:sequence></xs:complexType>
		<xs:complexType name="Odd"><xs:attribute name="MarshalXML" use="required"/><xs:attribute name="longer"/></xs:complexType>
		<xs:complexType name="Odder"><xs:attribute name="MarshalXML"/></xs:complexType>`)
	for _, imports := range [][]generator.Import{nil, {{Path: "example.com/a", Contract: contractOf(t, point)}}} {
		unsaid := check.Must(generator.Generate(contract, generator.Options{Package: "p", Imports: imports}))
		for _, methods := range []string{"", "json,xml", "json", "xml", "none"} {
			dir := t.TempDir()
			check.OK(t, generator.Write(dir, check.Must(generator.Generate(contract, generator.Options{Package: "p", Imports: imports, StdMethods: methods}))))
			before := generated.Read(dir)
			check.Equal(t, check.Must(generator.Check(dir, unsaid)), nil)
			check.Equal(t, generator.Drift(dir, unsaid), nil)
			check.OK(t, generator.Write(dir, unsaid))
			check.Equal(t, generated.Read(dir), before)
		}
	}
}

const (
	point = `<xs:complexType name="Point"><xs:attribute name="x" type="xs:double"/></xs:complexType>`
	pin   = `<xs:complexType name="Pin"><xs:complexContent><xs:extension base="Point"/></xs:complexContent></xs:complexType>`
)

func TestStdMethodsOfReleasedPackages(t *testing.T) {
	check.Equal(t, methodsIn("../internal/testkit/frozen/v1"), plan.NoMethods)
	check.Equal(t, methodsIn("../internal/testkit/frozen/v2"), plan.AllMethods)
	check.Equal(t, methodsIn("../internal/testkit/frozen/v2/annex"), plan.AllMethods)
	check.Equal(t, methodsIn(t.TempDir()+"/new"), plan.AllMethods)
}

// The second release did not record --plain-json, which shows only in a type that needs JSON methods.
func TestStdMethodsWithoutARecord(t *testing.T) {
	record := regexp.MustCompile(`// std-methods: .*\n`)
	for name, c := range map[string]struct {
		schema    string
		whenPlain plan.StdMethods
	}{
		"no need":     {`<xs:complexType name="A"><xs:attribute name="x" type="xs:NMTOKENS"/></xs:complexType>`, plan.AllMethods},
		"no struct":   {`<xs:simpleType name="A"><xs:list itemType="xs:int"/></xs:simpleType>`, plan.AllMethods},
		"float field": {`<xs:complexType name="A"><xs:sequence><xs:element name="x" type="xs:float" nillable="true" minOccurs="0"/></xs:sequence></xs:complexType>`, plan.XMLMethods},
		"float type":  {`<xs:simpleType name="A"><xs:restriction base="xs:double"/></xs:simpleType>`, plan.XMLMethods},
		"interface": {`<xs:complexType name="A"><xs:sequence><xs:element name="x" type="A" minOccurs="0" maxOccurs="2"/></xs:sequence></xs:complexType>
			<xs:complexType name="B"><xs:complexContent><xs:extension base="A"/></xs:complexContent></xs:complexType>`, plan.XMLMethods},
	} {
		t.Run(name, func(t *testing.T) {
			for plain, want := range map[bool]plan.StdMethods{false: plan.AllMethods, true: c.whenPlain} {
				dir, files := t.TempDir(), check.Must(generator.Generate(contractOf(t, c.schema), generator.Options{Package: "p", PlainJSON: plain}))
				for i := range files {
					files[i].Content = record.ReplaceAll(files[i].Content, nil)
				}
				check.OK(t, generator.Write(dir, files))
				check.Equal(t, methodsIn(dir), want)
			}
		})
	}
}

func TestNoMethodsOverridesOnlyWhatAnImportedBaseMayHave(t *testing.T) {
	pin := contractOf(t, point+pin)
	options := generator.Options{StdMethods: "none", Imports: []generator.Import{{Path: "example.com/a", Contract: contractOf(t, point)}}}
	check.Contains(t, sourceOf(t, pin, options), "func (v Pin) MarshalJSON", "func (v Pin) MarshalXML")
	options.Imports[0].Options = &generator.Options{StdMethods: "none"}
	check.Lacks(t, sourceOf(t, pin, options), "Marshal")
}
