package wsse_test

import (
	"encoding/base64"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	endSecurity = "</wsse:Security>"
	keyPointer  = `<wsse:SecurityTokenReference><wsse:Reference URI="#sent"/></wsse:SecurityTokenReference>`
)

var contentKey = []byte("sixteen byte key")

// data returns any text as encrypted data, as WithEncryption would not.
func data(id, plain string, cipher protection.Algorithm) string {
	return check.Must(xmlenc.Encrypt([]byte(plain), contentKey, cipher, true)).XML(id, keyPointer)
}

func sentKey(transport protection.Algorithm, dataIDs ...string) string {
	return check.Must(xmlenc.EncryptKey(contentKey, pki.Server().Leaf, transport)).XML("sent", "", dataIDs)
}

// hiding returns an envelope whose body holds plain in encrypted form.
func hiding(plain string, cipher protection.Algorithm) string {
	return changed(handWritten(""), order, data("data", plain, cipher), endSecurity, sentKey(protection.RSAOAEP, "data")+endSecurity)
}

// flipped changes one bit of the nth CipherValue, so many bytes before its end.
func flipped(envelope string, n, fromEnd int) string {
	written, _, _ := strings.Cut(strings.Split(envelope, "<xenc:CipherValue>")[n], "<")
	value := check.Must(base64.StdEncoding.DecodeString(written))
	value[len(value)-fromEnd] ^= 0x40
	return changed(envelope, written, base64.StdEncoding.EncodeToString(value))
}

func decrypting(options ...soap.HandlerOption) *receiver {
	weak := wsse.AllowWeakEncryption(wsse.AES128CBC, wsse.RSA15)
	return newHandler(shop.Store{}, wsse.RequireEncryption(pki.Server(), weak), soap.WithMode(xsd.Lenient), soap.HandlerOptions(options))
}

func TestEveryFailureToDecryptLooksTheSame(t *testing.T) {
	const gcm, cbc, failed = protection.AES128GCM, protection.AES128CBC, "cannot be decrypted"
	good, old := hiding(order, gcm), hiding(order, cbc)
	oldKey := changed(old, elementIn(old, "xenc:EncryptedKey"), sentKey(protection.RSA15, "data"))
	for _, message := range []string{good, old, oldKey, hiding(`<?xml version="1.0"?>`+order, gcm)} {
		decrypting().accepts(t, message)
	}
	inHeader := func(plain string) string {
		return changed(good, endHeader, data("h", plain, gcm)+endHeader, `URI="#data"/>`, `URI="#data"/><xenc:DataReference URI="#h"/>`)
	}
	decrypting().accepts(t, inHeader(session))
	for name, c := range map[string]struct{ envelope, cause string }{
		"plain":               {handWritten(""), "the Body is not encrypted"},
		"element before":      {changed(good, "<xenc:EncryptedData", order+"<xenc:EncryptedData"), "a part of the Body is not encrypted"},
		"element after":       {changed(good, "</e:Body>", "<extra/></e:Body>"), "a part of the Body is not encrypted"},
		"text after":          {changed(good, "</e:Body>", "text</e:Body>"), "a part of the Body is not encrypted"},
		"inside the body":     {changed(good, "<xenc:EncryptedData", "<s:Order><xenc:EncryptedData", "</e:Body>", "</s:Order></e:Body>"), "only the children of the Body"},
		"another's key":       {validRequest(wsse.WithEncryption(pki.Client().Leaf)), failed},
		"changed key":         {flipped(good, 1, 1), failed},
		"changed RSA 1.5 key": {flipped(oldKey, 1, 1), failed},
		"changed data":        {flipped(good, 2, 20), failed},
		"bad padding":         {flipped(old, 2, 17), failed},
		"not well-formed":     {hiding("<confidential>", cbc), failed},
		"not UTF-8":           {hiding(changed(order, "payer", "confidential\xff"), gcm), failed},
		"needs repair":        {hiding(changed(order, "payer", "confidential&nbsp;"), gcm), failed},
		"closes the body":     {hiding(order+"</e:Body><e:Body>", gcm), failed},
		"opens a comment":     {changed(hiding(order+"<!--", gcm), "</e:Envelope>", "</e:Envelope><!-- -->"), failed},
		"no operation":        {hiding("<confidential/>", cbc), "not a valid request"},
		"wrong value":         {hiding(changed(order, ">10<", ">confidential<"), cbc), "not a valid request"},
		"invalid value":       {hiding(changed(order, "ABC-1", "confidential"), cbc), "not a valid request"},
		"too deep":            {hiding(strings.Repeat("<confidential>", 600)+strings.Repeat("</confidential>", 600), gcm), "limit exceeded"},
		"two headers in one":  {inHeader(session + "<confidential/>"), failed},
		"hidden Security":     {inHeader("<wsse:Security/>"), failed},
		"weak cipher":         {changed(old, "aes128-cbc", "aes256-cbc"), "wsse.AllowWeakEncryption"},
		"unknown cipher":      {changed(good, "aes128-gcm", "rot13"), "is not supported"},
		"stale":               {validRequest(forServer(), wsse.WithTimestamp(time.Minute), wsse.WithClock(func() time.Time { return time.Unix(0, 0) })), "expired at 1970"},
		"cipher reference":    {changed(good, "xenc:CipherValue", "xenc:CipherReference", "/xenc:CipherValue", "/xenc:CipherReference"), "has no CipherValue"},
		"data outside":        {changed(good, `"#data"`, `"http://127.0.0.1/"`), "leads outside"},
		"no key":              {changed(good, elementIn(good, "xenc:EncryptedKey"), `<wsse:Other Id="sent"/>`), "does not hold as an EncryptedKey"},
		"many parts":          {changed(good, `URI="#data"/>`, `URI="#data"/>`+strings.Repeat(`<xenc:DataReference URI="#data"/>`, 64)), "more than 64 parts"},
	} {
		t.Run(name, func(t *testing.T) {
			r := decrypting()
			r.refuses(t, c.envelope, c.cause)
			check.Lacks(t, r.log.String(), "confidential")
		})
	}
	newHandler(shop.Store{}, wsse.RequireEncryption(pki.Server())).refuses(t, changed(oldKey, "2001/04/xmlenc#aes128-cbc", "2009/xmlenc11#aes128-gcm"), "rsa-1_5, which is weak")
}

