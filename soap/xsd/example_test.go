package xsd_test

import (
	"fmt"
	"log"
	"time"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Package shop stands for one that wsdlc has generated.
func ExampleSchema_Decode() {
	text := `<Order xmlns="urn:example:shop"><customer>c-7</customer><coupon>X</coupon></Order>`
	document, err := shop.Schema().Decode([]byte(text), xsd.Lenient)
	if err != nil {
		log.Fatal(err)
	}
	order, err := xsd.Unwrap(shop.OrderElement, document)
	fmt.Println(order.Customer, err)
	fmt.Println(document.Deviations[0])
	// Output:
	// c-7 <nil>
	// /coupon (line 1, column 57): the element {urn:example:shop}coupon is not in the schema
}

func ExampleWrap() {
	text, err := xsd.Wrap(shop.SessionElement, &shop.Session{ID: "s-1"}).Encode()
	fmt.Println(string(text), err)
	// Output: <?xml version="1.0" encoding="utf-8"?><s:Session xmlns:s="urn:example:shop"><s:id>s-1</s:id></s:Session> <nil>
}

func ExampleNillable() {
	for _, order := range []shop.Order{{}, {Note: xsd.Nil[string]()}, {Note: xsd.Some("fragile")}} {
		note, ok := order.Note.Get()
		fmt.Printf("%q %t %t\n", note, ok, order.Note.Nil)
	}
	// Output:
	// "" false false
	// "" false true
	// "fragile" true false
}

func ExampleDateTime() {
	opening, _ := xsd.ParseDateTime("2026-01-15T09:00:00")
	fmt.Println(opening.HasZone(), opening.TimeIn(time.FixedZone("CET", 3600)))
	// Output: false 2026-01-15 09:00:00 +0100 CET
}
