package autodiscover

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap"
)

// maxReply is far more than any server's settings take.
const maxReply = 1 << 20

// urlRedirect is the answer of a server that names another, by its status or in its reply.
type urlRedirect struct{ url *url.URL }

func (r *urlRedirect) Error() string { return fmt.Sprintf("redirected to %.200s", r.url.Redacted()) }

func redirectToURL(from *url.URL, location string) error {
	to, err := from.Parse(location)
	if err != nil || location == "" {
		return fmt.Errorf("redirected to %.200q, which is not a URL", location)
	}
	return &urlRedirect{to}
}

// addressRedirect is the answer of a server that knows the mailbox by another address.
type addressRedirect struct{ box mailbox }

func (r *addressRedirect) Error() string { return "redirected to the address " + r.box.address }

func redirectToAddress(address string) error {
	box, err := parseMailbox(address)
	if err != nil {
		return fmt.Errorf("redirected, but %w", err)
	}
	return &addressRedirect{box}
}

// transportError is a request that got no answer.
type transportError struct{ error }

func (e *transportError) Unwrap() error { return e.error }

// newHTTPClient returns a client that gives each redirect as an error, so that the search decides where credentials go.
func newHTTPClient(transport http.RoundTripper) *http.Client {
	if transport == nil {
		transport = http.DefaultTransport
	}
	return &http.Client{Transport: httpauth.TransportFunc(func(request *http.Request) (*http.Response, error) {
		response, err := transport.RoundTrip(request)
		if err != nil {
			return nil, &transportError{err}
		}
		if location := response.Header.Get("Location"); response.StatusCode/100 == 3 && location != "" {
			httpauth.Discard(response)
			return nil, redirectToURL(request.URL, location)
		}
		return response, nil
	})}
}

// withoutRequest drops the words that repeat the attempt's URL.
func withoutRequest(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err
	}
	if refusal, ok := errors.AsType[*soap.HTTPError](err); ok {
		return refusal
	}
	return err
}

// probe sends a GET, and returns a redirect or why there was none. A reply over plain HTTP is never read.
func probe(ctx context.Context, transport http.RoundTripper, target string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target, nil)
	if err != nil {
		return err
	}
	response, err := newHTTPClient(transport).Do(request)
	if err != nil {
		return withoutRequest(err)
	}
	defer response.Body.Close()
	return fmt.Errorf("HTTP %d, and no redirect", response.StatusCode)
}

func readAtMost(body io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(body, maxReply+1))
	if len(data) > maxReply {
		return nil, fmt.Errorf("the message is larger than %d MiB", maxReply>>20)
	}
	return data, err
}
