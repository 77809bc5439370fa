package jsonapi_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
  <simpleType name="Small"><restriction base="int"><maxInclusive value="9"/></restriction></simpleType>
  <complexType name="Amount"><simpleContent><extension base="t:Small"><attribute name="unit" type="t:Small"/></extension></simpleContent></complexType>
  <complexType name="Base"/>
  <complexType name="Derived"><complexContent><extension base="t:Base"><sequence><element name="deep" type="t:Small"/></sequence></extension></complexContent></complexType>
  <element name="root">
    <complexType>
      <sequence>
        <element name="amount" type="t:Amount" minOccurs="0"/>
        <element name="base" type="t:Base" minOccurs="0"/>
        <choice minOccurs="0" maxOccurs="unbounded"><element name="walk" type="t:Small"/><element name="ride" type="t:Small"/></choice>
        <sequence minOccurs="0" maxOccurs="unbounded"><element name="head" type="int"/><element name="row" type="t:Small" maxOccurs="unbounded"/></sequence>
      </sequence>
      <attribute name="amount" type="t:Small"/>
    </complexType>
  </element>
</schema>`

func TestViolationsPointIntoTheJSON(t *testing.T) {
	file := filepath.Join(t.TempDir(), "t.xsd")
	check.OK(t, os.WriteFile(file, []byte(schema), 0o666))
	model := check.Must(wsdl.Load(t.Context(), []string{file}, wsdl.Options{}))
	contract := check.Must(jsonapi.New([]*wsdl.Contract{model}, jsonapi.Options{})).Contracts[0]
	root := check.Must(contract.Element("root"))
	for text, want := range map[string]string{
		`{"AmountAttr": 10}`:                                              "/AmountAttr",
		`{"Amount": {"Value": 10}}`:                                       "/Amount/Value",
		`{"Amount": {"Value": 1, "Unit": 10}}`:                            "/Amount/Unit",
		`{"Base": {"$type": "Derived", "Deep": 10}}`:                      "/Base/Deep",
		`{"Items": [{"Ride": 1}, {"Walk": 1}, {"Ride": 10}]}`:             "/Items/2/Ride",
		`{"Items2": [{"Head": 1, "Row": [1]}, {"Head": 1, "Row": [10]}]}`: "/Items2/1/Row/0",
	} {
		document, err := root.DecodeJSON([]byte(text))
		check.OK(t, err)
		violations := check.Must(contract.Types.Validate(xsd.Validator{}, []jsonapi.Part{{Name: "body", Declaration: root, Document: document}}))
		check.Equal(t, len(violations), 1)
		check.Equal(t, violations[0].Part+violations[0].Pointer, "body"+want)
	}
}
