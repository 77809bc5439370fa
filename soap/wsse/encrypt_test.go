package wsse_test

import (
	"context"
	"crypto"
	"crypto/tls"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// newHandler returns a receiver that demands only what its options say.
func newHandler(server shop.ShopServer, options ...soap.HandlerOption) *receiver {
	r := new(receiver)
	r.Handler = shop.NewShopHandler(server, soap.WithErrorLog(slog.New(slog.NewTextHandler(&r.log, nil))), soap.HandlerOptions(options))
	return r
}

// wiretap keeps all that passes in both directions.
type wiretap struct {
	http.RoundTripper
	requests, replies []string
}

func (w *wiretap) RoundTrip(request *http.Request) (*http.Response, error) {
	sent := string(check.Must(io.ReadAll(request.Body)))
	request.Body = io.NopCloser(strings.NewReader(sent))
	response, err := w.RoundTripper.RoundTrip(request)
	received := string(check.Must(io.ReadAll(response.Body)))
	response.Body = io.NopCloser(strings.NewReader(received))
	w.requests, w.replies = append(w.requests, sent), append(w.replies, received)
	return response, err
}

func (w *wiretap) option() soap.ClientOption { return soap.WithHTTPClient(&http.Client{Transport: w}) }
func (w *wiretap) all() string               { return strings.Join(w.requests, "") + strings.Join(w.replies, "") }

func forServer(options ...wsse.EncryptOption) soap.Option {
	return wsse.WithEncryption(pki.Server().Leaf, options...)
}

var acceptsSecret = func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") }

func TestEncryptionBothWays(t *testing.T) {
	parts := []wsse.Part{wsse.Body, wsse.Header(shop.SessionElement.Name), wsse.Header(shop.TraceElement.Name), wsse.UsernameToken, wsse.Signature}
	weak := wsse.AllowWeakEncryption(wsse.AES192CBC, wsse.RSA15)
	for name, option := range map[string]wsse.EncryptOption{
		"default": nil, "first": wsse.EncryptBeforeSigning(), "derived": wsse.DeriveKeys(), "token": wsse.NameRecipientBy(wsse.BinaryToken),
		"SHA-256": wsse.EncryptWith(wsse.RSAOAEPSHA256, wsse.AES128GCM), "weak": wsse.EncryptWith(wsse.AES192CBC, wsse.RSA15),
	} {
		for _, binding := range []*soap.Binding{shop.Shop11Binding, shop.ShopAddressedBinding} {
			t.Run(name+" "+binding.Name.Local, func(t *testing.T) {
				r := newReceiver(wsse.RequireEncryption(pki.Server(), wsse.EncryptedParts(parts...), weak), wsse.RequireUsernameToken(acceptsSecret),
					wsse.WithEncryptionForSigner(wsse.EncryptOnly(parts...), option), wsse.WithSignature(pki.Server()), wsse.WithConfirmation())
				tap := &wiretap{RoundTripper: r}
				client := r.client(tap.option(), soap.WithBinding(binding), forServer(wsse.EncryptOnly(parts...), option), bothWays(),
					wsse.RequireEncryption(pki.Client(), wsse.EncryptedParts(parts...), weak), wsse.WithPasswordText("me", "secret"), wsse.WithConfirmation())
				var trace shop.Trace
				receipt, err := client.PlaceOrder(t.Context(), newOrder(2), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "my session"}), soap.ReadHeader(shop.TraceElement, &trace))
				if err != nil {
					t.Fatal(err, &r.log)
				}
				check.Equal(t, receipt.Customer+trace.Hop, "Zoë <&>\r\nmy session")
				_, err = client.PlaceOrder(t.Context(), newOrder(11))
				check.Fails(t, err, "out of stock")
				check.OK(t, client.Ping(t.Context()))
				check.OK(t, client.Notify(t.Context(), new("an event")))
				check.Lacks(t, tap.all(), "Zoë", "my session", ">secret<", "out of stock", "an event", "SignatureValue")
			})
		}
	}
}

func TestTheDefaultsAreStrong(t *testing.T) {
	message := validRequest(forServer())
	check.Contains(t, message, "#aes256-gcm", "#rsa-oaep-mgf1p")
	newHandler(shop.Store{}, wsse.RequireEncryption(pki.Server())).accepts(t, message)
}

