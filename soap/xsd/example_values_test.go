package xsd_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"log"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func Example_encodingJSON() {
	card := &shop.Card{Payment: shop.Payment{Amount: xsd.NewDecimal(1990, 2)}, Holder: "Ada"}
	text, err := json.Marshal(shop.Order{Customer: "c-7", Payment: card})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))

	var order shop.Order
	err = json.Unmarshal(text, &order)
	fmt.Printf("%T %v\n", order.Payment, err)
	// Output:
	// {"Customer":"c-7","Payment":{"$type":"Card","Amount":19.90,"Holder":"Ada"}}
	// *shop.Card <nil>
}

func Example_embedding() {
	type Row struct {
		shop.Order
		Batch                      int
		MarshalJSON, UnmarshalJSON struct{} `json:"-" xml:"-"`
	}
	text, err := json.Marshal(Row{Order: shop.Order{Customer: "c-7"}, Batch: 3})
	fmt.Println(string(text), err)
	// Output: {"Customer":"c-7","Batch":3} <nil>
}

func Example_encodingXML() {
	type Batch struct {
		Name     string         `xml:"name,attr"`
		Sessions []shop.Session `xml:"Session"`
	}
	text, err := xml.Marshal(Batch{Name: "night", Sessions: []shop.Session{{ID: "s-1"}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))

	var batch Batch
	err = xml.Unmarshal(text, &batch)
	fmt.Println(batch.Sessions[0].ID, err)
	// Output:
	// <Batch name="night"><Session xmlns="urn:example:shop"><id>s-1</id></Session></Batch>
	// s-1 <nil>
}

func ExampleClone() {
	order := &shop.Order{Line: []shop.Line{{Sku: "ABC-1", Quantity: 1}}}
	again := xsd.Clone(order)
	again.Line[0].Quantity = 5
	fmt.Println(order.Line[0].Quantity, again.Line[0].Quantity)
	// Output: 1 5
}

func ExampleFind() {
	const space = "urn:example:crm"
	order := shop.Order{Any: []xsd.Any{
		xsd.NewAny(space, "Region", "North"),
		xsd.NewAny(space, "Owner", "", xsd.NewAny(space, "Name", "Ada")),
	}}
	fmt.Println(xsd.Find(order.Any, "Owner/Name").GetText())
	fmt.Println(xsd.Find(order.Any, "Owner/Phone") == nil)
	// Output:
	// Ada
	// true
}

func ExampleSchema_Typed() {
	element := xsd.ElementOf[shop.Line](shop.Schema(), xsd.QName{Space: "urn:example:crm", Local: "sample"})
	raw, err := xsd.Wrap(element, &shop.Line{Sku: "ABC-1"}).Any() // it has xsi:type="s:Line"
	if err != nil {
		log.Fatal(err)
	}

	document, err := shop.Schema().Typed(raw)
	if err != nil {
		log.Fatal(err)
	}
	switch value := document.Value().(type) {
	case *shop.Line:
		fmt.Println("a line of", value.Sku)
	case *string:
		fmt.Println("the text", *value)
	}
	// Output: a line of ABC-1
}
