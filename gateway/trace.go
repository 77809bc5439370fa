package gateway

import (
	"net/http"
	"regexp"
)

// trace is the W3C Trace Context of a request. Its two headers are the only ones that a caller can
// have sent to a service.
type trace struct {
	parent, state []string
}

var traceparent = regexp.MustCompile(`^[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}(-[!-~]{0,200})?$`)

// traceOf returns the zero trace unless the request has one traceparent, which is well-formed.
func traceOf(header http.Header) trace {
	if parent := header["Traceparent"]; len(parent) == 1 && traceparent.MatchString(parent[0]) {
		return trace{parent, header["Tracestate"]}
	}
	return trace{}
}

func (t trace) id() string {
	if t.parent == nil {
		return ""
	}
	return t.parent[0][len("00-"):][:32]
}

func (t trace) addTo(header http.Header) {
	if t.parent != nil {
		header["Traceparent"] = t.parent
	}
	if t.state != nil {
		header["Tracestate"] = t.state
	}
}
