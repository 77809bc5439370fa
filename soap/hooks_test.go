package soap_test

import (
	"bytes"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func keepingReceived(xml *string) soap.Option {
	return soap.WithReceiveHook(func(_ context.Context, e *soap.Envelope) error {
		*xml = string(e.XML)
		return nil
	})
}

// appending adds a mark to the name of the customer.
func appending(mark string) soap.Hook {
	return func(_ context.Context, e *soap.Envelope) error {
		end := bytes.LastIndex(e.XML[:bytes.LastIndex(e.XML, []byte("customer>"))], []byte("</"))
		e.XML = fmt.Appendf(nil, "%s%s%s", e.XML[:end], mark, e.XML[end:])
		return nil
	}
}

func TestHooksRunInOrderOnBothSides(t *testing.T) {
	url := shopAt(t, soap.WithReceiveHook(appending("3")), soap.WithSendHook(appending("4")))
	receipt, err := place(t, url, soap.WithReceiveHook(appending("5")), soap.WithSendHook(appending("1")), soap.WithSendHook(appending("2")))
	check.OK(t, err)
	check.Equal(t, receipt.Customer, "c12345")
}

func TestHookCanKeepTheBytes(t *testing.T) {
	var kept [][]byte
	keep := func(_ context.Context, e *soap.Envelope) error {
		kept = append(kept, e.XML)
		return nil
	}
	handler := shop.NewShopHandler(shop.Store{}, soap.WithReceiveHook(keep), soap.WithSendHook(keep))
	reply := post(handler, xml11, envelope11(orderXML)).Body.String()
	post(handler, xml11, envelope11(tooManyXML))
	check.Equal(t, []string{string(kept[0]), string(kept[1])}, []string{envelope11(orderXML), reply})
}

func TestHookThatFails(t *testing.T) {
	broken := errors.New("classified")
	failing := func(context.Context, *soap.Envelope) error { return broken }
	panicking := func(context.Context, *soap.Envelope) error { panic(broken) }
	for _, with := range []func(soap.Hook) soap.Option{soap.WithSendHook, soap.WithReceiveHook} {
		_, err := place(t, shopAt(t), with(failing))
		check.Equal(t, errors.Is(err, broken), true)
		for _, hook := range []soap.Hook{failing, panicking} {
			var log logBuffer
			response := post(shop.NewShopHandler(shop.Store{}, with(hook), soap.WithErrorLog(log.logger())), xml11, envelope11(orderXML))
			check.Equal(t, response.Code, 500)
			check.Contains(t, response.Body.String(), "internal error")
			check.Contains(t, log.String(), "classified")
		}
	}
}

const seal = "<!--sealed-->"

// sealing stands for a signature with a comment at the end. The header Trace is never covered.
var sealing = soap.WithGuard(soap.Guard{
	Seal: func(_ context.Context, e *soap.Envelope, _ *soap.Layout) error {
		e.XML = append(e.XML, seal...)
		return nil
	},
	Open: func(ctx context.Context, in *soap.Arrival) (context.Context, error) {
		if !bytes.HasSuffix(in.XML, []byte(seal)) {
			return nil, fmt.Errorf("classified: %w", soap.ErrUnsigned)
		}
		in.Signer, in.Withheld = &x509.Certificate{Version: 7}, []xsd.QName{shop.TraceElement.Name}
		return ctx, in.Spend(len(in.XML))
	},
	Refusal: soap.SenderFault("no entry"),
})

func TestGuardStandsOutsideTheHooks(t *testing.T) {
	url := shopAt(t, sealing, soap.WithSendHook(appending("2")))
	var response soap.Response
	receipt, err := place(t, url, sealing, soap.WithSendHook(appending("1")), soap.ReadResponse(&response))
	check.OK(t, err)
	check.Equal(t, receipt.Customer, "c12")
	check.Equal(t, response.Signer.Version, 7)

	_, err = place(t, url, sealing, soap.WithHeader(shop.SessionElement, &shop.Session{}), soap.ReadHeader(shop.TraceElement, new(shop.Trace)))
	check.Fails(t, err, "Trace came unsigned")
	_, err = place(t, url, sealing, soap.WithLimits(soap.Limits{Memory: 100}))
	check.Equal(t, errors.Is(err, soap.ErrLimit), true)
}

func TestGuardedHandlerTellsAStrangerNothing(t *testing.T) {
	var log logBuffer
	handler := shop.NewShopHandler(shop.Store{}, sealing, soap.WithMode(xsd.Lenient), soap.WithErrorLog(log.logger()))
	refused := post(handler, xml11, envelope11(orderXML)).Body.String()
	check.Contains(t, refused, "no entry")
	check.Lacks(t, refused, "classified", seal)
	check.Contains(t, log.String(), "SOAP request refused", "classified")
	check.Contains(t, post(handler, xml11, envelope11(tooManyXML)+seal).Body.String(), "out of stock", seal)
	check.Equal(t, post(handler, xml11, envelope11(strings.Replace(orderXML, ">c<", ">&<", 1))+seal).Code, 400)
}

func TestFaultThatStandsInSaysNothingOfWhatWasDecrypted(t *testing.T) {
	refusal := soap.SenderFault("no entry")
	decrypting := func(standIn *soap.Fault) soap.Option {
		return soap.WithGuard(soap.Guard{Refusal: refusal, Open: func(ctx context.Context, in *soap.Arrival) (context.Context, error) {
			in.Refusal = standIn
			return ctx, nil
		}})
	}
	var log logBuffer
	handler := shop.NewShopHandler(shop.Store{}, decrypting(soap.SenderFault("withheld")), soap.WithErrorLog(log.logger()))
	reply := post(handler, xml12, envelope(ns.Envelope12, `<classified e:mustUnderstand="1"/>`, orderXML)).Body.String()
	check.Contains(t, reply, "withheld")
	check.Lacks(t, reply, "classified")

	attaching := soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			soap.AddResponseAttachment(ctx, soap.NewAttachment("", []byte("receipt")))
			return next(ctx, request)
		}
	})
	handler = shop.NewShopHandler(shop.Store{}, decrypting(refusal), attaching, soap.WithErrorLog(log.logger()))
	invalid := strings.Replace(orderXML, "</Order>", "<line><sku>?</sku><quantity>1</quantity></line></Order>", 1)
	check.Equal(t, post(handler, xml11, envelope11(invalid)).Body.String(), post(handler, xml11, "<a").Body.String())
}

