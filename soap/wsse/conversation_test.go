package wsse_test

import (
	"context"
	"crypto/x509"
	"errors"
	"io"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// mapStore is a store that can be taken down.
type mapStore struct {
	entries sync.Map
	failure error
}

func (s *mapStore) Add(_ context.Context, e wsse.StoreEntry) (bool, error) {
	_, present := s.entries.LoadOrStore(e.Key, e.Value)
	return !present, s.failure
}

func (s *mapStore) Get(_ context.Context, key string) ([]byte, error) {
	value, _ := s.entries.Load(key)
	bytes, _ := value.([]byte)
	return bytes, s.failure
}

func (s *mapStore) Delete(_ context.Context, key string) error {
	s.entries.Delete(key)
	return s.failure
}

func conversing(options ...soap.HandlerOption) *receiver {
	return newHandler(greeter{}, wsse.AcceptConversations(time.Hour), wsse.RequireUsernameToken(acceptsSecret), soap.HandlerOptions(options))
}

func (w *wiretap) overTLS(options ...soap.ClientOption) shop.ShopClient {
	return shop.NewShopClient("https://127.0.0.1", w.option(), soap.ClientOptions(options))
}

// steps returns what the requests since the last call have asked for.
func (w *wiretap) steps() string {
	var steps []string
	for _, request := range w.requests {
		step := "call"
		if match := regexp.MustCompile(`/RST/(SCT[/\w]*)`).FindStringSubmatch(request); match != nil {
			step = match[1]
		}
		steps = append(steps, step)
	}
	w.requests = nil
	return strings.Join(steps, " ")
}

func whoCalls(t *testing.T, client shop.ShopClient, options ...soap.CallOption) string {
	t.Helper()
	receipt, err := client.PlaceOrder(t.Context(), newOrder(1), options...)
	check.OK(t, err)
	return receipt.Customer
}

var me = wsse.WithPasswordText("me", "secret")

func TestTheLifeOfAConversation(t *testing.T) {
	for space, talk := range map[string]*wsse.Conversation{"/2005/02/sc": {}, "/ws-secureconversation/200512": {Version13: true}} {
		synctest.Test(t, func(t *testing.T) {
			r := conversing()
			tap := &wiretap{RoundTripper: r}
			client := tap.overTLS(wsse.WithConversation(talk), me)
			check.Equal(t, whoCalls(t, client)+whoCalls(t, client), "meme")
			used := tap.requests[2]
			check.Contains(t, used, space, "hmac-sha256")
			check.Lacks(t, used, "secret", "UsernameToken")
			check.Equal(t, tap.steps(), "SCT call call")
			r.post(used, "")
			check.Contains(t, r.log.String(), "a replay")

			time.Sleep(50 * time.Minute)
			check.Equal(t, whoCalls(t, client)+tap.steps(), "meSCT/Renew call")
			time.Sleep(61 * time.Minute)
			check.Equal(t, whoCalls(t, client), "me")
			used = tap.requests[1]
			check.OK(t, talk.Close(t.Context()))
			check.OK(t, talk.Close(t.Context()))
			check.Equal(t, tap.steps(), "SCT call SCT/Cancel")
			check.Contains(t, r.post(used, ""), "BadContextToken")
		})
	}
}

func TestALostContextIsOpenedAgain(t *testing.T) {
	tap := &wiretap{RoundTripper: conversing()}
	client := tap.overTLS(wsse.WithConversation(new(wsse.Conversation)), me)
	whoCalls(t, client)
	tap.RoundTripper = conversing()
	check.Equal(t, whoCalls(t, client)+tap.steps(), "meSCT call call SCT call")
}

func TestAContextExpiresWhateverItsClientThinks(t *testing.T) {
	var ahead time.Duration
	r := conversing(wsse.AcceptConversations(time.Minute), wsse.WithClock(func() time.Time { return time.Now().Add(ahead) }))
	tap := &wiretap{RoundTripper: r}
	client := tap.overTLS(wsse.WithConversation(new(wsse.Conversation)), me)
	whoCalls(t, client)
	ahead = 2 * time.Minute
	check.Equal(t, whoCalls(t, client)+tap.steps(), "meSCT call call SCT call")
}

func TestUsersDoNotShareAContext(t *testing.T) {
	tap := &wiretap{RoundTripper: conversing()}
	client := tap.overTLS(me, wsse.WithConversation(new(wsse.Conversation)))
	check.Equal(t, whoCalls(t, client)+whoCalls(t, client, wsse.WithPasswordText("you", "secret"))+whoCalls(t, client), "meyoume")
	check.Fails(t, client.Ping(t.Context(), wsse.WithPasswordText("me", "wrong")), "opening a secure conversation", "InvalidSecurity")
	check.Equal(t, tap.steps(), "SCT call SCT call call SCT")
	check.Equal(t, whoCalls(t, tap.overTLS(me)), "me")
	check.Fails(t, tap.overTLS().Ping(t.Context()), "Security header")
}

// serial lets concurrent calls share a receiver, whose log is not made for that.
type serial struct {
	sync.Mutex
	*wiretap
}

func (s *serial) RoundTrip(request *http.Request) (*http.Response, error) {
	s.Lock()
	defer s.Unlock()
	return s.wiretap.RoundTrip(request)
}

func TestConcurrentCallsOpenOneContext(t *testing.T) {
	tap := &serial{wiretap: &wiretap{RoundTripper: conversing()}}
	client := tap.overTLS(soap.WithHTTPClient(&http.Client{Transport: tap}), me, wsse.WithConversation(new(wsse.Conversation)))
	var calls sync.WaitGroup
	for range 4 {
		calls.Go(func() { whoCalls(t, client) })
	}
	calls.Wait()
	check.Equal(t, tap.steps(), "SCT call call call call")
}

func TestAConversationWithoutTLS(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newReceiver(wsse.AcceptConversations(time.Hour), wsse.RequireEncryption(pki.Server()), wsse.WithSignature(pki.Server()), wsse.WithEncryptionForSigner())
		tap, talk := &wiretap{RoundTripper: r}, new(wsse.Conversation)
		client := r.client(tap.option(), bothWays(), forServer(), wsse.RequireEncryption(pki.Client()), wsse.WithConversation(talk))
		check.Contains(t, whoCalls(t, client), "Zoë")
		check.Lacks(t, tap.requests[1]+tap.replies[1], "BinarySecurityToken", "EncryptedKey")
		time.Sleep(50 * time.Minute)
		whoCalls(t, client)
		check.OK(t, talk.Close(t.Context()))
		check.Lacks(t, tap.all(), "Zoë", "BinarySecret")
		check.Equal(t, tap.steps(), "SCT call SCT/Renew call SCT/Cancel")
	})
}

