package signatures_test

import (
	"crypto"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

func encryptingServer(t *testing.T) string {
	t.Helper()
	handler := func(options ...wsse.DecryptOption) http.Handler {
		return shop.NewShopHandler(shop.Store{}, wsse.RequireSignature(pki.Roots()), wsse.RequireEncryption(pki.Server(), options...),
			wsse.WithSignature(pki.Server()), wsse.WithEncryptionForSigner(), wsse.WithConfirmation(),
			soap.WithErrorLog(slog.New(slog.NewTextHandler(t.Output(), nil))))
	}
	mux := http.NewServeMux()
	mux.Handle("/", handler())
	mux.Handle("/weak", handler(wsse.AllowWeakEncryption(wsse.AES128CBC, wsse.TripleDESCBC, wsse.RSA15)))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}

// found returns what WSS4J has found in a request, which it says in its reply.
func found(t *testing.T, url, policy string, options ...soap.ClientOption) string {
	t.Helper()
	binding := *shop.Shop11Binding
	binding.Policy = policy
	client := soap.NewClient(url, []*soap.Binding{&binding}, options...)
	receipt, err := soap.CallMethod(t.Context(), client, "PlaceOrder", &shop.Order{Customer: "Zoë"}, nil)
	if err != nil {
		return err.Error()
	}
	return receipt.(*shop.Receipt).Customer
}

func TestEncryptionWithWSS4J(t *testing.T) {
	report, url := start(t, peer.WSS4J(t, "testdata/EncryptedShop.java", encryptingServer(t), keyFolder(t)))
	const answered = ": 200 CN=server signed Timestamp Body SignatureConfirmation, confirmation, decrypted Body: Zoe\n"
	check.Equal(t, report, "key name"+answered+"key name"+answered+"key name"+answered+"key name"+answered+"encrypted first"+answered+
		"element, header and signature: 200 CN=server signed Timestamp Body Trace SignatureConfirmation, confirmation, decrypted Body: Zoe\n"+
		"derived"+answered+"CBC: 500 : nothing\nRSA 1.5: 500 : nothing\nCBC/weak"+answered+"RSA 1.5/weak"+answered)

	t.Run("options", func(t *testing.T) { optionsAgainstWSS4J(t, url) })
	t.Run("policies", func(t *testing.T) { policiesAgainstWSS4J(t, url) })
}

func optionsAgainstWSS4J(t *testing.T, url string) {
	type options = soap.ClientOptions
	server, password := pki.Server().Leaf, wsse.WithPasswordText("me", "secret")
	encrypting := func(options ...wsse.EncryptOption) soap.Option { return wsse.WithEncryption(server, options...) }
	demanding := options{wsse.RequireSignature(pki.Roots()), wsse.RequireEncryption(pki.Client()), wsse.WithConfirmation()}
	everything := wsse.EncryptOnly(wsse.Body, wsse.Header(shop.SessionElement.Name), wsse.UsernameToken, wsse.Signature)
	derived := []wsse.EncryptOption{wsse.DeriveKeys(), wsse.EncryptWith(wsse.AES256CBC)} // this WSS4J reads no derived key for GCM
	middle := pki.Issue(new(pki.Root()), "middle", pki.ECDSAKey(), pki.AsAuthority)
	chained := pki.Issue(&middle, "chained", pki.ECDSAKey())
	chained.Certificate = append(chained.Certificate, middle.Leaf.Raw)
	for name, c := range map[string]struct {
		path    string
		options options
		want    string
	}{
		"alone":          {"/", options{encrypting()}, "decrypted Body"},
		"key identifier": {"/", options{encrypting(wsse.NameRecipientBy(wsse.KeyIdentifier), wsse.EncryptWith(wsse.AES128GCM))}, "decrypted Body"},
		"binary token":   {"/", options{encrypting(wsse.NameRecipientBy(wsse.BinaryToken), wsse.EncryptWith(wsse.AES256CBC))}, "decrypted Body"},
		"old":            {"/", options{encrypting(wsse.NameRecipientBy(wsse.Thumbprint), wsse.EncryptWith(wsse.TripleDESCBC, wsse.RSA15))}, "decrypted Body"},
		"derived":        {"/", options{encrypting(derived...)}, "decrypted Body"},
		"both ways":      {"/both/confirm", options{signing(), encrypting(), demanding}, "CN=client signed Timestamp Body, decrypted Body"},
		"first":          {"/", options{signing(), encrypting(wsse.EncryptBeforeSigning())}, "CN=client signed Timestamp Body, decrypted Body"},
		"everything": {"/", options{session, password, signing(wsse.SignTokens()), encrypting(everything)},
			"CN=client signed Timestamp Body Session BinarySecurityToken UsernameToken, decrypted Session Body UsernameToken Signature, password"},
		"everything first": {"/", options{session, password, signing(), encrypting(everything, wsse.EncryptBeforeSigning())},
			"CN=client signed Timestamp Body EncryptedHeader, decrypted Session Body, decrypted UsernameToken Signature, password"},
		"symmetric": {"/symmetric", options{wsse.WithSymmetricBinding(server, 0)}, "HMAC signed Timestamp Body, decrypted Body"},
		"symmetric, derived and endorsed": {"/symmetric/confirm", options{wsse.WithSymmetricBinding(server, 0, derived...), signing(), wsse.WithConfirmation()},
			"CN=client signed Signature, HMAC signed Timestamp Body, decrypted Body"},
		"symmetric and weak": {"/symmetric/weak", options{wsse.WithSymmetricBinding(server, crypto.SHA1, wsse.DeriveKeys(), wsse.EncryptWith(wsse.AES128CBC))},
			"HMAC signed Timestamp Body, decrypted Body"},
		"body alone": {"/", options{signing(wsse.SignOnly(wsse.Body))}, "CN=client signed Body"},
		"path":       {"/", options{wsse.WithSignature(chained, wsse.NameKeyBy(wsse.CertificatePath))}, "CN=chained signed Timestamp Body"},
		"actor":      {"/actor", options{signing(), password, wsse.WithRole("urn:gate"), wsse.WithoutMustUnderstand()}, "CN=client signed Timestamp Body, password"},
	} {
		if got := found(t, url+c.path, "", c.options); got != c.want+": Zoe" {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func policiesAgainstWSS4J(t *testing.T, url string) {
	const (
		rest   = " AlgorithmSuite(Basic128) IncludeTimestamp"
		parts  = " SignedParts(Body) EncryptedParts(Body)"
		tokens = "InitiatorToken(X509Token[IncludeToken=AlwaysToRecipient]) RecipientToken(X509Token[IncludeToken=Never](RequireKeyIdentifierReference))"
		shared = "ProtectionToken(X509Token[IncludeToken=Never](RequireDerivedKeys RequireThumbprintReference))"
	)
	credentials := wsse.Credentials{User: "me", Password: "secret", Key: pki.Client(), Service: pki.Server().Leaf}
	for _, c := range []struct{ path, policy, want string }{
		{"/both/weak", "AsymmetricBinding(" + tokens + rest + " ProtectTokens) SignedEncryptedSupportingTokens(UsernameToken(HashPassword))" + parts,
			"CN=client signed Timestamp Body BinarySecurityToken UsernameToken, decrypted Body UsernameToken, password"},
		{"/symmetric/weak", "SymmetricBinding(" + shared + rest + " ProtectTokens) SignedSupportingTokens(UsernameToken)" + parts,
			"HMAC signed Timestamp Body DerivedKeyToken UsernameToken, decrypted Body UsernameToken, password"},
		{"/symmetric/weak/confirm", "SymmetricBinding[Version=2005](" + shared + rest + " EncryptBeforeSigning) EndorsingSupportingTokens(X509Token) Wss11(RequireSignatureConfirmation)" + parts,
			"CN=client signed Signature, HMAC signed Timestamp Body, decrypted Body"},
	} {
		check.Equal(t, found(t, url+c.path, c.policy, wsse.FromPolicy(credentials, wsse.AllowWeakAlgorithms())), c.want+": Zoe")
	}
}