func TestGuardedClientTakesOnlyAFaultUnsigned(t *testing.T) {
	client := shop.NewShopClient(shopAt(t), sealing)
	_, err := client.PlaceOrder(t.Context(), &shop.Order{})
	check.Equal(t, errors.Is(err, soap.ErrUnsigned), true)
	check.OK(t, client.Notify(t.Context(), new("event")))
	check.Equal(t, errors.Is(shop.NewShopClient(start(t, answering(200, "")), sealing).Ping(t.Context()), soap.ErrUnsigned), true)

	var response soap.Response
	_, err = client.PlaceOrder(t.Context(), &shop.Order{Line: []shop.Line{{Sku: "ABC-1", Quantity: 99}}},
		soap.WithHeader(shop.SessionElement, &shop.Session{}), soap.ReadResponse(&response))
	check.Equal(t, check.As[*soap.Fault](t, err).Unsigned, true)
	check.Fails(t, err, "unsigned SOAP fault")
	check.Equal(t, len(response.Headers), 0)

	_, err = place(t, start(t, answering(503, "<html>busy</html>")), sealing)
	check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode, 503)
}

func TestAttributesOfTheEnvelopeSurvive(t *testing.T) {
	for operation, body := range map[string]string{
		"PlaceOrder": orderXML,
		"Redirect":   `<Address xmlns="urn:example:shop"/><OrderId xmlns="urn:example:shop">1</OrderId>`,
	} {
		data := []byte(`<e:Envelope xmlns:e="` + ns.Envelope11 + `" xmlns:u="urn:u" xml:lang="de"><e:Header u:Id="h"/>` +
			`<e:Body xmlns:q="urn:q" u:Id="b" u:kind="q:name">` + body + "</e:Body></e:Envelope>")
		for range 2 {
			data = check.Must(check.Must(shop.Shop11Binding.Operation(operation).DecodeRequest(data, xsd.Strict)).Encode())
			check.Contains(t, string(data), ` xml:lang="de"`, `<soap:Header ns1:Id="h"/>`, `<soap:Body ns1:Id="b" ns1:kind="q:name">`, `xmlns:ns1="urn:u"`, `xmlns:q="urn:q"`)
		}
	}
}
