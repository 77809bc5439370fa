// Package observe is what package soap tells package otelsoap of each call, so that soap itself
// need not link OpenTelemetry.
package observe

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Observer hears when something begins. It returns the context to go on with, and a function to
// call at the end.
type Observer interface {
	// Call is a client's call, with all its attempts.
	Call(ctx context.Context, method Method, endpoint *url.URL) (context.Context, func(Outcome))
	// Attempt is one HTTP exchange of a client. The observer can add to the request's header.
	Attempt(ctx context.Context, endpoint *url.URL, header http.Header) (context.Context, func(Outcome))
	// Serve is a request to a handler.
	Serve(r *http.Request) (context.Context, func(Outcome))
}

// Method names an operation. It is zero for a request that no operation was found for.
type Method struct {
	Binding, Operation string
}

// Outcome is how something ended.
type Outcome struct {
	Method Method
	// Status is that of HTTP, or 0 if there was no response.
	Status int
	// Fault is the code of the fault, if there was one, and then its subcodes.
	Fault        []xsd.QName
	BlamesSender bool
	// Err is the error of a client, or what made a handler break the connection. It may quote a message.
	Err error
	// RequestSize and ResponseSize are the bytes of the HTTP bodies. They are not set for a whole call.
	RequestSize, ResponseSize int64
}

// Sizes counts the bytes of an exchange, which a transport reads in goroutines of its own.
type Sizes struct {
	request, response atomic.Int64
}

// CountRequest counts the body that is sent last. It does nothing if s is nil.
func (s *Sizes) CountRequest(r *http.Request) {
	if s == nil {
		return
	}
	if r.ContentLength >= 0 {
		s.request.Store(r.ContentLength)
		return
	}
	open := r.GetBody
	r.Body, r.GetBody = count(r.Body, &s.request), func() (io.ReadCloser, error) {
		body, err := open()
		s.request.Store(0)
		return count(body, &s.request), err
	}
}

// CountResponse does nothing if s is nil.
func (s *Sizes) CountResponse(r *http.Response) {
	if s != nil {
		r.Body = count(r.Body, &s.response)
	}
}

// In returns an outcome with the sizes filled in.
func (s *Sizes) In(o Outcome) Outcome {
	o.RequestSize, o.ResponseSize = s.request.Load(), s.response.Load()
	return o
}

// count returns a body that adds what is read from it to total.
func count(body io.ReadCloser, total *atomic.Int64) io.ReadCloser { return counted{body, total} }

type counted struct {
	io.ReadCloser
	total *atomic.Int64
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.ReadCloser.Read(p)
	c.total.Add(int64(n))
	return n, err
}

// Serve tells an observer of a request. The handler goes on with the writer and the request that it
// returns, and then calls end, which fills in the status and the sizes.
func Serve(observer Observer, w http.ResponseWriter, r *http.Request) (_ http.ResponseWriter, _ *http.Request, end func(Outcome)) {
	ctx, report := observer.Serve(r)
	watched := &writer{ResponseWriter: w}
	r = r.WithContext(ctx)
	r.Body = count(r.Body, &watched.sizes.request)
	return watched, r, func(o Outcome) {
		o.Status = watched.status
		report(watched.sizes.In(o))
	}
}

// writer notes the status and the size of a response.
type writer struct {
	http.ResponseWriter
	status int
	sizes  Sizes
}

func (w *writer) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *writer) Write(p []byte) (int, error) {
	n, err := w.ResponseWriter.Write(p)
	w.sizes.response.Add(int64(n))
	return n, err
}
