package gateway

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strconv"
)

const (
	jsonType    = "application/json"
	problemType = "application/problem+json"
)

// problem is a failure, in the form of RFC 9457. Package openapi describes it.
type problem struct {
	Title  string      `json:"title"`
	Status int         `json:"status"`
	Detail string      `json:"detail"`
	Errors []violation `json:"errors,omitempty"`
	Fault  *fault      `json:"fault,omitempty"`

	header http.Header
	// cause is logged in place of Detail, if it is set. It can name inner addresses.
	cause string
}

// violation is one mistake in a request.
type violation struct {
	// Pointer is a JSON Pointer into the body or, if Header is set, into that HTTP header.
	Pointer string `json:"pointer"`
	Header  string `json:"header,omitempty"`
	Detail  string `json:"detail"`
}

func newProblem(status int, detail string) *problem {
	return &problem{Title: http.StatusText(status), Status: status, Detail: detail}
}

func wrongMethod(allowed string) *problem {
	return newProblem(http.StatusMethodNotAllowed, "this path takes only "+allowed).with("Allow", allowed)
}

// invalid returns the problem of a request that has mistakes. The log gets no value that they quote.
func invalid(violations ...violation) *problem {
	first := violations[0]
	p := newProblem(http.StatusBadRequest, first.Detail)
	p.Errors, p.cause = violations, "the request is not valid"
	if place := first.Header + first.Pointer; place != "" {
		p.Detail, p.cause = place+": "+p.Detail, p.cause+" at "+place
	}
	return p
}

// with adds an HTTP header to the answer, and returns p.
func (p *problem) with(name, value string) *problem {
	if p.header == nil {
		p.header = http.Header{}
	}
	p.header.Set(name, value)
	return p
}

func (p *problem) write(w http.ResponseWriter) {
	for name, values := range p.header {
		w.Header()[name] = values
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(p) // it holds only texts, numbers and valid JSON
	writeBody(w, p.Status, problemType, text.Bytes())
}

func writeBody(w http.ResponseWriter, status int, contentType string, body []byte) {
	header := w.Header()
	header["Content-Type"], header["Content-Length"] = []string{contentType}, []string{strconv.Itoa(len(body))}
	w.WriteHeader(status)
	_, _ = w.Write(body) // a caller that has gone cannot be told
}
