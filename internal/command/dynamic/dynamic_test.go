package dynamic_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

func load(t *testing.T, path string) *dynamic.Contract {
	t.Helper()
	model, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	return check.Must(dynamic.New(model, dynamic.Options{}))
}

const shopWSDL = "../../testkit/shop/shop.wsdl"

// outcome is a request as it is encoded again, or why it was refused.
func outcome(o *soap.Operation, envelope string) string {
	m, err := o.DecodeRequest([]byte(envelope), xsd.Strict)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		return err.Error()
	}
	return string(check.Must(m.Encode()))
}

func TestAgreesWithGeneratedCode(t *testing.T) {
	_, operation, err := load(t, shopWSDL).Operation("", "PlaceOrder")
	check.OK(t, err)
	for content, want := range map[string]string{
		`<line gift="1"><sku>ABC-1</sku><quantity>+2</quantity></line>`:   `gift="true"><s:sku>ABC-1</s:sku><s:quantity>2<`,
		`<payment i:type="Card"><amount>1.50</amount><holder/></payment>`: `xsi:type="s:Card"><s:amount>1.50<`,
		`<note i:nil="true"/><x xmlns="urn:other">y</x>`:                  `xsi:nil="true"`,
		`<line><sku>abc</sku><quantity>2</quantity></line>`:               `"abc"`,
		`<line><sku>ABC-1</sku><quantity>99999999999</quantity></line>`:   `99999999999`,
		`<payment><amount>1</amount></payment>`:                           `abstract`,
	} {
		envelope := `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">` +
			`<e:Body><Order xmlns="urn:example:shop"><customer>c</customer>` + content + `</Order></e:Body></e:Envelope>`
		got := outcome(operation, envelope)
		check.Contains(t, got, want)
		check.Equal(t, got, outcome(shop.Shop11Binding.Operation("PlaceOrder"), envelope))
	}
}

func TestJSONIsThatOfGeneratedCode(t *testing.T) {
	order := &shop.Order{
		Customer: "c", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2, Gift: new(false)}},
		Payment: &shop.Card{Holder: "h"}, Note: xsd.Nil[string](),
	}
	text := check.Must(json.Marshal(order))
	document, err := check.Must(load(t, shopWSDL).Element("Order")).DecodeJSON(text)
	check.OK(t, err)
	check.Equal(t, string(check.Must(document.EncodeJSON())), string(text))
	check.Equal(t, string(check.Must(document.Encode())), string(check.Must(xsd.Wrap(shop.OrderElement, order).Encode())))
}

func TestEveryKindOfFieldSurvives(t *testing.T) {
	text := strings.Join(strings.Fields(string(check.Must(os.ReadFile("testdata/kinds.xml")))), " ")
	document, err := load(t, "testdata/kinds.xsd").Schema.Decode([]byte(strings.ReplaceAll(text, "> <", "><")), xsd.Strict)
	check.OK(t, err)
	check.OK(t, document.Validate())
	_, want, _ := strings.Cut(strings.ReplaceAll(text, "> <", "><"), ">")
	check.Contains(t, string(check.Must(document.Encode())), want)
}

func TestFindsByName(t *testing.T) {
	contract := load(t, shopWSDL)
	binding, _, err := contract.Operation("", "Divide")
	check.OK(t, err)
	check.Equal(t, binding.Name.Local, "Calculator11")
	check.Equal(t, contract.Access[binding].Addresses, []string{"https://shop.example/calculator"})
	_, _, err = contract.Operation("Shop12", "Divide")
	check.Fails(t, err, `the binding Shop12 has no operation "Divide"`)
	check.Equal(t, check.Must(contract.Element("{urn:example:shop}Order")).Name, shop.OrderElement.Name)
	_, err = contract.Element("Ordre")
	check.Fails(t, err, "did you mean Order?")
}