func TestAWrongPasswordUnderAWeakCipherLooksTheSame(t *testing.T) {
	weak := forServer(wsse.EncryptWith(wsse.AES128CBC), wsse.EncryptOnly(wsse.Body, wsse.UsernameToken))
	r := decrypting(wsse.RequireUsernameToken(acceptsSecret), wsse.WithSignature(pki.Server()))
	r.accepts(t, validRequest(weak, me))
	r.refuses(t, validRequest(weak, wsse.WithPasswordText("me", "wrong"), soap.WithAddressing()), "not a valid request")

	r, signing := decrypting(wsse.RequireUsernameToken(acceptsSecret), wsse.RequireSignature(pki.Roots())), wsse.WithSignature(pki.Client())
	wrong := wsse.WithPasswordText("me", "wrong")
	r.accepts(t, validRequest(weak, me, signing))
	r.refuses(t, validRequest(weak, wrong, signing), "not a valid request")
	check.Contains(t, r.post(validRequest(weak, wrong, wsse.WithSignature(pki.Client(), wsse.SignTokens())), ""), "FailedAuthentication")
}

func TestWorkWithThePrivateKeyIsBounded(t *testing.T) {
	var tokens string
	for _, id := range []string{"a", "b", "c", "d", "e"} {
		tokens += changed(data(id, "<t/>", protection.AES128GCM), keyPointer, changed(sentKey(protection.RSAOAEP), `"sent"`, `"key`+id+`"`))
	}
	decrypting().refuses(t, changed(handWritten(""), endSecurity, tokens+endSecurity), "more than 4 encrypted keys")
}

func TestWhatIsDecryptedReachesNoLogAndNoPlainFault(t *testing.T) {
	var wire strings.Builder
	r := decrypting(soap.WithWireLog(slog.New(slog.NewTextHandler(&wire, &slog.HandlerOptions{Level: slog.LevelDebug}))))
	for _, plain := range []string{changed(order, ">10<", ">confidential<"), changed(order, "ABC-1", "confidential"), "<confidential/>"} {
		reply := r.post(hiding(plain, protection.AES128GCM), "")
		check.Contains(t, reply, "the reason is withheld")
		check.Lacks(t, reply+r.log.String()+wire.String(), "confidential")
	}
	invalid := newOrder(1)
	invalid.Line[0].Sku = "confidential"
	_, err := decrypting(wsse.WithEncryption(pki.Client().Leaf)).client(forServer(), wsse.RequireEncryption(pki.Client())).PlaceOrder(t.Context(), invalid)
	check.Fails(t, err, "the request is not valid", "confidential")
}

func TestTheMemoryLimitHoldsForWhatIsDecrypted(t *testing.T) {
	large := hiding(changed(order, "payer", strings.Repeat("x", 300_000)), protection.AES128GCM)
	decrypting().accepts(t, large)
	decrypting(soap.WithLimits(soap.Limits{Memory: 1 << 20})).refuses(t, large, "limit exceeded")
}

