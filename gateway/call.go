package gateway

import (
	"cmp"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/soap"
)

// route is an operation, and the service that has it.
type route struct {
	*jsonapi.Operation
	types    *jsonapi.Types
	upstream *upstream
}

// serveCall answers and logs one call. The route is nil if no operation has the path.
func (h *handler) serveCall(w http.ResponseWriter, r *http.Request, route *route) {
	started := time.Now()
	share := h.memory.Share(r.Context())
	defer share.Release()
	c := &call{route: route, trace: traceOf(r.Header)}
	failure := h.admit(r, route)
	if failure == nil {
		c.request, failure = requestReader{route: route, limits: h.limits, share: &share}.read(r)
	}
	if failure == nil {
		failure = c.send(r.Context(), h.addresses)
	}
	if failure == nil {
		failure = c.writeReply(w)
	}
	if failure != nil {
		failure.write(w)
	}
	h.logCall(r, c, failure, time.Since(started))
}

// admit asks the guard first, so that a stranger learns nothing from the other refusals.
func (h *handler) admit(r *http.Request, route *route) *problem {
	switch refusal := h.guard.check(r); {
	case refusal != nil:
		return refusal
	case route == nil:
		return newProblem(http.StatusNotFound, "no operation has this path; openapi.json lists them")
	case r.Method != http.MethodPost:
		return wrongMethod(http.MethodPost)
	}
	return nil
}

func (c *call) successStatus() int {
	if c.route.Response == nil {
		return http.StatusAccepted
	}
	return http.StatusOK
}

// writeReply writes nothing if it fails.
func (c *call) writeReply(w http.ResponseWriter) *problem {
	if c.route.Response == nil {
		w.WriteHeader(c.successStatus())
		return nil
	}
	body := []byte("{}")
	headers, err := c.replyHeaders()
	if err == nil && c.reply.Body != nil {
		body, err = c.reply.Body.EncodeJSON()
	}
	if err != nil {
		failure := newProblem(http.StatusBadGateway, "the service's reply cannot be written as JSON")
		failure.cause = err.Error()
		return failure
	}
	for name, values := range headers {
		w.Header()[name] = values
	}
	if count := c.deviations(); count > 0 {
		w.Header().Set(jsonapi.DeviationsHeader, strconv.Itoa(count))
	}
	writeBody(w, c.successStatus(), jsonType, body)
	return nil
}

// deviations returns how often the reply departed from the contract. A MIME part of the binding
// counts too, since the caller does not get it. The client has counted any other attachment.
func (c *call) deviations() (count int) {
	if c.reply == nil {
		return 0
	}
	for _, attachment := range c.reply.Attachments {
		if attachment.Part != "" {
			count++
		}
	}
	return count + len(c.reply.Deviations)
}

// replyHeaders returns the declared SOAP headers of the reply. It leaves out any that the gateway
// sent of its own, since services echo credentials that way.
func (c *call) replyHeaders() (http.Header, error) {
	var headers http.Header
	for _, block := range c.reply.Headers {
		for _, declared := range c.route.ResponseHeaders {
			if !declared.Declaration.Describes(block.Element) || hasHeader(c.ownHeaders(), block) {
				continue
			}
			text, err := block.Element.EncodeJSON()
			if err != nil {
				return nil, err
			}
			if headers == nil {
				headers = http.Header{}
			}
			headers.Add(declared.Name, asASCII(c.secrets().JSON(text)))
		}
	}
	return headers, nil
}

func hasHeader(headers []soap.Header, wanted soap.Header) bool {
	for _, h := range headers {
		if h.Element.Name() == wanted.Element.Name() {
			return true
		}
	}
	return false
}

// asASCII escapes what an HTTP header cannot hold. In JSON, that can stand only within a string.
func asASCII(text []byte) string {
	if !slices.ContainsFunc(text, func(c byte) bool { return c > '~' }) {
		return string(text)
	}
	var out strings.Builder
	for _, c := range string(text) {
		if c <= '~' {
			out.WriteByte(byte(c))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, c) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

func (h *handler) logCall(r *http.Request, c *call, failure *problem, took time.Duration) {
	const longest = 1000
	level, status := slog.LevelInfo, 0
	if failure != nil {
		status = failure.Status
	} else {
		status = c.successStatus()
	}
	attrs := make([]slog.Attr, 0, 7)
	if c.route != nil {
		attrs = append(attrs, slog.String("operation", c.route.Name))
	}
	attrs = append(attrs, slog.String("path", cut(r.URL.Path, longest)), slog.Int("status", status), slog.Int64("duration_us", took.Microseconds()))
	if id := c.trace.id(); id != "" {
		attrs = append(attrs, slog.String("trace_id", id))
	}
	if count := c.deviations(); count > 0 {
		level, attrs = slog.LevelWarn, append(attrs, slog.Int("deviations", count))
		if len(c.reply.Deviations) > 0 {
			attrs = append(attrs, slog.String("first_deviation", cut(c.reply.Deviations[0].Path, longest)))
		}
	}
	if failure != nil {
		attrs = append(attrs, slog.String("error", cut(cmp.Or(failure.cause, failure.Detail), longest)))
	}
	if status >= http.StatusInternalServerError {
		level = slog.LevelError
	}
	h.log.LogAttrs(r.Context(), level, "call", attrs...)
}

func cut(text string, length int) string {
	if len(text) <= length {
		return text
	}
	return strings.ToValidUTF8(text[:length], "") + "…"
}
