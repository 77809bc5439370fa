package wsse_test

import (
	"context"
	"crypto"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/wsdl"
)

func allCredentials() wsse.Credentials {
	return wsse.Credentials{User: "me", Password: "secret", Key: pki.Client(), Service: pki.Server().Leaf, Assertion: []byte(assertion20)}
}

// serving returns a service that demands all that a policy asks of an operation, but its assertion.
func serving(t *testing.T, policy, operation string) *receiver {
	t.Helper()
	asked, store := check.Must(securitypolicy.Parse(policy)).Alternatives(operation)[0].Exchange, wsse.WithStore(new(mapStore))
	handler := func(x protection.Exchange) *receiver {
		options := soap.HandlerOptions{wsse.Serving(x, pki.Server(), pki.Client().Leaf), store}
		if x.Request.Password == protection.PasswordText || x.Request.Password == protection.PasswordDigest {
			options = append(options, wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool {
				_, isText := token.Password()
				return token.Matches("secret") && isText == (x.Request.Password == protection.PasswordText)
			}))
		}
		if asked.Bootstrap != nil {
			options = append(options, wsse.AcceptConversations(0))
		}
		r := newHandler(shop.Store{}, options)
		t.Cleanup(func() { _, _ = io.WriteString(t.Output(), r.log.String()) })
		return r
	}
	calls := handler(asked)
	if asked.Bootstrap == nil {
		return calls
	}
	openings := handler(*asked.Bootstrap)
	return &receiver{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.Header.Get("Soapaction"), `/RST/SCT"`) {
			openings.ServeHTTP(w, r)
		} else {
			calls.ServeHTTP(w, r)
		}
	})}
}

// callUnder places an order as if its operation had a name and a policy, and returns the requests that were sent.
func callUnder(t *testing.T, url, policy, operation string, options ...soap.ClientOption) (string, error) {
	t.Helper()
	placing := *shop.Shop11Binding.Operation("PlaceOrder")
	placing.Name = operation
	tap := &wiretap{RoundTripper: serving(t, policy, operation)}
	client := soap.NewClient(url, []*soap.Binding{{Policy: policy, Operations: []*soap.Operation{&placing}}}, tap.option(), soap.WithAddressing(), soap.ClientOptions(options))
	_, err := soap.CallMethod(t.Context(), client, "PlaceOrder", newOrder(1), nil)
	return strings.Join(tap.requests, "\n"), err
}

const (
	overTLS    = "TransportBinding(TransportToken(HttpsToken) AlgorithmSuite(Basic256) IncludeTimestamp) "
	ownKeys    = "InitiatorToken(X509Token[IncludeToken=AlwaysToRecipient]) RecipientToken(X509Token[IncludeToken=Never]) "
	wholeBody  = " SignedParts(Body) EncryptedParts(Body)"
	asymmetric = "AsymmetricBinding(" + ownKeys + "AlgorithmSuite(Basic128) IncludeTimestamp)"
)

