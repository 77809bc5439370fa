package generator_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func driftSchema(body string) string {
	return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:a" targetNamespace="urn:a">` + body + `</xs:schema>`
}

func driftEnumeration(name, base string, values ...string) string {
	facets := `<xs:enumeration value="` + strings.Join(values, `"/><xs:enumeration value="`) + `"/>`
	return fmt.Sprintf(`<xs:simpleType name="%s"><xs:restriction base="xs:%s">%s</xs:restriction></xs:simpleType>`, name, base, facets)
}

func driftService(operations ...string) string {
	var abstract, bound string
	for _, name := range operations {
		abstract += `<operation name="` + name + `"><input message="a:empty"/></operation>`
		bound += `<operation name="` + name + `"><soap:operation soapAction="` + name + `"/><input><soap:body use="literal"/></input></operation>`
	}
	return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:a="urn:a" targetNamespace="urn:a">
		<message name="empty"/><portType name="Shop">` + abstract + `</portType>
		<binding name="ShopBinding" type="a:Shop"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>` + bound + `</binding></definitions>`
}

func driftFiles(t *testing.T, text string) []generator.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "contract.xml")
	check.OK(t, os.WriteFile(path, []byte(text), 0o666))
	contract, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	return check.Must(generator.Generate(contract, generator.Options{Package: "p"}))
}

func TestDrift(t *testing.T) {
	const (
		item     = `<xs:complexType name="item"><xs:attribute name="id" type="xs:int"/></xs:complexType>`
		order    = `<xs:element name="order"><xs:complexType><xs:sequence><xs:element name="line"><xs:complexType/></xs:element></xs:sequence></xs:complexType></xs:element>`
		idChild  = `<xs:sequence><xs:element name="id" type="xs:int"/></xs:sequence>`
		extended = `<xs:complexType name="Dog"><xs:complexContent><xs:extension base="Pet">
			<xs:attribute name="id" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>`
	)
	for name, c := range map[string]struct {
		before, after string
		want          []string
	}{
		"constant": {
			driftSchema(driftEnumeration("Unit", "string", "m")),
			driftSchema(driftEnumeration("Unit", "string", "m", "M") + driftEnumeration("Zone", "string", "m")),
			[]string{`the constant UnitM stood for "m", and now stands for "M"; write UnitM2 for the old meaning`},
		},
		"respelled constant": {
			driftSchema(driftEnumeration("State", "string", "open")), driftSchema(driftEnumeration("State", "string", "OPEN")),
			[]string{`StateOpen stood for "open", and now stands for "OPEN"; check the code`},
		},
		"QName": {
			driftSchema(driftEnumeration("Code", "QName", "bad")), driftSchema(driftEnumeration("Code", "QName", "Bad")),
			[]string{"CodeBad stood for the value {urn:a}bad, and now stands for the value {urn:a}Bad"},
		},
		"type": {
			driftSchema(item), driftSchema(item + `<xs:complexType name="Item"/>`),
			[]string{"the type Item stood for the type {urn:a}item, and now stands for the type {urn:a}Item; write Item2"},
		},
		"anonymous type": {
			driftSchema(order), driftSchema(order + `<xs:complexType name="OrderLine"/>`),
			[]string{"OrderLine stood for the type that Order gives the element line, and now stands for the type {urn:a}OrderLine"},
		},
		"element": {
			driftSchema(`<xs:element name="note" type="xs:int"/>`), driftSchema(`<xs:element name="note" type="xs:int"/><xs:element name="Note" type="xs:int"/>`),
			[]string{"the variable NoteElement stood for the element {urn:a}note, and now stands for the element {urn:a}Note"},
		},
		"field": {
			driftSchema(item), driftSchema(strings.Replace(item, "<xs:attribute", idChild+"<xs:attribute", 1)),
			[]string{"the field Item.ID stood for the attribute id, and now stands for the element id; write Item.IDAttr"},
		},
		"inherited field": {
			driftSchema(`<xs:complexType name="Pet"/>` + extended), driftSchema(`<xs:complexType name="Pet">` + idChild + `</xs:complexType>` + extended),
			[]string{"the field Dog.ID stood for the attribute id, and now stands for the element id"},
		},
		"method": {
			driftService("reset"), driftService("reset", "Reset"),
			[]string{"ShopClient.Reset stood for the operation reset, and now stands for the operation Reset", "ShopServer.Reset stood"},
		},
		"namespace": {
			driftSchema(item + order), strings.ReplaceAll(driftSchema(item+order), "urn:a", "urn:b"),
			[]string{`2 names, such as Item, moved from the namespace "urn:a" to "urn:b"`},
		},
		"unchanged":       {driftSchema(item), driftSchema(item), nil},
		"added":           {driftSchema(driftEnumeration("N", "int", "-1")), driftSchema(item + driftEnumeration("N", "int", "-2", "-1")), nil},
		"removed":         {driftSchema(item + order), driftSchema(order), nil},
		"renamed binding": {driftService("a"), strings.Replace(driftService("a"), "ShopBinding", "Other", 1), nil},
		"type given a name": {
			driftSchema(`<xs:element name="order"><xs:complexType/></xs:element>`),
			driftSchema(`<xs:element name="order" type="Order"/><xs:complexType name="Order"/>`), nil,
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			check.OK(t, generator.Write(dir, driftFiles(t, c.before)))
			warnings := generator.Drift(dir, driftFiles(t, c.after))
			if len(warnings) != len(c.want) {
				t.Fatalf("got %q, want %q", warnings, c.want)
			}
			for i, want := range c.want {
				check.Contains(t, warnings[i], want)
			}
		})
	}
}

func TestDriftPassesOverDamage(t *testing.T) {
	const note = `<xs:element name="note" type="Unit"/>`
	before := driftFiles(t, driftSchema(note+driftEnumeration("Unit", "string", "m")))
	after := driftFiles(t, driftSchema(note+driftEnumeration("Unit", "string", "m", "M")))
	check.Equal(t, generator.Drift(filepath.Join(t.TempDir(), "absent"), after), nil)
	for _, damaged := range before {
		dir := t.TempDir()
		check.OK(t, generator.Write(dir, before))
		check.OK(t, os.WriteFile(filepath.Join(dir, damaged.Name), fmt.Appendf(nil, "%s\n<<<<<<< HEAD\n", damaged.Content), 0o666))
		want := 1
		if bytes.Contains(damaged.Content, []byte("UnitM ")) {
			want = 0
		}
		if got := generator.Drift(dir, after); len(got) != want {
			t.Errorf("with %s damaged: got %q, want %d warnings", damaged.Name, got, want)
		}
	}
}

func TestDriftReadsTheFirstRelease(t *testing.T) {
	const released = "../internal/testkit/frozen/v1"
	var files []generator.File
	for _, path := range check.Must(filepath.Glob(released + "/*.gen.go")) {
		content := bytes.ReplaceAll(check.Must(os.ReadFile(path)), []byte("\r\n"), []byte("\n"))
		files = append(files, generator.File{Name: filepath.Base(path), Content: bytes.ReplaceAll(content, []byte(`Name: "`), []byte(`Name: "new`))})
	}
	check.Contains(t, strings.Join(generator.Drift(released, files), "\n"), "the type ", "the field ", "the method ")
}
