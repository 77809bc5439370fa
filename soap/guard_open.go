package soap

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// verify has the guard open a message, and keeps what it found in in.arrival. After an error, the
// message and the context are as they were. declares reports whether the contract has a header.
func (in *incoming) verify(ctx context.Context, s *settings, action string, declares func(xsd.QName) bool) (context.Context, error) {
	in.guarded = true
	if in.unreadable != nil {
		return ctx, in.unreadable
	}
	blank := Arrival{Envelope: in.envelope(), Action: action, Limits: s.limits.xml(), Spend: s.limits.spender(in.share)}
	blank.Declares = func(name xsd.QName) bool { return declares(name) || slices.Contains(s.understood, name) }
	first := blank // a pointer into in would move every message to the heap
	opened, err := s.guard.Open(ctx, &first)
	in.arrival = first
	if err != nil && in.charset.Flaw != "" {
		// The label was overruled by a guess, and a signature that holds would prove it right after all.
		if blank.XML = in.asLabelled(blank.Spend); blank.XML != nil {
			if exact, exactErr := s.guard.Open(ctx, &blank); exactErr == nil {
				in.arrival, opened, err = blank, exact, nil
				in.deviations = slices.DeleteFunc(in.deviations, func(p xsd.Problem) bool { return p.Reason == in.charset.Flaw })
			}
		}
	}
	if err == nil && !utf8.Valid(in.arrival.XML) {
		err = errors.New("the message is not valid UTF-8") // the decoder would go by its declaration
	}
	if err != nil {
		in.arrival = Arrival{Refusal: in.arrival.Refusal}
		return ctx, err
	}
	in.replace(&in.arrival.Envelope)
	if opened == nil {
		return ctx, nil
	}
	return opened, nil
}

// asLabelled returns the envelope as its label has it read, or nil if it cannot be.
func (in *incoming) asLabelled(spend func(int) error) []byte {
	if spend(charset.Growth*len(in.received)) != nil {
		return nil
	}
	text, _, err := charset.Label{Name: in.label}.ToUTF8(in.received)
	if err != nil {
		return nil
	}
	return text
}

// declaredHeaders returns a function that reports whether any request of some bindings has a header.
func declaredHeaders(bindings []*Binding) func(xsd.QName) bool {
	declared := map[xsd.QName]bool{}
	for _, b := range bindings {
		for _, o := range b.Operations {
			for _, h := range o.Request.Headers {
				declared[h.Name] = true
			}
		}
	}
	return func(name xsd.QName) bool { return declared[name] }
}

// errAnswered stops the work on a request that the guard answers itself.
var errAnswered = errors.New("the guard has answered the request")

// open has the guard open a request.
func (x *exchange) open(in *incoming) (err error) {
	x.ctx, err = in.verify(x.ctx, &x.settings, x.httpAction(in), x.declares)
	x.version, x.guardAnswer, x.guardRefusal = in.version, in.arrival.Answer, in.arrival.Refusal
	if err != nil {
		return x.refuseUnverified(err)
	}
	if x.verified = true; x.guardAnswer != nil {
		return errAnswered
	}
	return nil
}

// guarded returns the reply to a request as the guard would have it. wasRead says that the request
// got as far as the interceptors.
func (x *exchange) guarded(response *Response, err error, wasRead bool) (*Response, error) {
	if errors.Is(err, errAnswered) {
		return &Response{Message: x.guardAnswer, HTTPHeader: http.Header{}}, nil
	}
	if err == nil || x.guardRefusal == nil || !x.verified || errors.Is(err, errBusy) {
		return response, err
	}
	if fault, _ := errors.AsType[*Fault](err); wasRead && (fault == nil || (!fault.quotesRequest && fault != x.guard.Refusal)) {
		return response, err
	}
	x.logger().WarnContext(x.ctx, "SOAP request refused", "remote", x.r.RemoteAddr, "error", "what was decrypted is not a valid request")
	if x.guardRefusal == x.guard.Refusal { // it must not differ from a failure to decrypt
		x.verified, x.operation, x.addressing, x.headers = false, nil, wsa.Headers{}, nil
	}
	return nil, x.guardRefusal
}

// withhold removes the headers that came unsigned.
func (m *Message) withhold(names []xsd.QName) {
	if len(names) == 0 {
		return
	}
	m.withheld = make(map[xsd.QName]bool, len(names))
	for _, name := range names {
		m.withheld[name] = true
	}
	m.Headers = slices.DeleteFunc(m.Headers, func(h Header) bool { return m.withheld[h.Element.Name()] })
}

func errWithheld(name xsd.QName) error {
	return remedy.AllowUnsignedHeaders.For(fmt.Errorf("the header %s came unsigned", name))
}
