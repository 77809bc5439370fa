package soap_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/oauth2"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

func TestRedirectThatSpellsOutTheUsualPort(t *testing.T) {
	var authorization string
	arriving := func(request *http.Request) (*http.Response, error) {
		authorization = request.Header.Get("Authorization")
		return status(200)(request)
	}
	steps := []step{status(307, "Location", "http://127.0.0.1:80/new"), arriving}
	for _, login := range []soap.CallOption{soap.WithBasicAuth("me", "secret"), soap.WithEndpoint("http://me:secret@127.0.0.1")} {
		authorization = ""
		check.Must(play(t.Context(), steps, login))
		check.Equal(t, authorization, "Basic bWU6c2VjcmV0")
	}
	_, err := play(t.Context(), []step{status(307, "Location", "http://127.0.0.1:81/new"), arriving})
	check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode, 307)
}

func TestInterceptorCanCallTwice(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}))
	twice := func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			check.Must(next(ctx, request))
			return next(ctx, request)
		}
	}
	check.Must(place(t, url, soap.WithInterceptors(twice), soap.WithMTOM(0), soap.WithHTTPHeader("SOAPAction", "mine")))
	check.Equal(t, len(seen.all()), 2)
	check.Equal(t, seen.last().header.Values("SOAPAction"), []string{"mine"})
}

func TestErrorsAndTheLogHideCredentialsInAURL(t *testing.T) {
	var log logBuffer
	_, err := play(t.Context(), []step{failing(io.ErrUnexpectedEOF)},
		soap.WithEndpoint("http://me:hush@127.0.0.1/a?b=c&api_key=hush"), soap.WithAddressing(), soap.WithWireLog(log.logger()))
	check.Fails(t, err, "http://127.0.0.1/a?b=c&api_key=hidden")
	check.Contains(t, log.String(), "api_key=hidden</wsa:To>")
	check.Lacks(t, err.Error()+log.String(), "hush")

	for _, password := range []string{"hush#1", "1#hush", "%hush", "hush/1"} {
		times, err := play(t.Context(), []step{status(200)}, soap.WithEndpoint("http://me:"+password+"@127.0.0.1"))
		check.Fails(t, err, "WithBasicAuth")
		check.Lacks(t, err.Error(), "hu")
		check.Equal(t, len(times), 0)
	}
}

func TestContextErrorIsKeptWhileAnErrorPageIsRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stalling := func(request *http.Request) (*http.Response, error) {
			rest, w := io.Pipe()
			context.AfterFunc(request.Context(), func() { w.CloseWithError(errors.New("closed")) })
			return &http.Response{StatusCode: http.StatusInternalServerError, ContentLength: -1, Body: io.NopCloser(io.MultiReader(strings.NewReader("start"), rest))}, nil
		}
		_, err := play(t.Context(), []step{stalling})
		check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
		check.Equal(t, string(check.As[*soap.HTTPError](t, err).Body), "start")
	})
}

type slowTokens struct{}

func (slowTokens) Token() (*oauth2.Token, error) {
	time.Sleep(time.Hour)
	return nil, errors.New("no token")
}

func TestSlowTokenEndpointDoesNotOutlastTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begun := time.Now()
		_, err := play(t.Context(), nil, soap.WithHTTPClient(oauth2.NewClient(t.Context(), slowTokens{})), soap.WithTimeout(time.Second))
		check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
		check.Equal(t, time.Since(begun).Truncate(time.Second/10), time.Second)
		time.Sleep(time.Hour)
	})
}

func TestPanicOfATransportReachesTheCaller(t *testing.T) {
	defer func() { check.Equal(t, recover().(string), "broken") }()
	check.Must(play(t.Context(), []step{func(*http.Request) (*http.Response, error) { panic("broken") }}))
}

func TestRefusedLoginNamesTheSchemes(t *testing.T) {
	_, err := play(t.Context(), []step{status(401, "WWW-Authenticate", `NTLM, Digest realm="r"`)})
	check.Fails(t, err, "HTTP 401 Unauthorized (the server offers ntlm, digest)")
}

func TestNilOptionsDoNothing(t *testing.T) {
	nothing := []soap.Option{nil, soap.WithInterceptors(nil), soap.WithSendHook(nil), soap.WithReceiveHook(nil), soap.WithMender(nil), soap.WithDeviations(nil)}
	for _, option := range nothing {
		client := shop.NewShopClient(shopAt(t, option, soap.HandlerOptions{nil}), option, soap.ClientOptions{nil})
		check.Must(client.PlaceOrder(t.Context(), &shop.Order{}, option, soap.WithHeader(shop.SessionElement, &shop.Session{}),
			soap.ReadResponse(nil), soap.ReadAttachments(nil), soap.ReadHeader(shop.TraceElement, nil)))
	}
}
