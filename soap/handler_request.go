package soap

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/inbound"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// requestReader takes a request from its bytes to the point at which the interceptors get it.
type requestReader struct {
	*handler
	x  *exchange
	in incoming
}

// readRequest returns one of three: the request, the guard's own answer to it, or why it is refused.
func readRequest(h *handler, x *exchange) (request *Request, guardsAnswer *Message, err error) {
	defer catch(&err) // hooks and menders are the user's code
	r := requestReader{h, x, h.newIncoming(&x.share)}
	r.in.isRequest = true
	defer r.in.Release()
	if err := r.read(x.call.httpRequest); err != nil {
		return nil, nil, err
	}
	if h.guard.Open != nil {
		if err := r.verify(); err != nil || r.in.arrival.Answer != nil {
			return nil, r.in.arrival.Answer, err
		}
	}
	if err := r.in.runHooks(x.ctx, h.receiveHooks); err != nil {
		return nil, nil, err
	}
	message, err := r.decode()
	if err != nil {
		// Reading stops at the first mistake, but XML that is not well-formed has a status of its own.
		if _, isFault := errors.AsType[*Fault](err); isFault {
			err = cmp.Or(refuseBroken(r.in.Malformed()), err)
		}
		return nil, nil, err
	}
	x.call.streams, x.packaging = r.in.streams, r.replyPackaging()
	h.reportDeviations(message)
	return &Request{Message: message, Operation: x.route.Operation, HTTPHeader: x.call.httpRequest.Header}, nil, nil
}

func (r *requestReader) read(request *http.Request) error {
	if request.Method != http.MethodPost {
		return &refusal{http.StatusMethodNotAllowed, errors.New("a SOAP request must be a POST")}
	}
	var mayStream func(*inbound.Body) bool
	if len(r.streamed) > 0 && r.guard.Open == nil {
		mayStream = r.isStreamed
	}
	in, x := &r.in, r.x
	err := in.read(request.Body, request.ContentLength, request.Header, mayStream)
	r.wireLog.Request(x.ctx, request.URL, request.Header, in.XML)
	if in.MediaType == Version12.mediaType() {
		x.version, in.version = Version12, Version12
	}
	switch {
	case err != nil:
		return refuseUnreadable(err)
	case r.mode == xsd.Strict && in.MediaType != x.version.mediaType():
		return refuseMediaType(in.MediaType, r.routes.versions(), r.mode)
	}
	return nil
}

// isStreamed reports whether a request, of which only the envelope has been read, is for an operation of [WithStreams].
func (h *handler) isStreamed(b *inbound.Body) bool {
	o, err := b.Outline()
	if err != nil {
		return false
	}
	version, _ := versionOf(o.Root.Space)
	found, err := h.routes.find(version, o, b.HTTPAction(), h.mode)
	return err == nil && slices.Contains(h.streamed, found[0].Name)
}

// verify has the guard open the request. If that fails, the cause is logged, and the sender is not told it.
func (r *requestReader) verify() (err error) {
	in, x := &r.in, r.x
	x.ctx, err = in.open(x.ctx, &r.settings, r.routes.declaresHeader)
	x.version = in.version
	switch {
	case errors.Is(err, quota.ErrBusy):
		return errBusy
	case err != nil:
		r.logRefusal(x, err)
		return cmp.Or(in.arrival.Refusal, r.guard.Refusal, SenderFault("the security of the message could not be verified"))
	}
	x.verified, x.standIn = true, in.arrival.Refusal
	return nil
}

// decode finds the operation, decodes the request for it, and checks its headers.
func (r *requestReader) decode() (*Message, error) {
	overloads, err := r.findRoutes()
	if err != nil {
		return nil, err
	}
	message, err := r.decodeAsAny(overloads)
	if message == nil || envelope.IsCostly(err) {
		return nil, refuseUndecodable(r.x.ctx, err)
	}
	misaddressed := r.checkAddressing(message)
	message.withhold(r.in.arrival.Withheld)
	// A header that is not understood may be why the body makes no sense, so it comes first.
	switch names := message.notUnderstood(r.understood); {
	case names != nil:
		return nil, mustUnderstandFault(r.x.version, names)
	case err != nil:
		return nil, refuseUndecodable(r.x.ctx, err)
	case misaddressed != nil:
		r.x.addressing.Space = misaddressed.Subcodes[0].Space // its reply is addressed, even if no header came
		return nil, addressingFault(r.x.version, misaddressed)
	}
	return message, nil
}

