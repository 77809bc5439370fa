package wsse_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

func requiring(parts ...wsse.Part) *receiver {
	return newReceiver(wsse.RequireSignature(pki.Roots(), wsse.SignedParts(parts...)))
}

func TestTheBodyAlone(t *testing.T) {
	message := signedBy(pki.Client(), wsse.SignOnly(wsse.Body))
	check.Lacks(t, message, "Timestamp")
	newReceiver().refuses(t, message, "has no Timestamp; have the sender sign it, or choose what must be signed with wsse.SignedParts")
	r := requiring(wsse.Body)
	r.accepts(t, message)
	r.accepts(t, message) // nothing tells a replay from a repeated call
	r.refuses(t, changed(message, "ABC-1", "ABC-2"), "has changed")
}

func TestTheTimestampAndToAlone(t *testing.T) {
	signing := wsse.WithSignature(pki.Client(), wsse.SignOnly(wsse.Timestamp, wsse.To))
	message := validRequest(signing, soap.WithAddressing(), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "unsigned"}))
	check.Equal(t, strings.Count(message, "<ds:Reference "), 2)
	newReceiver().refuses(t, message, "the Body is not signed")
	r := requiring(wsse.Timestamp, wsse.To)
	check.Contains(t, r.accepts(t, message), ">unsigned<")
	r.refuses(t, message, "a replay")
	r.refuses(t, validRequest(signing), "no To header")
	r.refuses(t, validRequest(wsse.WithSignature(pki.Client(), wsse.SignOnly(wsse.Timestamp)), soap.WithAddressing()), `To\" is not signed`)
}

func TestUnsignedRepliesAreMarked(t *testing.T) {
	allowing := soap.ClientOptions{wsse.WithSignature(pki.Client()), wsse.RequireSignature(pki.Roots(), wsse.AllowUnsignedReplies())}
	for isUnsigned, r := range map[bool]*receiver{true: newReceiver(), false: newReceiver(wsse.WithSignature(pki.Server()))} {
		var response soap.Response
		check.Must(r.client(allowing).PlaceOrder(t.Context(), newOrder(1), soap.ReadResponse(&response)))
		check.Equal(t, []bool{response.Unsigned, response.Signer == nil}, []bool{isUnsigned, isUnsigned})
		_, err := r.client(allowing).PlaceOrder(t.Context(), newOrder(11))
		check.Equal(t, check.As[*soap.Fault](t, err).Unsigned, isUnsigned)
	}
	err := newReceiver(wsse.WithSignature(pki.Issue(nil, "stranger", pki.ECDSAKey()))).client(allowing).Ping(t.Context())
	check.Equal(t, errors.Is(err, wsse.ErrRefused), true)
	newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowUnsignedReplies())).refuses(t, validRequest(), "not signed")
}

func TestValidFormsThatOthersSend(t *testing.T) {
	part, token := `<x:H xmlns:x="urn:x"><x:id wsu:Id="p">x</x:id></x:H>`, `<c:Token xmlns:c="urn:c" wsu:Id="p"/>`
	var names []string
	newReceiver(seeing(&names)).accepts(t, signed(handWritten(part), "body", "time", "p"))
	check.Equal(t, names, []string{"Security"}) // the header is not signed as a whole
	newReceiver().accepts(t, signed(changed(handWritten(""), endSecurity, token+endSecurity), "body", "time", "p"))
	newReceiver().accepts(t, signed(handWritten(""), "xpointer(id('body'))", "time"))

	good := signed(handWritten(""), "body", "time")
	certificate := elementIn(good, "wsse:BinarySecurityToken")
	newReceiver().accepts(t, changed(good, certificate, "", `<wsse:Reference URI="#key"/>`, "<wsse:Embedded>"+certificate+"</wsse:Embedded>"))

	replyTo := `<wsa:ReplyTo e:mustUnderstand="1"><wsa:Address>urn:x</wsa:Address></wsa:ReplyTo>`
	newReceiver().refuses(t, changed(good, endHeader, replyTo+endHeader), "must be understood, but is not signed")
}

