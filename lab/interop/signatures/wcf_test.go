package signatures_test

import (
	"bytes"
	"context"
	"crypto"
	"encoding/pem"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/beevik/etree"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// caller answers with who has called.
type caller struct{ shop.UnimplementedShopServer }

func (caller) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	if signer := wsse.Signer(ctx); signer != nil {
		return &shop.Receipt{Customer: signer.Subject.String(), Status: shop.StatusOpen}, nil
	}
	return &shop.Receipt{Customer: wsse.User(ctx), Status: shop.StatusOpen}, nil
}

// recordingShop serves WCF's clients under /password and /certificate, and keeps the shapes of the requests to each path.
type recordingShop struct {
	*httptest.Server
	mutex  sync.Mutex
	shapes map[string][]string
}

func newRecordingShop(t *testing.T) *recordingShop {
	t.Helper()
	common := soap.HandlerOptions{
		wsse.WithReplyTimestamp(5 * time.Minute), wsse.AcceptConversations(5*time.Minute, wsse.AllowWeakAlgorithms()),
		soap.WithFaultStatus(http.StatusInternalServerError), soap.WithErrorLog(slog.New(slog.NewTextHandler(t.Output(), nil))),
	}
	byPassword := shop.NewShopHandler(caller{}, common, wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") }))
	byCertificate := shop.NewShopHandler(caller{}, common,
		wsse.RequireSignature(pki.Roots(), wsse.SignedParts(wsse.Timestamp, wsse.To), wsse.AllowWeakAlgorithms()))
	s := &recordingShop{shapes: map[string][]string{}}
	s.Server = httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := check.Must(io.ReadAll(r.Body))
		s.mutex.Lock()
		s.shapes[r.URL.Path] = append(s.shapes[r.URL.Path], shapeOf(body))
		s.mutex.Unlock()
		if r.Body = io.NopCloser(bytes.NewReader(body)); strings.HasPrefix(r.URL.Path, "/password") {
			byPassword.ServeHTTP(w, r)
		} else {
			byCertificate.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *recordingShop) take(path string) []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer delete(s.shapes, path)
	return s.shapes[path]
}

var prefixes = regexp.MustCompile(`/\w+:`)

// shapeOf describes an envelope without what differs from one message to the next: the names of
// its elements, the URIs that say what they are, and the name of what each reference leads to.
func shapeOf(envelope []byte) string {
	tree := etree.NewDocument()
	if err := tree.ReadFromBytes(envelope); err != nil {
		return err.Error()
	}
	var lines []string
	for _, e := range tree.FindElements("//*") {
		line := prefixes.ReplaceAllString(e.GetPath(), "/") + " " + e.NamespaceURI()
		for _, name := range []string{"Algorithm", "ValueType", "Type"} {
			line += " " + e.SelectAttrValue(name, "")
		}
		if id, isLocal := strings.CutPrefix(e.SelectAttrValue("URI", ""), "#"); isLocal {
			line += " to " + tree.FindElement("//*[@Id='"+id+"']").Tag
		}
		if slices.Contains([]string{"Action", "TokenType", "RequestType", "KeySize", "Address"}, e.Tag) {
			line += " " + e.Text()
		}
		if e.SelectAttr("mustUnderstand") != nil {
			line += " mustUnderstand"
		}
		lines = append(lines, line)
	}
	slices.Sort(lines) // of their order, a strict layout asks only that the timestamp is first and a signature last
	tokens := tree.FindElements("//Security/*")
	return strings.Join(append(lines, tokens[0].Tag, tokens[len(tokens)-1].Tag), "\n")
}

func actionsOf(shapes []string) (actions string) {
	for _, shape := range shapes {
		_, rest, _ := strings.Cut(shape, "Header/Action")
		actions += " " + path.Base(strings.Fields(rest)[1])
	}
	return strings.ReplaceAll(strings.TrimSpace(actions), "urn:example:shop:", "")
}

func TestWCF(t *testing.T) {
	server, keys := newRecordingShop(t), keyFolder(t)
	trusted := filepath.Join(keys, "tls.crt")
	check.OK(t, os.WriteFile(trusted, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600))
	wcf := peer.PowerShell(t, "testdata/wcf.ps1", server.URL, keys)
	wcf.Env = append(wcf.Env, "SSL_CERT_FILE="+trusted)
	check.Equal(t, peer.Output(t, wcf), `password: me, me
certificate: CN=client, CN=client
password/2005: me, me
certificate/2005: CN=client, CN=client
password/1.3: me, me
certificate/1.3: CN=client, CN=client
password/renew: me, me
password/1.3/renew: me, me
password/wrong: the security of the message could not be verified
`)

	password := wsse.WithPasswordText("me", "secret")
	certificate := func(hash crypto.Hash) soap.Option {
		return wsse.WithSignature(pki.Client(), wsse.SignOnly(wsse.Timestamp, wsse.To), wsse.Hash(hash))
	}
	for way, c := range map[string]struct {
		login        soap.ClientOption
		conversation *wsse.Conversation
	}{
		"/password":           {soap.ClientOptions{password, wsse.WithTimestamp(5 * time.Minute)}, nil},
		"/certificate":        {certificate(crypto.SHA1), nil},
		"/password/2005":      {password, &wsse.Conversation{Hash: crypto.SHA1}},
		"/certificate/2005":   {certificate(crypto.SHA1), &wsse.Conversation{Hash: crypto.SHA1}},
		"/password/1.3":       {password, &wsse.Conversation{Version13: true}},
		"/certificate/1.3":    {certificate(crypto.SHA256), &wsse.Conversation{Version13: true}},
		"/password/renew":     {password, &wsse.Conversation{Hash: crypto.SHA1}},
		"/password/1.3/renew": {password, &wsse.Conversation{Version13: true, Hash: crypto.SHA1}},
	} {
		t.Run("our client sends the same to "+way, func(t *testing.T) {
			theirs := server.take(way)
			server.call(t, way, c.login, c.conversation)
			ours := server.take(way)
			if strings.HasSuffix(way, "renew") {
				check.Equal(t, actionsOf(ours), "SCT PlaceOrder Renew PlaceOrder Cancel")
				ours, theirs = ours[2:3], slices.DeleteFunc(theirs, func(shape string) bool { return actionsOf([]string{shape}) != "Renew" })[:1]
			}
			check.Equal(t, ours, theirs)
		})
	}
}

// call places two orders as the script does. For a path that ends in renew, the key grows old between them.
func (s *recordingShop) call(t *testing.T, way string, login soap.ClientOption, conversation *wsse.Conversation) {
	t.Helper()
	if conversation != nil {
		login = soap.ClientOptions{login, wsse.WithConversation(conversation)}
	}
	client := shop.NewShopClient(s.URL+way, soap.WithHTTPClient(s.Client()), soap.WithBinding(shop.ShopAddressedBinding), login)
	order := &shop.Order{Customer: "c", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}}}
	var early soap.CallOption
	if strings.HasSuffix(way, "renew") {
		early = wsse.WithClock(func() time.Time { return time.Now().Add(-4 * time.Minute) })
	}
	check.Must(client.PlaceOrder(t.Context(), order, early))
	check.Must(client.PlaceOrder(t.Context(), order))
	if conversation != nil {
		check.OK(t, conversation.Close(t.Context()))
	}
}