func TestEncryptionHidesNothingFromTheVerifier(t *testing.T) {
	both := func() *receiver { return decrypting(wsse.RequireSignature(pki.Roots())) }
	signedFirst := func(plain string) string { // the signature stands before the key, so it covers the encrypted form
		message := signed(changed(handWritten(""), order, data("data", plain, protection.AES128GCM)), "body", "time")
		return changed(message, endSecurity, sentKey(protection.RSAOAEP, "data")+endSecurity)
	}
	both().accepts(t, signedFirst(order))
	referring := signedFirst(changed(order, "</s:Order>", `<o:link xmlns:o="urn:o" href="#v"/></s:Order>`))
	both().refuses(t, changed(referring, endSecurity, `<value id="v"/>`+endSecurity), "that is not signed")
	r, ambiguous := both(), changed(order, "</s:Order>", `<o:link xmlns:o="urn:o" href="#confidential"><o:a id="confidential"/><o:a id="confidential"/></o:link></s:Order>`)
	signedPlain := signed(changed(handWritten(""), order, ambiguous), "body", "time")
	encryptedLast := changed(signedPlain, ambiguous, data("data", ambiguous, protection.AES128GCM), "<ds:Signature", sentKey(protection.RSAOAEP, "data")+"<ds:Signature")
	for _, message := range []string{signedFirst(ambiguous), encryptedLast} {
		r.refuses(t, message, "is there twice")
		check.Lacks(t, r.log.String(), "confidential")
	}

	added := changed(signedFirst(order), endHeader, data("h", "<copied/>", protection.AES128CBC)+endHeader, `URI="#data"/>`, `URI="#data"/><xenc:DataReference URI="#h"/>`)
	both().refuses(t, added, "with a weak cipher, and is not signed")
}

func TestASignedEncryptedHeaderCannotBeHidden(t *testing.T) {
	const reference = `<xenc:DataReference URI="#h"/>`
	hidden := `<w:EncryptedHeader xmlns:w="http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd" wsu:Id="wrapper">` +
		data("h", session, protection.AES128GCM) + `</w:EncryptedHeader>`
	message := signed(changed(handWritten(hidden), order, data("data", order, protection.AES128GCM)), "body", "time", "wrapper")
	message = changed(message, endSecurity, sentKey(protection.RSAOAEP, "data", "h")+endSecurity)
	both := func() *receiver { return decrypting(wsse.RequireSignature(pki.Roots())) }
	check.Contains(t, both().accepts(t, message), "signed")
	both().refuses(t, changed(message, reference, ""), "in no ReferenceList")
	both().refuses(t, changed(message, reference, "", hidden, "<aside>"+hidden+"</aside>"), "is not in its place")
	decrypting().accepts(t, changed(message, reference, "", ` wsu:Id="wrapper"`, ` e:actor="urn:another"`))
}

func TestAVerifierWithoutAKeyNamesTheOption(t *testing.T) {
	newReceiver().refuses(t, validRequest(forServer(), wsse.WithSignature(pki.Client())), "wsse.RequireEncryption decrypts it")
}

func TestPartsThatMustBeEncrypted(t *testing.T) {
	parts := wsse.EncryptedParts(wsse.Body, wsse.UsernameToken, wsse.Signature, wsse.Header(shop.SessionElement.Name))
	for cause, option := range map[string]soap.CallOption{
		"UsernameToken is not encrypted": wsse.WithPasswordText("me", "secret"),
		"Signature is not encrypted":     wsse.WithSignature(pki.Client()),
		`Session\" is not encrypted`:     soap.WithHeader(shop.SessionElement, &shop.Session{}),
	} {
		decrypting(wsse.RequireEncryption(pki.Server(), parts)).refuses(t, validRequest(forServer(), option), cause)
	}
}

// FuzzRequireEncryption edits an encrypted message or its plain text, since a fuzzer could make neither.
func FuzzRequireEncryption(f *testing.F) {
	for i, text := range []string{"", "<!--", "</e:Body>", ` Id="data"`, "<wsc:Offset>999</wsc:Offset>", keyPointer, session} {
		f.Add(uint16(i*500), uint16(i), i%2 == 0, text)
	}
	everything := wsse.EncryptOnly(wsse.Body, wsse.UsernameToken, wsse.Header(shop.SessionElement.Name))
	original := validRequest(forServer(everything, wsse.DeriveKeys()), wsse.WithPasswordText("me", "secret"), soap.WithHeader(shop.SessionElement, &shop.Session{}))
	f.Fuzz(func(t *testing.T, offset, removed uint16, inside bool, inserted string) {
		edit := func(text string) string {
			start := int(offset) % len(text)
			return text[:start] + inserted + text[min(start+int(removed), len(text)):]
		}
		message, r := edit(original), decrypting()
		if inside {
			message = hiding(edit(order), protection.AES128GCM)
		}
		postInProportion(t, r, message)
		check.Lacks(t, r.log.String(), "panic", "Zoë", "payer")
	})
}
