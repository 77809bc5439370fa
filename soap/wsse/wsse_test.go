package wsse_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

type greeter struct{ shop.UnimplementedShopServer }

func (greeter) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	return &shop.Receipt{Customer: wsse.User(ctx)}, nil
}

// capture keeps a request in place of sending it.
type capture struct{ body string }

func (c *capture) RoundTrip(r *http.Request) (*http.Response, error) {
	c.body = string(check.Must(io.ReadAll(r.Body)))
	return nil, io.EOF
}

func request(options ...soap.CallOption) string {
	var c capture
	_, _ = shop.NewShopClient("http://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: &c})).PlaceOrder(context.Background(), &shop.Order{}, options...)
	return c.body
}

func TestVerification(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		handler := shop.NewShopHandler(greeter{}, wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("<secret>") }))
		answers := func(body, want string) {
			t.Helper()
			r, w := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body)), httptest.NewRecorder()
			r.Header.Set("Content-Type", "text/xml")
			handler.ServeHTTP(w, r)
			check.Contains(t, w.Body.String(), want)
		}
		text, digest := wsse.WithPasswordText("me", "<secret>"), wsse.WithPasswordDigest("me", "<secret>")
		both := request(text, wsse.WithTimestamp(time.Minute))
		check.Equal(t, strings.Count(both, "<wsse:Security "), 1)
		check.Contains(t, both, `mustUnderstand="1"><wsu:Timestamp><wsu:Created>2000-01-01T00:00:00.000Z</wsu:Created><wsu:Expires>2000-01-01T00:01:00.000Z<`)
		answers(both, ">me<")
		answers(request(), ":InvalidSecurity<")
		answers(request(wsse.WithPasswordText("me", "wrong")), ":FailedAuthentication<")
		answers(request(wsse.WithPasswordDigest("me", "wrong")), ":FailedAuthentication<")
		answers(strings.Replace(request(text), "#PasswordText", "#Other", 1), ":UnsupportedSecurityToken<")
		answers(strings.ReplaceAll(request(digest), "wsse:Nonce", "wsse:Other"), ":InvalidSecurityToken<")

		once, late := request(digest), request(digest)
		check.Lacks(t, once, "secret")
		answers(once, ">me<")
		time.Sleep(4 * time.Minute)
		answers(once, ":FailedAuthentication<")
		answers(both, ":MessageExpired<")
		time.Sleep(2 * time.Minute)
		answers(late, ":MessageExpired<")
	})
}