func TestASignatureDecidesTheCharacterSet(t *testing.T) {
	// A lenient client would take the first for windows-1252, and the second for UTF-8.
	for text, latin1 := range map[string]string{"it\u0092s": "it\x92s", "ZoÃ«": "Zo\xc3\xab"} {
		receipt := `<s:Receipt><s:customer>` + text + `</s:customer><s:items>1</s:items><s:status>open</s:status></s:Receipt>`
		reply := changed(signed(changed(handWritten(""), order, receipt), "body", "time"), text, latin1)
		server := &receiver{Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/xml; charset=ISO-8859-1")
			_, _ = w.Write([]byte(reply))
		})}
		check.Equal(t, check.Must(server.client(wsse.RequireSignature(pki.Roots())).PlaceOrder(t.Context(), newOrder(1))).Customer, text)
	}
}

func TestAPathAndPSS(t *testing.T) {
	message := signedBy(issuedBy(pki.Issue(new(pki.Root()), "middle", pki.ECDSAKey(), pki.AsAuthority)), wsse.NameKeyBy(wsse.CertificatePath))
	check.Equal(t, strings.Count(message, "<wsse:BinarySecurityToken"), 1)
	newReceiver().accepts(t, message)

	message = signedBy(pki.Client(), wsse.PSS())
	newReceiver().refuses(t, changed(message, "2007/05/xmldsig-more#sha256-rsa-MGF1", "2001/04/xmldsig-more#rsa-sha256"), "the signature value is wrong")
	newReceiver().accepts(t, message)
}

func TestAConfirmationTiesAReplyToItsRequest(t *testing.T) {
	r := newReceiver(wsse.WithSignature(pki.Server()), wsse.WithConfirmation())
	check.OK(t, r.client(bothWays(), wsse.WithConfirmation()).Ping(t.Context()))
	check.Fails(t, newReceiver(wsse.WithSignature(pki.Server())).client(bothWays(), wsse.WithConfirmation()).Ping(t.Context()), "does not confirm")

	another := &receiver{Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		request := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(signedBy(pki.Client())))
		request.Header.Set("Content-Type", "text/xml")
		r.ServeHTTP(w, request)
	})}
	check.Must(another.client(bothWays()).PlaceOrder(t.Context(), newOrder(1)))
	_, err := another.client(bothWays(), wsse.WithConfirmation()).PlaceOrder(t.Context(), newOrder(1))
	check.Fails(t, err, "it answers another")
}

func TestTheLifetimeOfAReply(t *testing.T) {
	stamping := soap.HandlerOptions{wsse.WithReplyTimestamp(time.Second), wsse.WithClock(func() time.Time { return time.Unix(0, 0) })}
	for _, signing := range []soap.HandlerOption{nil, wsse.WithSignature(pki.Server())} {
		reply := newHandler(shop.Store{}, signing, stamping).accepts(t, validRequest())
		check.Equal(t, textIn(reply, "wsu:Expires"), "1970-01-01T00:00:01.000Z")
	}
}

func TestTheRoleAndMustUnderstand(t *testing.T) {
	role, optional := wsse.WithRole("urn:gate"), wsse.WithoutMustUnderstand()
	password, signing := wsse.WithPasswordText("me", "secret"), wsse.WithSignature(pki.Client())
	for _, options := range []soap.ClientOptions{{role, optional, signing}, {password, signing, optional, role}, {role, password, optional, signing}} {
		message := validRequest(options)
		check.Contains(t, message, `:actor="urn:gate"`)
		check.Lacks(t, message, "mustUnderstand")
		check.Equal(t, strings.Count(message, "<wsse:Security "), 1)
		newReceiver().refuses(t, message, "not signed")
		newReceiver(role).accepts(t, message)
	}
	r := newReceiver(role, wsse.RequireUsernameToken(acceptsSecret), wsse.WithSignature(pki.Server()))
	check.OK(t, r.client(role, password, bothWays(), soap.WithBinding(shop.Shop12Binding)).Ping(t.Context()))
}

