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
	Request, Response atomic.Int64
}

// CountRequest counts the body that is sent last. It does nothing if s is nil.
func (s *Sizes) CountRequest(r *http.Request) {
	if s == nil {
		return
	}
	if r.ContentLength >= 0 {
		s.Request.Store(r.ContentLength)
		return
	}
	open := r.GetBody
	r.Body, r.GetBody = Count(r.Body, &s.Request), func() (io.ReadCloser, error) {
		body, err := open()
		s.Request.Store(0)
		return Count(body, &s.Request), err
	}
}

// CountResponse does nothing if s is nil.
func (s *Sizes) CountResponse(r *http.Response) {
	if s != nil {
		r.Body = Count(r.Body, &s.Response)
	}
}

// Count returns a body that adds what is read from it to total.
func Count(body io.ReadCloser, total *atomic.Int64) io.ReadCloser { return counted{body, total} }

type counted struct {
	io.ReadCloser
	total *atomic.Int64
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.ReadCloser.Read(p)
	c.total.Add(int64(n))
	return n, err
}

// Writer notes the status and the size of a response.
type Writer struct {
	http.ResponseWriter
	Status int
	Size   int64
}

// WriteHeader notes the status.
func (w *Writer) WriteHeader(status int) {
	w.Status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *Writer) Write(p []byte) (int, error) {
	n, err := w.ResponseWriter.Write(p)
	w.Size += int64(n)
	return n, err
}
