package soap_test

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl"
)

const nestedContract = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
	xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
<types><xs:schema targetNamespace="urn:t" elementFormDefault="qualified">
	<xs:simpleType name="Names"><xs:list itemType="xs:QName"/></xs:simpleType>
	<xs:simpleType name="Numbers"><xs:list itemType="xs:positiveInteger"/></xs:simpleType>
	<xs:simpleType name="Letter"><xs:restriction base="xs:string"><xs:pattern value="[A-Z]"/></xs:restriction></xs:simpleType>
	<xs:simpleType name="Either"><xs:union memberTypes="xs:int xs:IDREF"/></xs:simpleType>
	<xs:complexType name="Node"><xs:sequence>
		<xs:element name="%[1]s" type="t:Node" minOccurs="0">%[3]s</xs:element>
		<xs:element name="v" type="%[2]s" minOccurs="0" maxOccurs="unbounded"/>
		<xs:any namespace="##other" processContents="lax" minOccurs="0"/>
	</xs:sequence></xs:complexType>
	<xs:element name="In" type="t:Node">%[4]s</xs:element>
</xs:schema></types>
<message name="In"><part name="p" element="t:In"/></message>
<portType name="P"><operation name="Put"><input message="t:In"/></operation></portType>
<binding name="B" type="t:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
	<operation name="Put"><input><soap:body use="literal"/></input></operation></binding></definitions>`

// constraintsNamed draws identity constraints over every v below an element.
func constraintsNamed(name string) *rapid.Generator[string] {
	const paths = `<xs:selector xpath=".//t:v"/><xs:field xpath="."/>`
	unique := `<xs:unique name="` + name + `">` + paths + `</xs:unique>`
	keyref := `<xs:key name="` + name + `"><xs:selector xpath="t:none"/><xs:field xpath="."/></xs:key>` +
		`<xs:keyref name="to` + name + `" refer="t:` + name + `">` + paths + `</xs:keyref>`
	return rapid.SampledFrom([]string{"", unique, keyref})
}

// costlyBody draws a request that is small for all that it asks a validator to keep.
func costlyBody(t *rapid.T, name, valueType string) string {
	depth, count := rapid.SampledFrom([]int{0, 5, 70}).Draw(t, "depth"), rapid.SampledFrom([]int{3, 20_000}).Draw(t, "count")
	distinct, start, end := rapid.Bool().Draw(t, "distinct"), "<v>", "</v>"
	if rapid.Bool().Draw(t, "in a wildcard") {
		name, start, end = "o:"+name, `<o:v i:type="`+valueType+`">`, "</o:v>"
		depth++
	}
	values := make([]string, count)
	for i := range values {
		if values[i] = "a"; distinct {
			values[i] = fmt.Sprint("a", i)
		}
	}
	separator := rapid.SampledFrom([]string{" ", end + start}).Draw(t, "separator")
	return `<In xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:i="` + ns.Instance + `" xmlns:xs="` + ns.Schema + `">` +
		strings.Repeat("<"+name+">", depth) + start + strings.Join(values, separator) + end + strings.Repeat("</"+name+">", depth) + "</In>"
}

func TestAHandlerKeepsToSmallLimitsOverRandomSchemas(t *testing.T) {
	limits := soap.Limits{Size: 2 * mebibyte, Memory: mebibyte / 2, InFlight: 8 * mebibyte}
	accept := func(context.Context, bind.Ref) (bind.Ref, error) { return nil, nil }
	path := filepath.Join(t.TempDir(), "t.wsdl")
	property.Check(t, func(r *rapid.T) {
		name := strings.Repeat("n", rapid.SampledFrom([]int{1, 200, 2000}).Draw(r, "name length"))
		valueType := rapid.SampledFrom([]string{"xs:ID", "xs:IDREF", "xs:IDREFS", "xs:string", "t:Names", "t:Numbers", "t:Letter", "t:Either"}).Draw(r, "type")
		contract := fmt.Sprintf(nestedContract, name, valueType, constraintsNamed("inner").Draw(r, "inner"), constraintsNamed("outer").Draw(r, "outer"))
		check.OK(t, os.WriteFile(path, []byte(contract), 0o666))
		bindings := check.Must(dynamic.New(check.Must(wsdl.Load(t.Context(), []string{path}, wsdl.Options{})), dynamic.Options{})).Bindings
		handler := soap.NewHandler(bindings, map[string]soap.Method{"Put": accept}, soap.WithLimits(limits))

		request := envelope(ns.Envelope11, "", costlyBody(r, name, valueType))
		// This counts garbage too, which checking makes for each value but does not keep.
		allowed := 8*limits.Memory + 100*len(request)
		if allocated := cost.Allocated(func() { post(handler, xml11, request) }); allocated > allowed {
			r.Fatalf("a request of %d bytes has allocated %d, want at most %d", len(request), allocated, allowed)
		}
		if status := post(handler, xml11, envelope(ns.Envelope11, "", `<In xmlns="urn:t"/>`)).Code; status >= http.StatusBadRequest {
			r.Fatalf("the next request is answered with %d", status)
		}
	})
}