func TestWhatAPolicySends(t *testing.T) {
	for policy, c := range map[string]struct{ has, lacks string }{
		"SupportingTokens(UsernameToken(HashPassword))":                 {"#PasswordDigest Nonce", "Timestamp"},
		"SupportingTokens(UsernameToken(NoPassword))":                   {"Username>me<", "Password"},
		"SupportingTokens(UsernameToken(Nonce Created))":                {"#PasswordText Nonce", "Signature"},
		overTLS + "SignedSupportingTokens(UsernameToken)" + wholeBody:   {"Timestamp >secret< Zoë", "Signature"},
		overTLS + "EndorsingSupportingTokens(SamlToken)":                {"Assertion #SAMLID #rsa-sha1", "BinarySecurityToken"},
		overTLS + "SupportingTokens(X509Token)":                         {"BinarySecurityToken", "Signature"},
		asymmetric + " SupportingTokens(UsernameToken) SignedParts":     {"#aes128-cbc #rsa-oaep-mgf1p X509IssuerSerial Zoë", "secret"},
		asymmetric + wholeBody + " Wss10(MustSupportRefKeyIdentifier)":  {"#X509SubjectKeyIdentifier #rsa-sha1", "Zoë"},
		asymmetric + " Input(SignedParts(Body)) Output(EncryptedParts)": {"Zoë", "EncryptedData"},

		"AsymmetricBinding(" + ownKeys + "AlgorithmSuite(TripleDesSha256Rsa15) EncryptSignature EncryptBeforeSigning)" + wholeBody: {"#tripledes-cbc #rsa-1_5", "SignatureValue Timestamp"},
		"AsymmetricBinding(InitiatorToken(X509Token[IncludeToken=Never](RequireThumbprintReference)) RecipientToken(X509Token) AlgorithmSuite(Basic256Sha256)) SignedParts(Body)": {
			"#ThumbprintSHA1 #rsa-sha256", "BinarySecurityToken"},
		"SymmetricBinding(ProtectionToken(X509Token[IncludeToken=Never](RequireDerivedKeys)) AlgorithmSuite(Basic192))" + wholeBody:    {"/200512/dk Length>24< #hmac-sha1", "Zoë"},
		"SymmetricBinding[Version=2005](ProtectionToken(X509Token(RequireDerivedKeys)) AlgorithmSuite(Basic256GCMSha256))" + wholeBody: {"/2005/02/sc/dk #aes256-gcm", "Zoë"},

		"SymmetricBinding(ProtectionToken(X509Token[IncludeToken=Never]) AlgorithmSuite(Basic128)) SignedEndorsingSupportingTokens(X509Token)": {
			"BinarySecurityToken #hmac-sha1 #rsa-sha1", "EncryptedData"},
		"ExactlyOne(All(SupportingTokens(KerberosToken)) All All(SupportingTokens(UsernameToken)))":                   {">secret<", "Timestamp"},
		"Operations[Names=A;Place](Input(SupportingTokens(UsernameToken))) Operations[Names=B](Input(KerberosToken))": {">secret<", "Timestamp"},
	} {
		t.Run(c.has, func(t *testing.T) {
			sent, err := callUnder(t, "https://127.0.0.1", policy, "Place", wsse.FromPolicy(allCredentials(), wsse.AllowWeakAlgorithms()))
			check.OK(t, err)
			check.Contains(t, sent, strings.Fields(c.has)...)
			check.Lacks(t, sent, strings.Fields(c.lacks)...)
		})
	}
}

func TestAPolicyThatCannotBeMetSendsNothing(t *testing.T) {
	all, weak := allCredentials(), wsse.AllowWeakAlgorithms()
	key := wsse.Credentials{Key: pki.Client()}
	for cause, c := range map[string]struct {
		policy string
		option soap.ClientOption
	}{
		"asks for UsernameToken: a user or a password is missing": {"SupportingTokens(UsernameToken)", wsse.FromPolicy(key)},
		"asks for X509Token: there is no key":                     {asymmetric + wholeBody, wsse.FromPolicy(wsse.Credentials{}, weak)},
		"RecipientToken: there is no certificate to encrypt for":  {asymmetric + wholeBody, wsse.FromPolicy(key, weak)},
		"RecipientToken: nobody is trusted":                       {asymmetric, wsse.FromPolicy(key, weak)},
		"IssuedToken: there is no assertion":                      {"SupportingTokens(IssuedToken)", wsse.FromPolicy(key)},
		"SamlToken: the assertion is of the other version":        {"SupportingTokens(SamlToken(WssSamlV11Token10))", wsse.FromPolicy(all)},
		"Basic128, which is weak; wsse.AllowWeakAlgorithms":       {asymmetric, wsse.FromPolicy(all)},
		"TransportBinding, which needs an https URL":              {overTLS + "SupportingTokens(UsernameToken)", wsse.FromPolicy(all)},
		"SpnegoContextToken, which is not supported":              {overTLS + "EndorsingSupportingTokens(SpnegoContextToken)", wsse.FromPolicy(all)},
		"EncryptedElements, which":                                {asymmetric + " Output(EncryptedElements)", wsse.FromPolicy(all, weak)},
		"Attachments inside SignedParts":                          {asymmetric + " SignedParts(Attachments)", wsse.FromPolicy(all, weak)},
		"RequireImpliedDerivedKeys inside X509Token":              {"SymmetricBinding(ProtectionToken(X509Token(RequireImpliedDerivedKeys)))", wsse.FromPolicy(all)},
		"InclusiveC14N inside AlgorithmSuite":                     {"TransportBinding(AlgorithmSuite(Basic256 InclusiveC14N))", wsse.FromPolicy(all)},
		"EncryptedParts without a token":                          {"EncryptedParts(Body)", wsse.FromPolicy(all)},
		"leave out the other options":                             {asymmetric, soap.ClientOptions{wsse.FromPolicy(all, weak), forServer()}},
	} {
		sent, err := callUnder(t, "http://127.0.0.1", c.policy, "Place", c.option)
		check.Fails(t, err, cause)
		check.Equal(t, sent, "")
	}
}

