package xsd_test

import (
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/examples/invoice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func ExampleText() {
	euros := xsd.WithAttr("Currency", "EUR")
	price := xsd.Text[invoice.Amount](xsd.NewDecimal(1990, 2), euros)
	fmt.Println(price.Value, price.Currency)
	// Output: 19.90 EUR
}

// These have the shapes that the generator gives to types which extend one another.
type (
	CoreIdentifier struct {
		Value    string
		SchemeID *string
		Version  *int64
	}
	BaseIdentifier struct{ CoreIdentifier }
	DeepIdentifier struct {
		BaseIdentifier
		Checked bool
	}
	Value      struct{ Text []byte }
	NamedValue struct{ Value }
)

func TestTextReachesThroughEmbeddedBases(t *testing.T) {
	scheme := xsd.WithAttr("SchemeID", "0088")
	id := xsd.Text[DeepIdentifier]("INV-1", scheme, xsd.WithAttr("Version", 2), xsd.WithAttr("Checked", true))
	check.Equal(t, id, DeepIdentifier{BaseIdentifier{CoreIdentifier{"INV-1", new("0088"), new(int64(2))}}, true})

	*xsd.Text[BaseIdentifier]("INV-2", scheme).SchemeID = "other"
	check.Equal(t, *id.SchemeID, "0088")
	check.Equal(t, xsd.Text[DeepIdentifier]("", xsd.WithAttr("SchemeID", (*string)(nil))), DeepIdentifier{})
	check.Equal(t, xsd.Text[NamedValue]([]byte{1}).Text, []byte{1})
}

func TestTextDoesNotGoIntoAnAttributeNamedValue(t *testing.T) {
	type Mixed struct{ Text, Value string }
	type Derived struct{ Mixed }
	type Simple struct{ Value, Text string }
	check.Equal(t, xsd.Text[Derived]("text", xsd.WithAttr("Value", "attribute")), Derived{Mixed{"text", "attribute"}})
	check.Equal(t, xsd.Text[Simple]("text", xsd.WithAttr("Text", "attribute")), Simple{"text", "attribute"})
}

func TestTextNamesTheMistakeInACall(t *testing.T) {
	for want, call := range map[string]func(){
		"xsd.Text[invoice.Amount]: the field Value takes xsd.Decimal, not string": func() { xsd.Text[invoice.Amount]("1.50") },
		"the field Value takes string, not int":                                   func() { xsd.Text[DeepIdentifier](65) },
		"the field Value takes string, not invoice.Currency":                      func() { xsd.Text[DeepIdentifier](invoice.CurrencyEUR) },
		`no field "schemeID", only [Value SchemeID Version Checked]`:              func() { xsd.Text[DeepIdentifier]("", xsd.WithAttr("schemeID", "")) },
		`no field for text, only [Item Price]`:                                    func() { xsd.Text[invoice.Line]("") },
		"no field for text, only [Value]":                                         func() { xsd.Text[struct{ Value *string }]("") },
		"the type is a ptr, want a struct":                                        func() { xsd.Text[*DeepIdentifier]("") },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				err, _ := recover().(error)
				check.Fails(t, err, want)
			}()
			call()
		})
	}
}
