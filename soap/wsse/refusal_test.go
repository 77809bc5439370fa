package wsse_test

import (
	"crypto"
	"crypto/elliptic"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"math/big"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestRefusals(t *testing.T) {
	plain := handWritten(session)
	good := signed(plain, "body", "time", "session")
	newReceiver().accepts(t, good)

	const transform = `<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>`
	forged, timestamp := changed(body, "payer", "thief"), elementIn(good, "wsu:Timestamp")
	anonymous := changed(forged, ` wsu:Id="body"`, "")
	action := `<wsa:Action wsu:Id="action">urn:example:shop:PlaceOrder</wsa:Action>`
	token := `<wsse:UsernameToken wsu:Id="user"/>`
	withToken := signed(changed(plain, timestamp, timestamp+token), "body", "time", "user")
	for name, c := range map[string]struct{ envelope, cause string }{
		"no signature":         {plain, "the message is not signed"},
		"security for another": {changed(good, "<wsse:Security>", `<wsse:Security e:actor="urn:other">`), "the message is not signed"},
		"two Security headers": {changed(good, endHeader, "<wsse:Security/>"+endHeader), "more than one Security header"},
		"two signatures":       {signed(good, "body", "time"), "more than one Signature"},
		"two SignedInfo":       {changed(good, "<ds:SignatureValue>", "<ds:SignedInfo/><ds:SignatureValue>"), "more than one SignedInfo"},

		"changed body":       {changed(good, body, forged), "e:Body on line 1 has changed"},
		"changed header":     {changed(good, ">signed<", ">forged<"), "s:Session on line 1 has changed"},
		"changed timestamp":  {changed(good, "<wsu:Created>", "<wsu:Created> "), "wsu:Timestamp on line 1 has changed"},
		"changed digest":     {changed(good, textIn(good, "ds:DigestValue"), "AAAA"), "the signature value is wrong"},
		"added instruction":  {changed(good, "payer", "pay<?p?>er"), "has changed"},
		"unsigned body":      {signed(plain, "time"), "the Body is not signed"},
		"part of the body":   {signed(changed(plain, "<s:Order>", `<s:Order id="order">`), "order", "time"), "the Body is not signed"},
		"unsigned timestamp": {signed(plain, "body"), "the Timestamp is not signed"},
		"no timestamp":       {signed(changed(plain, timestamp, ""), "body"), "has no Timestamp"},
		"second timestamp":   {changed(good, timestamp, "<Timestamp/>"+timestamp), "more than one Timestamp"},

		"body moved to a header":  {changed(good, body, anonymous, endHeader, "<w>"+body+"</w>"+endHeader), "the Body is not signed"},
		"body moved to an Object": {changed(good, body, anonymous, "</ds:Signature>", "<ds:Object>"+body+"</ds:Object></ds:Signature>"), "the Body is not signed"},
		"body inside another":     {changed(good, body, changed(anonymous, "</e:Body>", body+"</e:Body>")), "the Body is not signed"},
		"second body":             {changed(good, body, body+anonymous), "one Body"},
		"header after the body":   {changed(good, body, body+"<e:Header/>"), "one Body"},
		"timestamp moved":         {changed(good, timestamp, "<wsu:Timestamp/>", endHeader, timestamp+endHeader), "wsu:Timestamp on line 1 is signed, but"},
		"header wrapped":          {changed(good, session, "<w>"+session+"</w>"), "s:Session on line 1 is signed, but"},
		"header among the tokens": {changed(good, session, "", timestamp, timestamp+session), "s:Session on line 1 is signed, but"},
		"token moved":             {changed(withToken, token, "<wsse:UsernameToken/>", endHeader, token+endHeader), "UsernameToken on line 1 is signed, but"},
		"second token":            {changed(withToken, token, "<wsse:UsernameToken/>"+token), "more than one UsernameToken"},
		"unsigned namesake":       {changed(good, session, "<Session/>"+session), "both signed and unsigned"},
		"second action":           {changed(signed(handWritten(action), "body", "time", "action"), endHeader, "<wsa:Action/>"+endHeader), "both signed and unsigned"},
		"unsigned but mandatory":  {changed(good, endHeader, `<s:Other e:mustUnderstand="1"/>`+endHeader), "must be understood, but is not signed"},

		"duplicate ID":        {changed(good, body, forged, endHeader, "<w>"+body+"</w>"+endHeader), "more than one element has the ID"},
		"ID of another kind":  {changed(good, endHeader, `<w ID="body"/>`+endHeader), "more than one element has the ID"},
		"duplicate unused ID": {changed(good, endHeader, `<w wsu:Id="w"/><w wsu:Id="w"/>`+endHeader), "more than one element has the ID"},

		"reference to a URL":    {changed(good, `"#session"`, `"http://127.0.0.1/session"`), "leads outside"},
		"reference to a file":   {changed(good, `"#session"`, `"session.xml#session"`), "leads outside"},
		"reference to nothing":  {changed(good, `"#session"`, `"#none"`), "no element has the ID"},
		"reference without URI": {changed(good, ` URI="#session"`, ``), "has no URI"},
		"XPointer":              {changed(good, `"#session"`, `"#xpointer(//*)"`), "is an XPointer"},
		"key outside":           {changed(good, `"#key"`, `"http://127.0.0.1/key"`), "leads outside"},
		"key that is none":      {changed(good, `"#key"`, `"#time"`), "not an X.509 token"},
		"many references":       {changed(good, "</ds:SignedInfo>", strings.Repeat("<ds:Reference/>", 64)+"</ds:SignedInfo>"), "67 references"},

		"XPath":         {changed(good, transform, `<ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"/>`+transform), "xpath-19991116"},
		"XPath filter":  {changed(good, transform, `<ds:Transform Algorithm="http://www.w3.org/2002/06/xmldsig-filter2"/>`), "filter2"},
		"XSLT":          {changed(good, transform, transform+`<ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xslt-19991116"/>`), "xslt-19991116"},
		"HMAC":          {changed(good, "#rsa-sha256", "#hmac-sha256"), "only RSA and ECDSA"},
		"MD5":           {changed(good, "xmlenc#sha256", "xmldsig-more#md5"), "the digest algorithm"},
		"SHA-1 digest":  {changed(good, "2001/04/xmlenc#sha256", "2000/09/xmldsig#sha1"), "wsse.AllowWeakAlgorithms"},
		"DOCTYPE":       {`<!DOCTYPE e:Envelope [<!ENTITY a "b">]>` + good, "document type declaration"},
		"needs repairs": {changed(good, endHeader, "<w>&nbsp;</w>"+endHeader), "nbsp"},
	} {
		t.Run(name, func(t *testing.T) { newReceiver(soap.WithMode(xsd.Lenient)).refuses(t, c.envelope, c.cause) })
	}
}

func signedBy(key tls.Certificate, options ...wsse.SignOption) string {
	return validRequest(wsse.WithSignature(key, options...))
}

func TestSignersWhoAreRefused(t *testing.T) {
	r := newReceiver()
	expired := pki.Issue(new(pki.Root()), "old", pki.ECDSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) })
	r.refuses(t, signedBy(expired), "it expired at")
	r.refuses(t, signedBy(pki.Issue(nil, "client", pki.ECDSAKey())), "unknown authority")
	r.refuses(t, signedBy(pki.Client(), wsse.NameKeyBy(wsse.IssuerSerial)), "give it with wsse.Pin")
	borrowed := signedBy(pki.Server())
	r.refuses(t, changed(borrowed, textIn(borrowed, "wsse:BinarySecurityToken"), base64.StdEncoding.EncodeToString(pki.Client().Leaf.Raw)), "another key made it")

	for _, weak := range []string{signedBy(pki.Client(), wsse.Hash(crypto.SHA1)), signedBy(pki.Issue(new(pki.Root()), "short", pki.RSAKey(1024)))} {
		r.refuses(t, weak, "wsse.AllowWeakAlgorithms")
		newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowWeakAlgorithms())).accepts(t, weak)
	}
}