func TestLaterInterceptorsSeeThePassword(t *testing.T) {
	var names []string
	validRequest(wsse.WithPasswordText("me", "secret"), seeing(&names))
	check.Equal(t, names, []string{"Security"})
}

func TestVerifyASavedEnvelope(t *testing.T) {
	then := time.Date(2020, time.May, 1, 0, 0, 0, 0, time.UTC)
	saved := []byte(validRequest(wsse.WithClock(func() time.Time { return then }), wsse.WithSignature(pki.Client(), wsse.SkipHeaders(shop.SessionElement.Name)),
		soap.WithHeader(shop.SessionElement, &shop.Session{ID: "unsigned"})))
	for range 2 {
		verified, signer, err := wsse.Verify(saved, then.Add(time.Minute), pki.Roots())
		check.OK(t, err)
		check.Equal(t, signer.Subject.CommonName, "client")
		check.Lacks(t, string(verified), ">unsigned<")
		check.Contains(t, string(saved), ">unsigned<")
	}
	_, _, err := wsse.Verify(saved, time.Now(), pki.Roots())
	check.Fails(t, err, "expired at 2020-05-01T00:05")
	_, _, err = wsse.Verify([]byte(changed(string(saved), "ABC-1", "ABC-2")), then, pki.Roots())
	check.Equal(t, errors.Is(err, wsse.ErrRefused), true)
}

func TestRequestsForGoldenFiles(t *testing.T) {
	fixed := soap.ClientOptions{
		wsse.WithPasswordDigest("me", "secret"), wsse.WithSignature(pki.Client(), wsse.SignTokens()),
		wsse.WithClock(func() time.Time { return time.Unix(0, 0) }), wsse.WithNonceSource(func() []byte { return []byte("nonce") }),
	}
	check.Equal(t, validRequest(fixed), validRequest(fixed))
	check.Equal(t, textIn(validRequest(fixed), "wsse:Nonce"), "bm9uY2U=")
}

// The odd spelling must survive, since its issuer's signature may depend on it.
const (
	assertion20 = "<saml:Assertion  xmlns:saml='urn:oasis:names:tc:SAML:2.0:assertion' ID='_a'>\r\n<!-- c --><saml:Issuer>&#x41;</saml:Issuer></saml:Assertion >"
	assertion11 = `<Assertion xmlns="urn:oasis:names:tc:SAML:1.0:assertion" AssertionID="_b"/>`
)

func TestAssertions(t *testing.T) {
	for assertion, reference := range map[string]string{assertion20: `#SAMLID">_a<`, assertion11: `#SAMLAssertionID">_b<`} {
		sending := wsse.WithAssertion([]byte(`<?xml version="1.0"?>` + "\n" + assertion + "\n"))
		check.Contains(t, validRequest(sending), `mustUnderstand="1">`+assertion+endSecurity)

		holding := validRequest(sending, wsse.WithSignature(pki.Client(), wsse.NameKeyBy(wsse.HolderOfKey), wsse.SignTokens()))
		check.Contains(t, holding, assertion, reference)
		check.Lacks(t, holding, "BinarySecurityToken")
		pinned := wsse.RequireSignature(nil, wsse.Pin(pki.Client().Leaf), wsse.SignedParts(wsse.Body, wsse.Assertion))
		newReceiver(pinned).accepts(t, holding)
		newReceiver(pinned).refuses(t, validRequest(sending, wsse.WithSignature(pki.Client())), "the Assertion is not signed")

		hidden := validRequest(sending, forServer(wsse.EncryptOnly(wsse.Body, wsse.Assertion)))
		check.Lacks(t, hidden, "SAML")
		decrypting().accepts(t, hidden)
	}
	encrypted := wsse.WithAssertion([]byte(`<EncryptedAssertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion"/>`))
	check.Fails(t, newReceiver().client(encrypted, wsse.WithSignature(pki.Client(), wsse.SignTokens())).Ping(t.Context()), "shows no ID")
}
