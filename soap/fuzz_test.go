package soap_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// inProportionTo is what reading a message may allocate. The fixed part covers buffers, and types
// that are prepared on their first use.
func inProportionTo(size int) int { return mebibyte + 1000*size }

// FuzzEnvelope holds that cost follows size, and that whatever decodes strictly can be encoded,
// and then says the same.
func FuzzEnvelope(f *testing.F) {
	f.Add(envelope11(receiptXML))
	f.Add(envelope(ns.Envelope11, `<x:H xmlns:x="urn:x" e:mustUnderstand="1" x:a="x:b">t<i xmlns="urn:i"/>u</x:H><Session xmlns="urn:example:shop"><id/></Session>`,
		`<Order xmlns="urn:example:shop" xmlns:i="`+ns.Instance+`"><customer><![CDATA[c]]></customer><line gift="1"><sku>ABC-1</sku><quantity>1</quantity></line>`+
			`<payment i:type="Card"><amount>1.5</amount><holder/></payment><note i:nil="true"/><o xmlns="urn:o" i:type="e:T"/></Order>`))
	f.Add(envelope11(`<e:Fault><faultcode>e:Client</faultcode><faultstring xml:lang="en">s</faultstring><detail a="b">t<d/></detail></e:Fault>`))
	f.Add(envelope(ns.Envelope12, "", `<e:Fault><e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>s</e:Value></e:Subcode></e:Code><e:Reason><e:Text/></e:Reason></e:Fault>`))
	f.Add(envelope11(`<Address xmlns="urn:example:shop"/><OrderId xmlns="urn:example:shop">1</OrderId>`))
	f.Add(envelope(ns.Envelope11, strings.Repeat("<a/>", 2000), orderXML))
	f.Add(fault12("<e:Code>" + strings.Repeat("<e:Value>s</e:Value>", 2000) + "</e:Code>"))
	var decoders []func([]byte, xsd.Mode) (*soap.Message, error)
	for _, o := range []*soap.Operation{shop.Shop11Binding.Operation("PlaceOrder"), shop.Shop12Binding.Operation("PlaceOrder"), shop.Shop11Binding.Operation("Redirect")} {
		decoders = append(decoders, o.DecodeRequest, o.DecodeResponse)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, decode := range decoders {
			cost.AtMost(t, inProportionTo(len(text)), func() {
				if m, err := decode([]byte(text), xsd.Lenient); err == nil {
					_ = m.Validate()
					_, _ = m.Encode()
				}
			})
			m, err := decode([]byte(text), xsd.Strict)
			if err != nil {
				continue
			}
			encoded, err := m.Encode()
			check.OK(t, err)
			again, err := decode(encoded, xsd.Strict)
			if err != nil {
				t.Fatalf("%s: %v", encoded, err)
			}
			check.Equal(t, len(again.Headers), len(m.Headers))
			if m.Body != nil {
				check.Equal(t, again.Body.Value(), m.Body.Value())
			}
		}
	})
}

// FuzzMTOM holds that a handler answers any body without an error of its own, at a cost that follows its size.
func FuzzMTOM(f *testing.F) {
	f.Add(multipartType, multipartBody)
	f.Add(xml11, envelope11(orderXML))
	f.Add(xml12+`; action="urn:example:shop:Ship"`, envelope(ns.Envelope12, `<a:Action xmlns:a="`+ns.Addressing+`">a</a:Action>`, `<OrderId xmlns="urn:example:shop">1</OrderId>`))
	for _, flaw := range flaws {
		f.Add(flaw.contentType, flaw.apply(orderXML))
	}
	f.Fuzz(func(t *testing.T, contentType, body string) {
		// Compression may expand a body up to Size, and references up to Expansion.
		limits := soap.WithLimits(soap.Limits{Size: 2*len(body) + 1, Expansion: len(body) + 1})
		for _, mode := range []xsd.Mode{xsd.Strict, xsd.Lenient} {
			var errors, wire logBuffer
			handler := shop.NewShopHandler(shop.Store{}, limits, soap.WithMode(mode), soap.WithErrorLog(errors.logger()), soap.WithWireLog(wire.logger()))
			cost.AtMost(t, inProportionTo(len(contentType)+len(body)), func() { post(handler, contentType, body) })
			check.Equal(t, errors.String(), "")
		}
	})
}
