package soap

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/inbound"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Combine returns a handler that serves several generated handlers at one URL. It passes each request
// to the one that has an operation for the first element of the body. Where several have one, the
// element's namespace decides, and then the action. Each handler keeps its own options.
//
// Any other request, such as one that opens a secure conversation, goes to the first handler that
// serves its version of SOAP. A GET goes to the first that has [WithContract]. Combine panics unless
// each handler came from a generated constructor, or from Combine: put middleware around the result.
func Combine(handlers ...http.Handler) http.Handler {
	c := &combined{settings: settings{mode: xsd.Lenient}}
	for _, h := range handlers {
		switch h := h.(type) {
		case *handler:
			c.handlers = append(c.handlers, h)
		case *combined:
			c.handlers = append(c.handlers, h.handlers...)
		default:
			panic(fmt.Sprintf("soap: Combine takes generated handlers, not a %T", h))
		}
	}
	if len(c.handlers) == 0 {
		panic("soap: Combine needs a handler")
	}
	for _, h := range c.handlers {
		c.limits = c.limits.widened(h.limits)
	}
	c.memory = quota.NewPool(c.limits.inFlight())
	return c
}

type combined struct {
	settings // for looking ahead
	handlers []*handler
	memory   *quota.Pool
}

func (c *combined) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		c.first(func(h *handler) bool { return len(h.contract) > 0 }).ServeHTTP(w, r)
		return
	}
	share := c.memory.Share(r.Context())
	defer share.Release()
	recorder := body.NewRecorder(r.Body, body.Budget{Size: c.limits.size(), Share: &share})
	chosen, version, refused := c.choose(recorder, r, &share)
	if refused != nil {
		x := chosen.newExchange(r)
		defer x.call.end()
		x.version = version
		replyWriter{chosen, x, w}.write(nil, refused)
		return
	}
	again := *r
	again.Body = struct {
		io.Reader
		io.Closer
	}{recorder.Replay(), r.Body}
	chosen.ServeHTTP(w, &again)
}

// first returns the first handler that fits, or else the first of all.
func (c *combined) first(fits func(*handler) bool) *handler {
	return c.handlers[max(slices.IndexFunc(c.handlers, fits), 0)]
}

// choose reads a request as far as its envelope, and returns the handler that suits it best. With
// an error, that handler is to refuse the request in the given version.
func (c *combined) choose(source io.Reader, r *http.Request, share *quota.Share) (chosen *handler, _ Version, _ error) {
	in := c.newIncoming(share)
	err := in.Read(source, r.ContentLength, r.Header, func(*inbound.Body) bool { return true })
	defer in.Release()
	var o envelope.Outline
	broken := err // which the handler will report
	if err == nil {
		o, broken = in.Outline()
	}
	version, known := versionOf(o.Root.Space)
	if !known && in.MediaType == Version12.mediaType() {
		version = Version12
	}
	chosen, best, tied := c.first(func(h *handler) bool { return h.routes.serves(version) }), 0, false
	for _, h := range c.handlers {
		switch fit := h.routes.fit(version, o, in.HTTPAction()); {
		case fit > best:
			chosen, best, tied = h, fit, false
		case fit == best && fit > 0:
			tied = true
		}
	}
	switch {
	case envelope.IsCostly(err):
		return chosen, version, refuseUnreadable(err)
	case tied && broken == nil && o.Root.Local == "Envelope" && in.Malformed() == nil:
		const reason = "several services take the element %.200s, and the action %.200q does not choose one"
		return chosen, version, SenderFault(fmt.Sprintf(reason, o.Child, cmp.Or(o.Action, in.HTTPAction())))
	}
	return chosen, version, nil
}
