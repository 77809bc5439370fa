package soap_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const mebibyte = 1 << 20

func fault12(content string) string {
	return envelope(ns.Envelope12, "", "<e:Fault>"+content+"</e:Fault>")
}

func TestEveryPartOfAnEnvelopeCountsAgainstMemory(t *testing.T) {
	const count, memory = 100_000, 2 * mebibyte
	for name, reply := range map[string]string{
		"headers":          envelope(ns.Envelope12, strings.Repeat("<a/>", count), receiptXML),
		"declared headers": envelope(ns.Envelope12, strings.Repeat(`<Trace xmlns="urn:example:shop"><hop/></Trace>`, count/4), receiptXML),
		"details":          fault12("<e:Detail>" + strings.Repeat("<a/>", count) + "</e:Detail>"),
		"inside a detail":  fault12(`<e:Detail><OutOfStock xmlns="urn:example:shop"><available>x</available>` + strings.Repeat("<a/>", count) + "</OutOfStock></e:Detail>"),
		"subcodes":         fault12("<e:Code>" + strings.Repeat("<e:Value>a</e:Value>", count/2) + "</e:Code>"),
		"reasons":          fault12("<e:Reason>" + strings.Repeat("<a/>", count) + "</e:Reason>"),
	} {
		t.Run(name, func(t *testing.T) {
			url := start(t, answering(200, reply))
			cost.AtMost(t, 8*memory, func() {
				_, err := place(t, url, soap.WithBinding(shop.Shop12Binding), soap.WithLimits(soap.Limits{Memory: memory}))
				check.Equal(t, errors.Is(err, soap.ErrLimit), true)
				check.Fails(t, err, "Limits.Memory")
			})
		})
	}
}

func TestFloodOfHeadersIsRefusedBeforeTheInterceptors(t *testing.T) {
	request := gzipped(envelope(ns.Envelope11, strings.Repeat("<a/>", mebibyte/4), orderXML))
	handler := shop.NewShopHandler(shop.Store{}, soap.WithLimits(soap.Limits{Memory: 4 * mebibyte}))
	cost.AtMost(t, 16*mebibyte, func() {
		response := post(handler, xml11, request, "Content-Encoding", "gzip")
		check.Equal(t, response.Code, 400)
		check.Contains(t, response.Body.String(), "Limits.Memory")
	})
}

func TestFaultWithManySubcodesPrintsAFew(t *testing.T) {
	reply := fault12("<e:Code><e:Value>e:Sender</e:Value>" + strings.Repeat("<e:Subcode><e:Value>s</e:Value></e:Subcode>", 17_000) + "</e:Code>")
	_, err := place(t, start(t, answering(400, reply)), soap.WithBinding(shop.Shop12Binding))
	fault := check.As[*soap.Fault](t, err)
	check.Equal(t, len(fault.Subcodes), 17_000)
	check.Equal(t, fault.Error(), "SOAP fault Sender/s/s/s/s/s/s/s/s/...: ")
}

func TestRequestsThatOnceCostTheirSquare(t *testing.T) {
	long := strings.Repeat("n", 100_000)
	includes := `<h xmlns:x="` + ns.XOP + `">` + long + strings.Repeat(`<x:Include href="cid:p"/>`, 4000) + "</h>"
	longSpace := ` xmlns:p="urn:` + long[:2000] + `"`
	for name, c := range map[string]struct{ contentType, body string }{
		"includes after long text": {swaType, mime(envelope(ns.Envelope11, includes, orderXML), "Content-ID: <p>\r\n\r\nx")},
		"problems in a long name":  {xml11, envelope(ns.Envelope11, "<"+long+">"+strings.Repeat("<a>&#1;</a>", 5000)+"</"+long+">", orderXML)},
		"reference parameters":     {xml11, envelope(ns.Envelope11, replyTo(anonymousAddress, "<a:ReferenceParameters"+longSpace+">"+strings.Repeat("<p:a/>", 10_000)+"</a:ReferenceParameters>"), orderXML)},
		"names for the wire log":   {xml11, envelope(ns.Envelope11, "<h>"+strings.Repeat("<a/>", 16_000)+"</h>", orderXML)},
		"MIME header":              {swaType, mime(envelope11(orderXML), strings.Repeat("a:\r\n", 50_000)+"\r\n")},
		"folded MIME header":       {swaType, mime(envelope11(orderXML), "a: b\r\n"+strings.Repeat(" c\r\n", 50_000)+"\r\n")},
	} {
		t.Run(name, func(t *testing.T) {
			var log logBuffer
			handler := shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient), soap.WithWireLog(log.logger()))
			cost.AtMost(t, 24*mebibyte, func() { post(handler, c.contentType, c.body) })
		})
	}
}