// withholding keeps the requests that contain a mark from their receiver.
type withholding struct {
	*receiver
	mark, kept string
}

func (w *withholding) RoundTrip(request *http.Request) (*http.Response, error) {
	if text := string(check.Must(io.ReadAll(check.Must(request.GetBody())))); strings.Contains(text, w.mark) {
		w.kept = text
		return nil, io.EOF
	}
	return w.receiver.RoundTrip(request)
}

// briefly grants keys that a client can find old while the handler still accepts its timestamps.
var briefly = wsse.AcceptConversations(4 * time.Minute)

// stepOf returns the request of a conversation that has a mark, which the receiver has not seen.
func stepOf(r *receiver, mark string) string {
	w, talk := &withholding{receiver: r, mark: mark}, new(wsse.Conversation)
	client := shop.NewShopClient("https://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: w}), me, wsse.WithConversation(talk))
	for _, age := range []time.Duration{200 * time.Second, 0} {
		_, _ = client.PlaceOrder(context.Background(), newOrder(1), wsse.WithClock(func() time.Time { return time.Now().Add(-age) }))
	}
	if w.kept == "" {
		_ = talk.Close(context.Background())
	}
	return w.kept
}

func TestRefusalsInAConversation(t *testing.T) {
	const issue, renew, cancel, call = "/Issue<", "/Renew<", "/Cancel<", "customer"
	without := func(name string) func(string) string {
		return func(message string) string { return changed(message, elementIn(message, name), "") }
	}
	replacing := func(pairs ...string) func(string) string {
		return func(message string) string { return changed(message, pairs...) }
	}
	for cause, c := range map[string]struct {
		step   string
		change func(string) string
	}{
		"needs a UsernameToken":          {issue, without("wsse:UsernameToken")},
		"could not be authenticated":     {renew, replacing(">secret<", ">wrong<")},
		"the credentials that opened it": {renew, replacing(">me<", ">you<")},
		"the message is not signed":      {call, without("ds:Signature")},
		"not signed":                     {cancel, without("ds:Signature")},
		"signature value is wrong":       {call, replacing("<ds:SignatureValue>", "<ds:SignatureValue>AAAA")},
		"want an HMAC":                   {call, replacing("#hmac-sha256", "#rsa-sha256")},
		"has changed":                    {call, replacing("<wsu:Expires>2", "<wsu:Expires>3")},
		"is not known":                   {call, replacing("Identifier>urn:", "Identifier>urn:other")},
		"for another context":            {cancel, replacing(`URI="urn:`, `URI="urn:other`)},
		"for another token":              {issue, replacing("/sc/sct<", "/saml<")},
		"that its action announces":      {issue, replacing("/Issue<", "/Validate<")},
		"KeySize must be":                {issue, replacing(">256<", ">8<")},
	} {
		t.Run(cause, func(t *testing.T) {
			r := conversing(briefly)
			check.Contains(t, r.post(c.change(stepOf(r, c.step)), ""), "Fault")
			check.Contains(t, r.log.String(), cause)
		})
	}
}

func TestHandlersThatShareAStore(t *testing.T) {
	store := new(mapStore)
	one, other := conversing(wsse.WithStore(store)), conversing(wsse.WithStore(store))
	tap := &wiretap{RoundTripper: one}
	client := tap.overTLS(me, wsse.WithConversation(new(wsse.Conversation)))
	whoCalls(t, client)
	tap.RoundTripper = other
	check.Equal(t, whoCalls(t, client)+tap.steps(), "meSCT call call")

	digest, signature := validRequest(wsse.WithPasswordDigest("me", "secret")), signedBy(pki.Client())
	one.accepts(t, digest)
	check.Contains(t, other.post(digest, ""), "FailedAuthentication")
	newReceiver(wsse.WithStore(store)).accepts(t, signature)
	newReceiver(wsse.WithStore(store)).refuses(t, signature, "a replay")

	store.failure = errors.New("it is down")
	check.Fails(t, client.Ping(t.Context()), "InvalidSecurity")
	check.Contains(t, other.post(validRequest(wsse.WithPasswordDigest("me", "secret")), "")+other.log.String(), "internal error", "the store has failed: it is down")
	newReceiver(wsse.WithStore(store)).refuses(t, signedBy(pki.Client()), "the store has failed")
}

func TestAContextOfAnotherHandlerIsRefused(t *testing.T) {
	accepting, store := wsse.AcceptConversations(time.Hour), wsse.WithStore(new(mapStore))
	nobody := wsse.RequireUsernameToken(func(context.Context, wsse.Token) bool { return false })
	for name, c := range map[string]struct{ opener, other *receiver }{
		"one option":     {conversing(accepting), newHandler(greeter{}, accepting, nobody)},
		"no password":    {newHandler(greeter{}, accepting, store), newHandler(greeter{}, accepting, store, nobody)},
		"no certificate": {conversing(store), newReceiver(accepting, store, wsse.RequireSignature(pki.Roots(), wsse.SignedParts(wsse.Timestamp)))},
	} {
		t.Run(name, func(t *testing.T) {
			call := stepOf(c.opener, "customer")
			check.Contains(t, c.other.post(call, ""), "BadContextToken")
			c.opener.accepts(t, call)
		})
	}
}

func TestAContextEndsWithItsCertificate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		key := pki.Issue(new(pki.Root()), "brief", pki.ECDSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().Add(time.Minute) })
		r := newReceiver(wsse.AcceptConversations(time.Hour))
		client := (&wiretap{RoundTripper: r}).overTLS(wsse.WithSignature(key), wsse.WithConversation(new(wsse.Conversation)))
		check.OK(t, client.Ping(t.Context()))
		time.Sleep(2 * time.Minute)
		check.Fails(t, client.Ping(t.Context()), "opening a secure conversation")
		check.Contains(t, r.log.String(), "it expired at")
	})
}

// FuzzConversation edits a request of a conversation, and the reply that opens one.
func FuzzConversation(f *testing.F) {
	for i, text := range []string{"", "<KeySize>-8</KeySize>", "<a/>", ` wsu:Id="x"`} {
		f.Add(uint16(i*400), uint16(i), uint8(i), text)
	}
	f.Fuzz(func(t *testing.T, offset, removed uint16, step uint8, inserted string) {
		edit := func(text string) string {
			start := int(offset) % len(text)
			return text[:start] + inserted + text[min(start+int(removed), len(text)):]
		}
		r := conversing(briefly)
		postInProportion(t, r, edit(stepOf(r, []string{"/Issue<", "/Renew<", "/Cancel<", "customer"}[step%4])))
		check.Lacks(t, r.log.String(), "panic")

		editing := &receiver{Handler: http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			w.Header().Set("Content-Type", "text/xml")
			_, _ = io.WriteString(w, edit(r.post(string(check.Must(io.ReadAll(request.Body))), "")))
		})}
		_ = (&wiretap{RoundTripper: editing}).overTLS(me, wsse.WithConversation(new(wsse.Conversation))).Ping(t.Context())
	})
}
