package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/wsdl"
)

const retentionRequest = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` +
	`<GetUserRetentionPolicyTags xmlns="http://schemas.microsoft.com/exchange/services/2006/messages"/></s:Body></s:Envelope>`

func keepingConnections() *http.Transport { return &http.Transport{MaxIdleConnsPerHost: callers} }

// gatewayPair starts a gateway and a plain proxy, and returns a call through each. The service
// behind them only copies the documented reply, so that it hides none of their cost.
func gatewayPair() (ours, theirs func() error, stop func(), err error) {
	root, err := scratch.Root()
	if err != nil {
		return nil, nil, nil, err
	}
	r, replyErr := newResponse(tagCounts[0])
	contract, err := wsdl.Load(context.Background(), []string{scratch.Module(root).Path(contractFolder + "/MS-OXWSURPT.wsdl")}, wsdl.Options{})
	if err := errors.Join(replyErr, err); err != nil {
		return nil, nil, nil, err
	}
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		_, _ = io.Copy(io.Discard, request.Body) // the caller will report a failure
		w.Header().Set("Content-Type", contentType)
		w.Header().Set("Content-Length", fmt.Sprint(len(r.envelope)))
		_, _ = w.Write(r.envelope)
	}))
	options := []soap.ClientOption{soap.WithHTTPClient(&http.Client{Transport: keepingConnections()})}
	handler, err := gateway.New([]gateway.Service{{Contract: contract, URL: service.URL, Options: options}},
		gateway.Options{Log: slog.New(slog.NewJSONHandler(io.Discard, nil))})
	if err != nil {
		service.Close()
		return nil, nil, nil, err
	}
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: service.Listener.Addr().String()})
	proxy.Transport = keepingConnections()
	converting, copying := httptest.NewServer(handler), httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Otherwise a quick reply closes the request's body while the proxy still reads it, and the call fails.
		_ = http.NewResponseController(w).EnableFullDuplex()
		proxy.ServeHTTP(w, r)
	}))
	client := &http.Client{Transport: keepingConnections()}
	return posting(client, converting.URL+"/ExchangeService/GetUserRetentionPolicyTags", "application/json", "{}"),
		posting(client, copying.URL, contentType, retentionRequest),
		func() { converting.Close(); copying.Close(); service.Close() }, nil
}

// posting returns a call that reads the reply, and does not parse it.
func posting(client *http.Client, url, contentType, body string) func() error {
	return func() error {
		request, err := http.NewRequestWithContext(context.Background(), http.MethodPost, url, bytes.NewBufferString(body))
		if err != nil {
			return err
		}
		request.Header.Set("Content-Type", contentType)
		reply, err := client.Do(request)
		if err != nil {
			return err
		}
		defer reply.Body.Close()
		if _, err := io.Copy(io.Discard, reply.Body); err != nil || reply.StatusCode == http.StatusOK {
			return err
		}
		return errors.New(reply.Status)
	}
}

func compareGateway(scratch.Module) error {
	ours, theirs, stop, err := gatewayPair()
	if err != nil {
		return err
	}
	defer stop()
	for _, c := range []struct {
		work  string
		trial func(func() error) trial
	}{{"one caller", repeated}, {fmt.Sprint(callers, " callers"), concurrently}} {
		a, b, err := alternate(3*rounds, c.trial(ours), c.trial(theirs))
		if err != nil {
			return err
		}
		report("a call through the gateway, "+c.work, "%5.2f× as long as through ReverseProxy (%s against %s)", float64(a)/float64(b), short(a), short(b))
	}
	return nil
}