func TestMTOMContentIsEncrypted(t *testing.T) {
	r, file := newHandler(shop.Store{}, wsse.RequireEncryption(pki.Server()), wsse.WithEncryption(pki.Client().Leaf)), &shop.File{Name: "n", Data: [][]byte{[]byte("first part")}}
	tap := &wiretap{RoundTripper: r}
	client := r.client(tap.option(), soap.WithMTOM(0), forServer(), wsse.RequireEncryption(pki.Client()))
	check.Equal(t, check.Must(client.Echo(t.Context(), file)), file)
	check.Lacks(t, tap.all(), "first part", "Zmlyc3QgcGFydA")

	picture := soap.NewAttachment("image/png", []byte("picture"))
	check.Fails(t, client.Ping(t.Context(), soap.WithAttachments(picture)), "would not be encrypted")
	check.Equal(t, len(tap.requests), 1)
	headerOnly := forServer(wsse.EncryptOnly(wsse.Header(shop.SessionElement.Name)))
	check.Fails(t, client.Ping(t.Context(), headerOnly), "could not be verified")
	check.Contains(t, r.log.String(), "the Body is not encrypted")
}

func TestWhatAClientDemandsOfEncryption(t *testing.T) {
	client := newHandler(shop.Store{}).client(wsse.RequireEncryption(pki.Client()))
	_, err := client.PlaceOrder(t.Context(), newOrder(1))
	check.Equal(t, errors.Is(err, wsse.ErrRefused), true)
	_, err = client.PlaceOrder(t.Context(), newOrder(11))
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "out of stock")
}

func TestOptionsThatCannotWorkSendNothing(t *testing.T) {
	curve := pki.Issue(nil, "curve", pki.ECDSAKey())
	for cause, option := range map[string]soap.ClientOption{
		"no certificate to encrypt for": wsse.WithEncryption(nil),
		"whose key is not for RSA":      wsse.WithEncryption(curve.Leaf),
		"not a crypto.Decrypter":        wsse.RequireEncryption(curve),
		"needs the algorithms":          wsse.RequireEncryption(pki.Client(), wsse.AllowWeakEncryption()),
		"a secure conversation needs":   wsse.WithConversation(nil),
		"is not an Algorithm":           forServer(wsse.EncryptWith("rot13")),
		"needs at least one part":       forServer(wsse.EncryptOnly()),
		`"body" is not a Part`:          forServer(wsse.EncryptOnly("body")),
		`"head" is not a Part`:          wsse.RequireEncryption(pki.Client(), wsse.EncryptedParts("head")),
		`"to" is not a Part`:            wsse.WithSignature(curve, wsse.SignOnly(wsse.Body, "to")),
		`"Bodi" is not a Part`:          wsse.RequireSignature(nil, wsse.SignedParts(wsse.Timestamp, "Bodi")),
		"cannot be named":               forServer(wsse.NameRecipientBy(wsse.HolderOfKey)),
		"RSA-PSS needs an RSA key":      wsse.WithSignature(curve, wsse.PSS()),
		"choose the parts with":         wsse.WithSignature(curve, wsse.SkipHeaders(xsd.QName{Space: "http://schemas.xmlsoap.org/soap/envelope/", Local: "Body"})),
		"none of the parts":             wsse.WithSignature(curve, wsse.SignOnly(wsse.To)),
		"add wsse.WithAssertion":        wsse.WithSignature(curve, wsse.NameKeyBy(wsse.HolderOfKey)),
		"any old signature":             wsse.RequireSignature(nil, wsse.SignedParts(wsse.To)),
		"want an Assertion":             wsse.WithAssertion([]byte("<a/>")),
		"needs an https URL":            wsse.WithConversation(new(wsse.Conversation)),
		"has no security policy":        wsse.FromPolicy(wsse.Credentials{}),
	} {
		tap := &wiretap{RoundTripper: newReceiver()}
		check.Fails(t, newReceiver().client(tap.option(), option).Ping(t.Context()), cause)
		check.Equal(t, tap.requests, nil)
	}
}

func TestASignerWhoCannotBeEncryptedFor(t *testing.T) {
	newReceiver(wsse.WithEncryptionForSigner()).refuses(t, signedBy(pki.Issue(new(pki.Root()), "curve", pki.ECDSAKey())), "the reply cannot be encrypted")
	newHandler(shop.Store{}, wsse.WithEncryptionForSigner()).refuses(t, validRequest(), "add wsse.RequireSignature")
}

// vault is a key that shows nothing but crypto.Decrypter, as one in hardware does.
type vault struct{ crypto.Decrypter }

func TestAnyCryptoDecrypter(t *testing.T) {
	key := tls.Certificate{PrivateKey: vault{pki.Server().PrivateKey.(crypto.Decrypter)}}
	newHandler(shop.Store{}, wsse.RequireEncryption(key)).accepts(t, validRequest(forServer()))
}
