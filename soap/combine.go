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
	request, err := c.lookAhead(recorder, r, &share)
	chosen, unchosen := c.choose(request)
	if envelope.IsCostly(err) {
		unchosen = unreadRequest(err)
	}
	if unchosen != nil {
		(&exchange{handler: chosen, w: w, r: r, ctx: r.Context(), version: request.version}).reply(nil, unchosen)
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

// glimpse is as much as could be learned of a request without decoding it.
type glimpse struct {
	envelope.Outline
	version    Version
	httpAction string
	// readable is false if the request is broken before the first element of its body.
	readable bool
}

func (c *combined) lookAhead(source io.Reader, r *http.Request, share *quota.Share) (g glimpse, err error) {
	in := incoming{isRequest: true, share: share, mayStream: func(*incoming) bool { return true }}
	err = in.read(source, r.ContentLength, r.Header, &c.settings)
	defer in.buffer.Release()
	if err == nil {
		var broken error
		g.Outline, broken = in.repairedOutline(&c.settings)
		g.readable = broken == nil && g.Root.Local == "Envelope"
	}
	var known bool
	if g.version, known = versionOf(g.Root.Space); !known && in.MediaType == Version12.mediaType() {
		g.version = Version12
	}
	g.httpAction = in.httpAction(r.Header, xsd.Lenient)
	return g, err
}

// choose returns a fault, and a handler to send it, if several handlers fit equally well.
func (c *combined) choose(g glimpse) (*handler, error) {
	chosen, best, tied := c.first(func(h *handler) bool { return h.routes.serves(g.version) }), 0, false
	for _, h := range c.handlers {
		switch fit := g.fit(h); {
		case fit > best:
			chosen, best, tied = h, fit, false
		case fit == best && fit > 0:
			tied = true
		}
	}
	if tied && g.readable { // or else the handler will say what is wrong
		return chosen, SenderFault(fmt.Sprintf("several services take the element %.200s, and the action %.200q does not choose one", g.Child, cmp.Or(g.Action, g.httpAction)))
	}
	return chosen, nil
}

// fit ranks how well a handler suits a request. It is 0 if nothing speaks for the handler.
func (g glimpse) fit(h *handler) (best int) {
	const byHTTPAction, byAction, byLocalName, byName = 1, 2, 4, 8
	for _, r := range h.routes[g.version][g.Child.Local] {
		fit := byLocalName
		if r.child == g.Child {
			fit += byName
		}
		if r.hasAction(g.Action) {
			fit += byAction
		}
		if r.hasAction(g.httpAction) {
			fit += byHTTPAction
		}
		best = max(best, fit)
	}
	// The body may be encrypted, or have a name of the sender's own.
	switch {
	case best > 0:
		return best
	case h.routes.knowsAction(g.Action):
		return byAction
	case h.routes.knowsAction(g.httpAction):
		return byHTTPAction
	}
	return 0
}
