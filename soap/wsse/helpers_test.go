package wsse_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// receiver is a handler that requires signatures, with its log.
type receiver struct {
	http.Handler
	log strings.Builder
}

func newReceiver(options ...soap.HandlerOption) *receiver {
	r := new(receiver)
	logger := slog.New(slog.NewTextHandler(&r.log, nil))
	r.Handler = shop.NewShopHandler(shop.Store{}, soap.WithErrorLog(logger), wsse.RequireSignature(pki.Roots()), soap.HandlerOptions(options))
	return r
}

func (r *receiver) post(envelope, action string) string {
	request, w := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(envelope)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "text/xml")
	request.Header.Set("SOAPAction", action)
	r.log.Reset()
	r.ServeHTTP(w, request)
	return w.Body.String()
}

func (r *receiver) accepts(t *testing.T, envelope string) string {
	t.Helper()
	reply := r.post(envelope, "")
	if !strings.Contains(reply, "Receipt") {
		t.Fatalf("refused: %s\n%s", reply, &r.log)
	}
	return reply
}

// refuses wants the cause in the log, and the same reply as to a message with no signature.
func (r *receiver) refuses(t *testing.T, envelope, cause string) {
	t.Helper()
	refusal := r.post(request(), "")
	check.Contains(t, refusal, ":InvalidSecurity<")
	check.Equal(t, r.post(envelope, ""), refusal)
	check.Contains(t, r.log.String(), cause)
}

// RoundTrip lets a client reach the receiver without a socket.
func (r *receiver) RoundTrip(request *http.Request) (*http.Response, error) {
	received, w := request.Clone(context.Background()), httptest.NewRecorder()
	received.Header = http.Header{}
	for key, values := range request.Header {
		received.Header.Set(key, values[0])
	}
	r.ServeHTTP(w, received)
	return w.Result(), nil
}

func (r *receiver) client(options ...soap.ClientOption) shop.ShopClient {
	return shop.NewShopClient("http://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: r}), soap.ClientOptions(options))
}

// validRequest gives what a client would send for an order that the store accepts.
func validRequest(options ...soap.CallOption) string {
	var c capture
	_, _ = shop.NewShopClient("http://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: &c})).PlaceOrder(context.Background(), newOrder(1), options...)
	return c.body
}

const (
	oasis     = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
	order     = `<s:Order><s:customer>payer</s:customer><s:line><s:sku>ABC-1</s:sku><s:quantity>10</s:quantity></s:line></s:Order>`
	body      = `<e:Body wsu:Id="body">` + order + `</e:Body>`
	session   = `<s:Session wsu:Id="session"><s:id>signed</s:id></s:Session>`
	endHeader = "</e:Header>"
)

// handWritten gives an envelope that is ready for [signed].
func handWritten(headers string) string {
	now := time.Now().UTC()
	return fmt.Sprintf(`<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:s="urn:example:shop"`+
		` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:wsa="http://www.w3.org/2005/08/addressing"`+
		` xmlns:wsse="%[1]swssecurity-secext-1.0.xsd" xmlns:wsu="%[1]swssecurity-utility-1.0.xsd"><e:Header><wsse:Security>`+
		`<wsu:Timestamp wsu:Id="time"><wsu:Created>%s</wsu:Created><wsu:Expires>%s</wsu:Expires></wsu:Timestamp>`+
		`<wsse:BinarySecurityToken wsu:Id="key" ValueType="%[1]sx509-token-profile-1.0#X509v3">%[4]s</wsse:BinarySecurityToken>`+
		`</wsse:Security>%s</e:Header>%s</e:Envelope>`,
		oasis, now.Format(time.RFC3339Nano), now.Add(time.Minute).Format(time.RFC3339Nano),
		base64.StdEncoding.EncodeToString(pki.Client().Leaf.Raw), headers, body)
}

// signed signs just the elements with the given IDs, as WithSignature would not.
func signed(envelope string, ids ...string) string {
	document := check.Must(dsig.Parse([]byte(envelope), dsig.Limits{}, func(c dsig.Candidate) bool { return c.Name.Local == "Security" }))
	signature := check.Must(document.Sign(check.Must(dsig.NewKey(pki.Client(), 0)), dsig.Request{
		IDs: ids, Form: dsig.Form{Exclusive: true}, Parent: document.Kept[0],
		KeyInfo: `<wsse:SecurityTokenReference><wsse:Reference URI="#key"/></wsse:SecurityTokenReference>`,
	}))
	return string(dsig.Apply(document.Data, document.Kept[0].Append(signature)))
}

// changed replaces the first of each old text with the new one after it.
func changed(text string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			panic("the message has no " + pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}

// elementIn gives the first element with a name, as it is written.
func elementIn(text, name string) string {
	return regexp.MustCompile(`(?s)<` + name + `[ >].*?</` + name + `>`).FindString(text)
}

func textIn(text, name string) string {
	return regexp.MustCompile(`<` + name + `\b[^>]*>([^<]*)`).FindStringSubmatch(text)[1]
}
