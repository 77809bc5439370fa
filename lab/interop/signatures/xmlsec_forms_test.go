package signatures_test

import (
	"context"
	"encoding/base64"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// keeper is a transport that keeps the request, and sends nothing.
type keeper struct{ body string }

func (k *keeper) RoundTrip(request *http.Request) (*http.Response, error) {
	k.body = string(check.Must(io.ReadAll(request.Body)))
	return nil, io.EOF
}

func requestWith(options ...soap.CallOption) string {
	var k keeper
	_, _ = shop.NewShopClient("http://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: &k})).PlaceOrder(context.Background(), newOrder(), options...)
	return k.body
}

func between(text, pattern string) string {
	return regexp.MustCompile(pattern).FindStringSubmatch(text)[1]
}

// openssl runs openssl on some input in the folder of the keys.
func openssl(t *testing.T, keys, command, input string) string {
	t.Helper()
	cmd := peer.Program(t, "openssl", strings.Fields(command)...)
	cmd.Dir, cmd.Stdin = keys, strings.NewReader(input)
	return peer.Output(t, cmd)
}

func decoded(text string) []byte { return check.Must(base64.StdEncoding.DecodeString(text)) }

func TestWeDecryptWhatXMLSecEncrypts(t *testing.T) {
	const space = "http://www.w3.org/2001/04/xmlenc#"
	keys := keyFolder(t)
	check.OK(t, os.WriteFile(filepath.Join(keys, "plain.xml"), []byte(requestWith()), 0o600))
	request := xmlsec(t, keys, "--encrypt --pubkey-cert-pem server.crt --session-key aes-256 --xml-data plain.xml --node-name http://schemas.xmlsoap.org/soap/envelope/:Body",
		`<EncryptedData xmlns="`+space+`" Type="`+space+`Content"><EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes256-gcm"/>
		<KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><EncryptedKey xmlns="`+space+`"><EncryptionMethod Algorithm="`+space+`rsa-oaep-mgf1p"/>
		<CipherData><CipherValue/></CipherData></EncryptedKey></KeyInfo><CipherData><CipherValue/></CipherData></EncryptedData>`)
	check.Lacks(t, request, "ABC-1")
	posted, w := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(request)), httptest.NewRecorder()
	posted.Header.Set("Content-Type", "text/xml")
	shop.NewShopHandler(shop.Store{}, wsse.RequireEncryption(pki.Server())).ServeHTTP(w, posted)
	check.Contains(t, w.Body.String(), ">Zoë &lt;&amp;")
}

// xmlsec1 follows no SecurityTokenReference, so OpenSSL decrypts the key for it.
func TestXMLSecDecryptsWhatWeEncrypt(t *testing.T) {
	keys := keyFolder(t)
	for transport, hash := range map[wsse.Algorithm]string{wsse.RSAOAEP: "sha1", wsse.RSAOAEPSHA256: "sha256"} {
		request := requestWith(wsse.WithEncryption(pki.Server().Leaf, wsse.EncryptWith(transport)))
		key := openssl(t, keys, "pkeyutl -decrypt -inkey server.key -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:"+hash+" -pkeyopt rsa_mgf1_md:"+hash,
			string(decoded(between(request, `CipherValue>([^<]+)`))))
		check.OK(t, os.WriteFile(filepath.Join(keys, "aes"), []byte(key), 0o600))
		check.Contains(t, xmlsec(t, keys, "--decrypt --aeskey aes", request), "ABC-1")
	}
}

func TestXMLSecVerifiesAHolderOfKey(t *testing.T) {
	request := requestWith(signing(wsse.NameKeyBy(wsse.HolderOfKey), wsse.SignTokens()),
		wsse.WithAssertion([]byte(`<a:Assertion xmlns:a='urn:oasis:names:tc:SAML:1.0:assertion' AssertionID='_a'> <a:Conditions/></a:Assertion>`)))
	check.Contains(t, request, `URI="#_a"`)
	xmlsec(t, keyFolder(t), "--verify --pubkey-cert-pem client.crt --id-attr:AssertionID Assertion", request)
}

// Neither this xmlsec1 nor this WSS4J knows RSA-PSS.
func TestOpenSSLVerifiesPSS(t *testing.T) {
	keys, request := keyFolder(t), requestWith(signing(wsse.PSS()))
	xmllint := peer.Program(t, "xmllint", "--exc-c14n", "-")
	xmllint.Stdin = strings.NewReader(`<ds:SignedInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#">` + between(request, `<ds:SignedInfo>(.*</ds:SignedInfo>)`))
	check.OK(t, os.WriteFile(filepath.Join(keys, "value"), decoded(between(request, `SignatureValue>([^<]+)`)), 0o600))
	openssl(t, keys, "dgst -sha256 -prverify client.key -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:32 -signature value", peer.Output(t, xmllint))
}