func TestWhatAUserAddsToAPolicy(t *testing.T) {
	credentials, policy := allCredentials(), overTLS+"SupportingTokens(UsernameToken)"
	credentials.AllowPlainHTTP, credentials.SignatureHash = true, crypto.SHA1
	check.Must(callUnder(t, "http://127.0.0.1", policy, "Place", wsse.FromPolicy(credentials)))
	_, err := callUnder(t, "http://127.0.0.1", policy, "Place", wsse.FromPolicy(credentials), wsse.RequireSignature(pki.Roots()))
	check.Fails(t, err, "the message is not signed")
	sent := check.Must(callUnder(t, "http://127.0.0.1", strings.Replace(asymmetric, "Basic128", "Basic128Sha256", 1), "Place", wsse.FromPolicy(credentials)))
	check.Contains(t, sent, "#rsa-sha1", "xmlenc#sha256")
}

func TestASymmetricReplyMustUseTheKeyOfItsRequest(t *testing.T) {
	// Anyone can make a reply that is signed and encrypted with a key of their own.
	forged := validRequest(wsse.WithSymmetricBinding(pki.Client().Leaf, 0))
	forger := &receiver{Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/xml")
		_, _ = w.Write([]byte(forged))
	})}
	check.Fails(t, forger.client(wsse.RequireEncryption(pki.Client()), wsse.WithSymmetricBinding(pki.Server().Leaf, 0)).Ping(t.Context()), "cannot be decrypted")
}

// published is found before TestMain changes the folder.
var published = check.Must(filepath.Abs("../../../shared/policies"))

// TestPublishedPolicies runs the examples of OASIS and WCF against our own handler.
func TestPublishedPolicies(t *testing.T) {
	found := check.Must(filepath.Glob(filepath.Join(published, "*", "*.wsdl")))
	if found == nil {
		t.Skip("../shared/policies is not there")
	}
	var met int
	refused := map[string]bool{}
	for _, path := range found {
		for _, b := range check.Must(wsdl.Load(t.Context(), []string{path}, wsdl.Options{})).Bindings {
			credentials := allCredentials()
			if strings.Contains(b.Policy, "WssSamlV11") {
				credentials.Assertion = []byte(assertion11)
			}
			sent, err := callUnder(t, "https://127.0.0.1", b.Policy, b.Operations[0].Name.Local, wsse.FromPolicy(credentials, wsse.AllowWeakAlgorithms()))
			switch {
			case err == nil:
				met++
			case sent == "":
				_, assertion, _ := strings.Cut(err.Error(), "asks for ")
				refused[strings.Trim(strings.Fields(assertion)[0], ",")] = true
			default:
				t.Errorf("%s: %v", b.Name.Local, err)
			}
		}
	}
	check.Equal(t, met, 30+1) // and the binding of the token service
	check.Equal(t, refused, map[string]bool{"IssuedToken": true, "SpnegoContextToken": true})
}

func FuzzFromPolicy(f *testing.F) {
	for _, policy := range []string{
		asymmetric + wholeBody, overTLS + "EndorsingSupportingTokens(SecureConversationToken(BootstrapPolicy(" + overTLS + ")))",
		"SymmetricBinding(ProtectionToken(X509Token) ProtectTokens) SignedParts(Header[Name=a%20]) ExactlyOne(All All(SupportingTokens(SamlToken)))",
	} {
		f.Add(policy)
	}
	option, plain := wsse.FromPolicy(allCredentials(), wsse.AllowWeakAlgorithms()), newHandler(shop.Store{}, wsse.WithoutMustUnderstand())
	f.Fuzz(func(t *testing.T, policy string) {
		binding := *shop.Shop11Binding
		binding.Policy = policy
		tap := &wiretap{RoundTripper: plain}
		_, err := soap.CallMethod(t.Context(), soap.NewClient("https://127.0.0.1", []*soap.Binding{&binding}, tap.option(), option), "PlaceOrder", newOrder(1), nil)
		if err == nil && len(tap.requests) == 0 {
			t.Error("a call has succeeded without a request")
		}
	})
}
