package soap_test

import (
	"context"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

const (
	anonymousAddress = ns.Addressing + "/anonymous"
	noAddress        = ns.Addressing + "/none"
)

var (
	orderAction = addressingHeader("Action", "urn:example:shop:PlaceOrder")
	tooManyXML  = strings.Replace(orderXML, "</Order>", "<line><sku>ABC-1</sku><quantity>99</quantity></line></Order>", 1)
)

func addressingHeader(name, content string) string {
	return "<a:" + name + ` xmlns:a="` + ns.Addressing + `">` + content + "</a:" + name + ">"
}

func replyTo(address, more string) string {
	return addressingHeader("ReplyTo", "<a:Address>"+address+"</a:Address>"+more)
}

func faultTo(address, more string) string {
	return strings.ReplaceAll(replyTo(address, more), "ReplyTo", "FaultTo")
}

func parameter(xml string) string {
	return `<a:ReferenceParameters xmlns:x="urn:x">` + xml + "</a:ReferenceParameters>"
}

func TestHandlerFollowsAddressing(t *testing.T) {
	const addressingFault = ">" + ns.Addressing + "/fault<"
	both := orderAction + replyTo(anonymousAddress, parameter("<x:Key>reply</x:Key>")) + faultTo(anonymousAddress, parameter("<x:Key>fault</x:Key>"))
	for name, c := range map[string]struct {
		headers, body string
		status        int
		want          []string
	}{
		"parameters of a reply":  {both, orderXML, 200, []string{`wsa:IsReferenceParameter="true">reply</x:Key></soap:Header>`}},
		"parameters of a fault":  {both, tooManyXML, 400, []string{`wsa:IsReferenceParameter="true">fault</x:Key></soap:Header>`}},
		"parameter as an action": {orderAction + replyTo(anonymousAddress, parameter("<a:Action/>")), orderXML, 400, []string{"InvalidEPR"}},
		"parameter as a trace":   {orderAction + replyTo(anonymousAddress, parameter(`<Trace xmlns="urn:example:shop"/>`)), orderXML, 400, []string{"InvalidEPR"}},
		"no reply wanted":        {orderAction + replyTo(noAddress, ""), orderXML, 202, nil},
		"nor its fault":          {orderAction + replyTo(noAddress, ""), tooManyXML, 202, nil},
		"only a fault wanted":    {orderAction + replyTo(noAddress, "") + faultTo(anonymousAddress, ""), tooManyXML, 400, []string{"out of stock"}},
		"only a reply wanted":    {orderAction + faultTo(noAddress, ""), orderXML, 200, []string{"Receipt"}},
		"two actions":            {orderAction + orderAction + replyTo(noAddress, ""), orderXML, 400, []string{"InvalidCardinality", ">wsa:Action</wsa:ProblemHeaderQName>", addressingFault}},
		"two IDs":                {orderAction + strings.Repeat(addressingHeader("MessageID", "urn:1"), 2), orderXML, 400, []string{"InvalidCardinality"}},
		"another action":         {addressingHeader("Action", "urn:example:shop:Ping"), orderXML, 400, []string{"ActionNotSupported", "ProblemAction", addressingFault}},
		"no address":             {orderAction + addressingHeader("ReplyTo", ""), orderXML, 400, []string{"MissingAddressInEPR"}},
		"undeclared fault":       {orderAction, strings.Replace(tooManyXML, "ABC", "?", 1), 400, []string{">" + ns.Addressing + "/soap/fault<"}},
	} {
		t.Run(name, func(t *testing.T) {
			response := post(shop.NewShopHandler(shop.Store{}), xml12, envelope(ns.Envelope12, c.headers, c.body))
			check.Equal(t, response.Code, c.status)
			check.Equal(t, response.Body.Len() == 0, c.want == nil)
			check.Contains(t, response.Body.String(), c.want...)
		})
	}
}

func TestActionMustAgreeWithThatOfHTTP(t *testing.T) {
	handler, request := shop.NewShopHandler(shop.Store{}), envelope(ns.Envelope11, orderAction, orderXML)
	check.Equal(t, post(handler, xml11, request, "SOAPAction", `""`).Code, 200)
	refused := post(handler, xml11, request, "SOAPAction", `"urn:example:shop:Ping"`).Body.String()
	check.Contains(t, refused, "<faultcode>wsa:InvalidAddressingHeader<", "<wsa:FaultDetail>", "differs from the action")
	check.Lacks(t, refused, "<detail")
}

func TestDeclaredFaultHasItsOwnAction(t *testing.T) {
	operation := *shop.ShopAddressedBinding.Operation("PlaceOrder")
	operation.FaultActions = []string{"urn:sold-out"}
	handler := soap.NewHandler([]*soap.Binding{{Version: soap.Version12, Operations: []*soap.Operation{&operation}}},
		map[string]soap.Method{"PlaceOrder": func(ctx context.Context, order bind.Ref) (bind.Ref, error) {
			return shop.Store{}.PlaceOrder(ctx, order.(*shop.Order))
		}})
	check.Contains(t, post(handler, xml12, envelope(ns.Envelope12, orderAction, tooManyXML)).Body.String(), "<wsa:Action>urn:sold-out<")
}