func TestNilRootsAreNotTheSystems(t *testing.T) {
	t.Setenv("SSL_CERT_FILE", "root.crt")
	newReceiver(wsse.RequireSignature(nil)).refuses(t, signedBy(pki.Client()), "nobody is trusted")
	newReceiver(wsse.RequireSignature(nil, wsse.Pin(pki.Server().Leaf))).refuses(t, signedBy(pki.Client()), "not one of those that are pinned")
}

func TestTimes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, plain := newReceiver(), handWritten("")
		minute := signed(plain, "body", "time")
		endless := signed(changed(plain, elementIn(plain, "wsu:Expires"), ""), "body", "time")
		century := signed(changed(plain, "<wsu:Expires>2000", "<wsu:Expires>2100"), "body", "time")
		r.refuses(t, signed(changed(plain, "<wsu:Created>2000-01-01T00:00", "<wsu:Created>2000-01-01T00:06"), "body", "time"), "but it is only")
		r.refuses(t, signed(changed(plain, "<wsu:Created>", "<wsu:Created>soon"), "body", "time"), "which is not a time")
		time.Sleep(2 * time.Minute)
		r.refuses(t, minute, "expired at 2000-01-01T00:01")
		r.accepts(t, endless)
		r.accepts(t, century)
		time.Sleep(57 * time.Minute)
		r.refuses(t, endless, "expired at 2000-01-01T00:05")
		r.refuses(t, century, "a replay")
		time.Sleep(2 * time.Minute)
		r.refuses(t, century, "expired at 2000-01-01T01:00")
	})
}

func TestReplayHoweverItIsSpelled(t *testing.T) {
	message := signedBy(pki.Issue(new(pki.Root()), "curve", pki.ECDSAKey()))
	written := textIn(message, "ds:SignatureValue")
	value := check.Must(base64.StdEncoding.DecodeString(written))
	// If (r, s) is an ECDSA signature, so is (r, -s).
	new(big.Int).Sub(elliptic.P256().Params().N, new(big.Int).SetBytes(value[32:])).FillBytes(value[32:])
	for _, respelled := range []string{
		message,
		changed(message, written, base64.StdEncoding.EncodeToString(value)),
		changed(message, written, written[:4]+"\n <!---->"+written[4:]),
		changed(message, "<ds:SignedInfo>", `<ds:SignedInfo xmlns:unused="urn:u" ><!-- -->`),
	} {
		r := newReceiver()
		r.accepts(t, respelled)
		r.refuses(t, message, "a replay")
	}
}

func TestAForgeryDoesNotUseUpTheOriginal(t *testing.T) {
	r, good := newReceiver(), signed(handWritten(""), "body", "time")
	r.refuses(t, changed(good, "payer", "thief"), "has changed")
	r.accepts(t, good)
}
