package wsse_test

import (
	"bytes"
	"context"
	"crypto"
	"crypto/tls"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func newOrder(quantity int32) *shop.Order {
	return &shop.Order{Customer: "Zoë <&>\r\n", Line: []shop.Line{{Sku: "ABC-1", Quantity: quantity}}, Payment: &shop.Card{Holder: "h"}}
}

func bothWays() soap.ClientOption {
	return soap.ClientOptions{wsse.WithSignature(pki.Client()), wsse.RequireSignature(pki.Roots())}
}

func TestEveryKindOfOperation(t *testing.T) {
	for _, binding := range []*soap.Binding{shop.Shop11Binding, shop.Shop12Binding, shop.ShopAddressedBinding} {
		t.Run(binding.Name.Local, func(t *testing.T) {
			client, ctx := newReceiver(wsse.WithSignature(pki.Server())).client(bothWays(), soap.WithBinding(binding), soap.WithMode(xsd.Strict)), t.Context()
			var trace shop.Trace
			receipt, err := client.PlaceOrder(ctx, newOrder(2), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"}), soap.ReadHeader(shop.TraceElement, &trace))
			check.OK(t, err)
			check.Equal(t, receipt.Customer+trace.Hop, "Zoë <&>\r\ns")

			_, err = client.PlaceOrder(ctx, newOrder(11))
			check.Equal(t, check.As[*soap.Fault](t, err).Unsigned, false)
			detail, _ := soap.FaultDetail(err, shop.OutOfStockElement)
			check.Equal(t, detail, &shop.OutOfStock{Sku: "ABC-1", Available: shop.Stock})

			check.OK(t, client.Notify(ctx, new("event")))
			check.OK(t, client.Ping(ctx))
			check.Equal(t, *check.Must(client.Reopen(ctx, new(int64(1)))), shop.StatusOpen)
			_, err = client.Redirect(ctx, &shop.RedirectRequest{})
			check.OK(t, err)
		})
	}
}

func TestRepliesThatAClientRefuses(t *testing.T) {
	client := newReceiver().client(bothWays())
	_, err := client.PlaceOrder(t.Context(), newOrder(1))
	check.Equal(t, errors.Is(err, wsse.ErrRefused) && errors.Is(err, soap.ErrUnsigned), true)
	check.Equal(t, errors.Is(client.Ping(t.Context()), soap.ErrUnsigned), true)
	_, err = client.PlaceOrder(t.Context(), newOrder(11))
	check.Equal(t, check.As[*soap.Fault](t, err).Unsigned, true)

	// A fault whose signature is bad is no fault at all.
	_, err = newReceiver(wsse.WithSignature(pki.Issue(nil, "stranger", pki.ECDSAKey()))).client(bothWays()).PlaceOrder(t.Context(), newOrder(11))
	_, isFault := errors.AsType[*soap.Fault](err)
	check.Equal(t, errors.Is(err, wsse.ErrRefused) && !isFault, true)
}

func TestWaysToNameTheKey(t *testing.T) {
	curve := pki.Issue(nil, "curve", pki.ECDSAKey())
	r := newReceiver(wsse.RequireSignature(nil, wsse.Pin(pki.Server().Leaf, pki.Client().Leaf, curve.Leaf)))
	for name, mark := range map[wsse.KeyName]string{
		wsse.BinaryToken:   "<wsse:Reference ",
		wsse.IssuerSerial:  "<ds:X509IssuerName>",
		wsse.KeyIdentifier: "#X509SubjectKeyIdentifier",
		wsse.Thumbprint:    "#ThumbprintSHA1",
	} {
		for _, key := range []tls.Certificate{pki.Client(), curve} {
			message := signedBy(key, wsse.NameKeyBy(name), wsse.Hash(crypto.SHA512), wsse.InclusivePrefixes("soap", "#default"))
			check.Contains(t, message, mark, "sa-sha512", `PrefixList="soap #default`)
			check.Equal(t, strings.Contains(message, "BinarySecurityToken"), name == wsse.BinaryToken)
			r.accepts(t, message)
		}
	}
}

func TestIntermediatesAreSent(t *testing.T) {
	middle := pki.Issue(new(pki.Root()), "middle", pki.ECDSAKey(), pki.AsAuthority)
	key := pki.Issue(&middle, "leaf", pki.ECDSAKey())
	key.Certificate = append(key.Certificate, middle.Leaf.Raw, pki.Root().Leaf.Raw)
	message := signedBy(key)
	check.Equal(t, strings.Count(message, "<wsse:BinarySecurityToken"), 2)
	newReceiver().accepts(t, message)
}

func TestWhatIsSigned(t *testing.T) {
	// This header has the usual prefix for another namespace.
	extra := xsd.Any{Name: xsd.QName{Space: "urn:o", Local: "Extra"}, Namespaces: []xmlio.Namespace{{Prefix: "wsu", URI: "urn:o"}}}
	references := func(sign ...wsse.SignOption) int {
		return strings.Count(request(wsse.WithSignature(pki.Client(), sign...), soap.WithAddressing(), wsse.WithPasswordText("me", "secret"),
			soap.WithHeader(shop.SessionElement, &shop.Session{}), soap.WithHeaderBlocks(soap.Header{Element: extra.Document()})), "<ds:Reference ")
	}
	const usual = 7 // the timestamp, the body, Action, MessageID, ReplyTo, To and Session
	check.Equal(t, references(), usual)
	check.Equal(t, references(wsse.SkipHeaders(shop.SessionElement.Name)), usual-1)
	check.Equal(t, references(wsse.SignHeaders(extra.Name), wsse.SignTokens()), usual+3)

	var names []string
	client := newReceiver(seeing(&names)).client(wsse.WithSignature(pki.Client(), wsse.SignHeaders(extra.Name)))
	check.OK(t, client.Ping(t.Context(), soap.WithHeaderBlocks(soap.Header{Element: extra.Document()})))
	check.Equal(t, names, []string{"Extra", "Security"})
}

func TestWithAUsernameTokenInEitherOrder(t *testing.T) {
	login := wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") })
	sign, token, timestamp := wsse.WithSignature(pki.Client(), wsse.SignTokens()), wsse.WithPasswordDigest("me", "secret"), wsse.WithTimestamp(time.Minute)
	for _, options := range []soap.ClientOptions{{sign, token}, {timestamp, token, sign}} {
		check.OK(t, newReceiver(login).client(options).Ping(t.Context()))
		check.OK(t, newReceiver(login, wsse.RequireSignature(pki.Roots())).client(options).Ping(t.Context()))
		message := request(options)
		check.Equal(t, strings.Count(message, "<wsse:Security ")+strings.Count(message, "<wsu:Timestamp"), 2)
		newReceiver(login).refuses(t, changed(message, ">me<", ">admin<"), "UsernameToken on line 1 has changed")
	}
	check.Fails(t, newReceiver(login).client(sign).Ping(t.Context()), "needs a UsernameToken")
}

// busyOnce loses the first answer, after the receiver has seen the request.
type busyOnce struct {
	*receiver
	attempts int
}

func (b *busyOnce) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := b.receiver.RoundTrip(request)
	if b.attempts++; b.attempts == 1 {
		response.StatusCode, response.Body, response.ContentLength = http.StatusServiceUnavailable, http.NoBody, 0
	}
	return response, err
}

func TestARetryIsSignedAnew(t *testing.T) {
	busy := &busyOnce{receiver: newReceiver(wsse.WithSignature(pki.Server()))}
	client := busy.client(bothWays(), soap.WithHTTPClient(&http.Client{Transport: busy}), soap.WithRetry(soap.RetryPolicy{Attempts: 2, Delay: time.Nanosecond}))
	check.OK(t, client.Ping(t.Context()))
	check.Equal(t, busy.attempts, 2)
}

func TestHooksAndFormatsAreSigned(t *testing.T) {
	replacing := func(from, to string) soap.Hook {
		return func(_ context.Context, e *soap.Envelope) error {
			e.XML = bytes.ReplaceAll(e.XML, []byte(from), []byte(to))
			return nil
		}
	}
	client := newReceiver(wsse.WithSignature(pki.Server())).client(bothWays())
	receipt, err := client.PlaceOrder(t.Context(), newOrder(1), soap.WithSendHook(replacing("Zoë", "Ann")), soap.WithReceiveHook(replacing("Ann", "Eve")))
	check.OK(t, err)
	check.Contains(t, receipt.Customer, "Eve")

	for _, space := range []string{"http://schemas.xmlsoap.org/soap/envelope/", "urn:example:shop"} {
		_, err = client.PlaceOrder(t.Context(), newOrder(1), soap.WithFormat(xsd.Format{Indent: "  ", Prefixes: map[string]string{space: ""}}))
		check.OK(t, err)
	}
	check.OK(t, client.Ping(t.Context(), soap.WithSendHook(replacing("<soap:Body", "<soap:Header/><soap:Body"))))
}

// module is a key that shows nothing but crypto.Signer, as one in hardware does.
type module struct {
	crypto.Signer
	failure error
}

func (m module) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	if m.failure != nil {
		return nil, m.failure
	}
	return m.Signer.Sign(random, digest, options)
}

func TestAnyCryptoSigner(t *testing.T) {
	ping := func(failure error) error {
		key := tls.Certificate{Certificate: pki.Client().Certificate, PrivateKey: module{pki.Client().PrivateKey.(crypto.Signer), failure}}
		return newReceiver().client(wsse.WithSignature(key)).Ping(t.Context())
	}
	check.OK(t, ping(nil))
	check.Equal(t, errors.Is(ping(io.ErrClosedPipe), io.ErrClosedPipe), true)
	check.Fails(t, newReceiver().client(wsse.WithSignature(tls.Certificate{})).Ping(t.Context()), "signing the message", "is empty")
}
