package generator_test

import (
	"regexp"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestStdMethodsOfReleasedPackages(t *testing.T) {
	check.Equal(t, generator.StdMethodsIn("../internal/testkit/frozen/v1"), generator.NoMethods)
	check.Equal(t, generator.StdMethodsIn("../internal/testkit/frozen/v2"), generator.JSONAndXMLMethods)
	check.Equal(t, generator.StdMethodsIn("../internal/testkit/frozen/v2/annex"), generator.JSONAndXMLMethods)
	check.Equal(t, generator.StdMethodsIn(t.TempDir()+"/new"), generator.JSONAndXMLMethods)
}

// The second release did not record --plain-json, which shows only in a type that needs JSON methods.
func TestStdMethodsWithoutARecord(t *testing.T) {
	record := regexp.MustCompile(`// std-methods: .*\n`)
	for name, c := range map[string]struct {
		schema    string
		whenPlain generator.StdMethods
	}{
		"no need":     {`<xs:complexType name="A"><xs:attribute name="x" type="xs:NMTOKENS"/></xs:complexType>`, generator.JSONAndXMLMethods},
		"no struct":   {`<xs:simpleType name="A"><xs:list itemType="xs:int"/></xs:simpleType>`, generator.JSONAndXMLMethods},
		"float field": {`<xs:complexType name="A"><xs:sequence><xs:element name="x" type="xs:float" nillable="true" minOccurs="0"/></xs:sequence></xs:complexType>`, generator.XMLMethods},
		"float type":  {`<xs:simpleType name="A"><xs:restriction base="xs:double"/></xs:simpleType>`, generator.XMLMethods},
		"interface": {`<xs:complexType name="A"><xs:sequence><xs:element name="x" type="A" minOccurs="0" maxOccurs="2"/></xs:sequence></xs:complexType>
			<xs:complexType name="B"><xs:complexContent><xs:extension base="A"/></xs:complexContent></xs:complexType>`, generator.XMLMethods},
	} {
		t.Run(name, func(t *testing.T) {
			for plain, want := range map[bool]generator.StdMethods{false: generator.JSONAndXMLMethods, true: c.whenPlain} {
				dir, files := t.TempDir(), check.Must(generator.Generate(contractOf(t, c.schema), generator.Options{Package: "p", PlainJSON: plain}))
				for i := range files {
					files[i].Content = record.ReplaceAll(files[i].Content, nil)
				}
				check.OK(t, generator.Write(dir, files))
				check.Equal(t, generator.StdMethodsIn(dir), want)
			}
		})
	}
}

func TestNoMethodsOverridesOnlyWhatAnImportedBaseMayHave(t *testing.T) {
	const point = `<xs:complexType name="Point"><xs:attribute name="x" type="xs:double"/></xs:complexType>`
	pin := contractOf(t, point+`<xs:complexType name="Pin"><xs:complexContent><xs:extension base="Point"/></xs:complexContent></xs:complexType>`)
	options := generator.Options{StdMethods: generator.NoMethods, Imports: []generator.Import{{Path: "example.com/a", Contract: contractOf(t, point)}}}
	check.Contains(t, sourceOf(t, pin, options), "func (v Pin) MarshalJSON", "func (v Pin) MarshalXML")
	options.Imports[0].Options = &generator.Options{StdMethods: generator.NoMethods}
	check.Lacks(t, sourceOf(t, pin, options), "Marshal")
}