// findRoutes settles the version of SOAP, and returns the operations that the request can be for.
func (r *requestReader) findRoutes() ([]route, error) {
	in, x := &r.in, r.x
	o, err := in.Outline()
	if envelope.IsCostly(err) {
		return nil, refuseUndecodable(x.ctx, err)
	}
	isEnvelope := o.Root.Local == "Envelope"
	if !isEnvelope && in.MediaType != x.version.mediaType() {
		return nil, refuseMediaType(in.MediaType, r.routes.versions(), r.mode)
	}
	version, known := versionOf(o.Root.Space)
	if in.IsMadeUp(o.Root.Space) {
		version, known = x.version, true
	}
	if r.mode == xsd.Lenient && isEnvelope && known {
		x.version = version
	}
	switch {
	case err != nil:
		return nil, refuseUndecodable(x.ctx, err)
	case !isEnvelope || !known || !r.routes.serves(version):
		if o.Root.Space == ns.Envelope11 || !r.routes.serves(Version12) {
			x.version = Version11 // since one side may not know SOAP 1.2
		}
		return nil, versionMismatchFault(x.version, o.Root, r.routes.versions())
	case in.MediaType != version.mediaType():
		reason := fmt.Sprintf("the envelope is %s, whose media type is %s, but it was sent as %.80q", version, version.mediaType(), in.MediaType)
		if r.mode == xsd.Strict {
			return nil, &refusal{http.StatusUnsupportedMediaType, remedy.IgnoreMediaType.For(errors.New(reason))}
		}
		in.Deviate(reason)
	}
	return r.routes.find(version, o, in.HTTPAction(), r.mode)
}

// decodeAsAny sets the route to the first overload that fits. If none does, it returns the failure of the first.
func (r *requestReader) decodeAsAny(overloads []route) (*Message, error) {
	r.x.route, r.in.Disposable = overloads[0], r.in.Disposable && len(overloads) == 1
	message, err := r.in.decode(overloads[0].Operation)
	for _, overload := range overloads[1:] {
		if err == nil || envelope.IsCostly(err) || envelope.IsMalformed(err) {
			break
		}
		if other, otherErr := r.in.decode(overload.Operation); otherErr == nil || envelope.IsCostly(otherErr) {
			r.x.route = overload
			return other, otherErr
		}
	}
	return message, err
}

// checkAddressing reads the headers of WS-Addressing, and returns a fault if they break its rules.
func (r *requestReader) checkAddressing(m *Message) *wsa.Fault {
	h, x, to := r.handler, r.x, r.x.route
	if x.addressing = h.addressingStyle.read(m); x.addressing.Space == "" && to.binding.Addressing == "" {
		return nil
	}
	rules := wsa.Rules{
		Required: to.binding.Addressing, Operation: to.Name, Action: to.Request.Action,
		HTTPAction: r.in.HTTPAction(), SOAPAction: to.Action, AnyAddress: h.anyReplyTo,
		IsReserved: func(name xsd.QName) bool {
			return slices.Contains(h.guard.Understands, name) || to.layout(false).declaresHeader(name)
		},
	}
	if h.mode == xsd.Lenient {
		for _, flaw := range x.addressing.Overlook(&rules, m.Signer != nil, h.routes.knowsAction) {
			m.Deviations = append(m.Deviations, xsd.Problem{Path: "/", Reason: flaw})
		}
	}
	return x.addressing.Check(rules)
}

// replyPackaging returns the form that the request came in, or the handler's own for a plain one.
func (r *requestReader) replyPackaging() packaging {
	in, form := &r.in, inline
	switch {
	case !in.Multipart:
		return r.packaging
	case in.MTOM || (in.hasIncludes && bytes.Contains(in.XML, []byte(ns.XOP))):
		form = byInclude
	case in.hasIncludes:
		form = byHref
	}
	if form == r.packaging.form && form != inline {
		return r.packaging
	}
	return packaging{form: form, accessors: in.hasAccessors || form == byHref}
}