func TestAFaultDoesNotLookAheadAtEachChild(t *testing.T) {
	reply := envelope11("<e:Fault" + numbered(` xmlns:a%d="u"`, 1000) + ">" + strings.Repeat("<Code><a/></Code>", 5000) + "</e:Fault>")
	url := start(t, answering(500, reply))
	cost.AtMost(t, 16*mebibyte, func() {
		_, err := place(t, url)
		check.Fails(t, err, "SOAP fault")
	})
}

// busyShop holds each order for the customer "slow" until it is let go.
type busyShop struct {
	http.Handler
	letGo chan struct{}
}

func newBusyShop(inFlight int) busyShop {
	letGo := make(chan struct{})
	server := ordering{place: func(ctx context.Context, order *shop.Order) (*shop.Receipt, error) {
		if order.Customer == "slow" {
			<-letGo
		}
		return shop.Store{}.PlaceOrder(ctx, order)
	}}
	return busyShop{shop.NewShopHandler(server, soap.WithLimits(soap.Limits{InFlight: inFlight})), letGo}
}

func paddedOrder(customer string, size int) string {
	return envelope11(strings.Replace(orderXML, ">c<", ">"+customer+"<", 1) + strings.Repeat(" ", size))
}

func TestFullHandlerAnswers503AndStillServesSmallRequests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		busy, large := newBusyShop(mebibyte), paddedOrder("c", 400<<10)
		for range 2 {
			go post(busy, xml11, paddedOrder("slow", 400<<10))
		}
		synctest.Wait()
		for _, refused := range []*httptest.ResponseRecorder{post(busy, xml11, large), post(busy, xml11, gzipped(large), "Content-Encoding", "gzip")} {
			check.Equal(t, refused.Code, 503)
			check.Equal(t, refused.Header().Get("Retry-After"), "1")
		}
		manyValues := envelope(ns.Envelope11, strings.Repeat("<a/>", 1000), orderXML)
		check.Equal(t, post(busy, xml11, manyValues).Code, 503)
		check.Equal(t, post(busy, xml11, envelope11(orderXML)).Code, 200)

		waited := make(chan int)
		go func() { waited <- post(busy, xml11, large).Code }()
		synctest.Wait()
		close(busy.letGo)
		check.Equal(t, <-waited, 200)
		check.Equal(t, post(busy, xml11, manyValues).Code, 200)
	})
}

func TestRequestThatCanNeverFitIsNotAskedToRetry(t *testing.T) {
	response := post(newBusyShop(mebibyte), xml11, paddedOrder("c", mebibyte))
	check.Equal(t, response.Code, 413)
	check.Contains(t, response.Body.String(), "Limits.InFlight")
}

func TestStalledSenderHoldsOnlyWhatItHasSent(t *testing.T) {
	bomb := gzipped(paddedOrder("c", 8*mebibyte))
	synctest.Test(t, func(t *testing.T) {
		handler := newBusyShop(16 * mebibyte)
		stall := func(sent, encoding string) {
			rest, _ := io.Pipe()
			t.Cleanup(func() { rest.Close() })
			request := httptest.NewRequest(http.MethodPost, "/", io.MultiReader(strings.NewReader(sent), rest))
			request.ContentLength, request.Header = 12*mebibyte, http.Header{"Content-Type": {xml11}, "Content-Encoding": {encoding}}
			go handler.ServeHTTP(httptest.NewRecorder(), request)
		}
		for range 3 {
			stall(bomb[:len(bomb)-8], "gzip")
			stall(strings.Repeat(" ", 2*mebibyte), "")
		}
		synctest.Wait()
		check.Equal(t, post(handler, xml11, paddedOrder("c", 3*mebibyte)).Code, 200)
	})
}

func TestALongReferenceIsUnescapedOnce(t *testing.T) {
	attachments, reference := make(soap.Attachments, 1000), "cid:"+strings.Repeat("%41", 100_000)
	for i := range attachments {
		attachments[i].ID = "other"
	}
	cost.AtMost(t, mebibyte, func() { check.Equal(t, attachments.Find(reference) == nil, true) })
}
