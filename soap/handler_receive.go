package soap

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// receive reads a request, up to the point at which the interceptors get it.
func (x *exchange) receive() (request *Request, err error) {
	defer catch(&err) // hooks and menders are the user's code
	if x.r.Method != http.MethodPost {
		x.w.Header().Set("Allow", http.MethodPost)
		return nil, &refusal{http.StatusMethodNotAllowed, errors.New("a SOAP request must be a POST")}
	}
	in := incoming{isRequest: true, share: &x.share}
	if len(x.streamed) > 0 && x.guard.Open == nil {
		in.mayStream = x.isStreamed
	}
	err = in.read(x.r.Body, x.r.ContentLength, x.r.Header, &x.settings)
	defer in.buffer.Release()
	x.wireLog.Request(x.ctx, x.r.URL, x.r.Header, in.xml)
	if in.MediaType == Version12.mediaType() {
		x.version, in.version = Version12, Version12
	}
	if err != nil {
		return nil, unreadRequest(err)
	}
	if x.mode == xsd.Strict && in.MediaType != x.version.mediaType() {
		return nil, x.wrongMediaType(in.MediaType)
	}
	if err := x.admit(&in); err != nil {
		return nil, err
	}
	candidates, err := x.route(&in)
	if err != nil {
		return nil, err
	}
	return x.decode(candidates, &in)
}

// isStreamed reports whether a request, of which only the envelope has been read, is for an operation of [WithStreams].
func (x *exchange) isStreamed(in *incoming) bool {
	o, err := in.repairedOutline(&x.settings)
	if err != nil {
		return false
	}
	version, _ := versionOf(o.Root.Space)
	found, fault := x.routes.find(version, o, x.httpAction(in), x.mode)
	return fault == nil && slices.Contains(x.streamed, found[0].Name)
}

// admit gives the guard, and then the hooks, the bytes of a request.
func (x *exchange) admit(in *incoming) error {
	if x.guard.Open != nil {
		if err := x.open(in); err != nil {
			return err
		}
	}
	return in.runHooks(x.ctx, x.receiveHooks)
}

func (x *exchange) httpAction(in *incoming) string { return in.httpAction(x.r.Header, x.mode) }

// httpAction takes the action from where the media type has it. A lenient handler looks in both places.
func (in *incoming) httpAction(header http.Header, mode xsd.Mode) string {
	own, other := strings.Trim(header.Get("Soapaction"), `" `), in.Action
	if in.MediaType == Version12.mediaType() {
		own, other = other, own
	}
	if mode == xsd.Lenient {
		return cmp.Or(own, other)
	}
	return own
}

func (x *exchange) route(in *incoming) ([]route, error) {
	o, err := in.repairedOutline(&x.settings)
	if envelope.IsCostly(err) {
		return nil, x.undecodable(err)
	}
	isEnvelope, labelled := o.Root.Local == "Envelope", x.version
	if !isEnvelope && in.MediaType != labelled.mediaType() {
		return nil, x.wrongMediaType(in.MediaType)
	}
	version, known := versionOf(o.Root.Space)
	if in.repaired && strings.HasPrefix(o.Root.Space, repair.Undeclared) {
		version, known = labelled, true
	}
	if x.mode == xsd.Lenient && isEnvelope && known {
		x.version = version
	}
	switch {
	case err != nil:
		return nil, x.undecodable(err)
	case !isEnvelope || !known || !x.routes.serves(version):
		return nil, x.versionMismatch(o.Root)
	case in.MediaType != version.mediaType():
		reason := fmt.Sprintf("the envelope is %s, whose media type is %s, but it was sent as %.80q", version, version.mediaType(), in.MediaType)
		if x.mode == xsd.Strict {
			return nil, &refusal{http.StatusUnsupportedMediaType, remedy.IgnoreMediaType.For(errors.New(reason))}
		}
		in.deviate(reason)
	}
	candidates, fault := x.routes.find(version, o, x.httpAction(in), x.mode)
	if fault != nil {
		return nil, fault
	}
	return candidates, nil
}

// decodeAny tries each overload, and gives the failure of the first if none fits.
func (x *exchange) decodeAny(candidates []route, in *incoming) (route, *Message, error) {
	in.disposable = in.disposable && len(candidates) == 1
	message, err := in.decode(candidates[0].Operation, &x.settings)
	for _, candidate := range candidates[1:] {
		if err == nil || envelope.IsCostly(err) || envelope.IsMalformed(err) {
			break
		}
		if other, otherErr := in.decode(candidate.Operation, &x.settings); otherErr == nil || envelope.IsCostly(otherErr) {
			return candidate, other, otherErr
		}
	}
	return candidates[0], message, err
}

func (x *exchange) decode(candidates []route, in *incoming) (*Request, error) {
	chosen, message, err := x.decodeAny(candidates, in)
	x.operation, x.chosenBinding = chosen.Operation, chosen.binding
	if message == nil || envelope.IsCostly(err) {
		return nil, x.undecodable(err)
	}
	misaddressed := x.checkAddressing(chosen, message, x.httpAction(in))
	message.withhold(in.arrival.Withheld)
	// A header that is not understood may be why the body makes no sense, so it comes first.
	if fault := x.checkUnderstood(message); fault != nil {
		return nil, fault
	}
	if err != nil {
		return nil, x.undecodable(err)
	}
	if misaddressed != nil {
		return nil, x.refuseAddressing(misaddressed)
	}
	x.call.streams, x.replyForm = in.streams, in.answeredIn(x.packaging)
	x.reportDeviations(message)
	return &Request{Message: message, Operation: chosen.Operation, HTTPHeader: x.r.Header}, nil
}

// answeredIn returns the form that a request came in, or the handler's own for a plain one.
func (in *incoming) answeredIn(own packaging) packaging {
	var form binaryForm
	switch {
	case !in.Multipart:
		return own
	case in.MTOM || (in.includes && bytes.Contains(in.xml, []byte(ns.XOP))):
		form = byInclude
	case in.includes:
		form = byHref
	}
	if form == own.form && form != inline {
		return own
	}
	return packaging{form: form, accessors: in.accessors || form == byHref}
}
