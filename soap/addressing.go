package soap

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// WithAddressing sends the headers of WS-Addressing 1.0 even if the contract does not require them.
func WithAddressing() ClientOption {
	return clientOption(func(s *clientSettings) { s.addressing = ns.Addressing })
}

// WithAddressingAttributes sets mustUnderstand and the role, which SOAP 1.1 calls the actor, on each
// WS-Addressing header that is sent. Addressing headers that arrive with that role are acted on.
//
// Without it no header has a role, and mustUnderstand is set only on the Action and To of a
// request whose contract requires them.
func WithAddressingAttributes(mustUnderstand bool, role string) Option {
	return option(func(s *settings) { s.addressingStyle = addressingStyle{&mustUnderstand, role} })
}

// WithMessageIDs calls next for the WS-Addressing MessageID of each call, as a test that
// compares requests with golden files needs. It must be safe for concurrent use. The default,
// which nil restores, is a random UUID.
func WithMessageIDs(next func() string) ClientOption {
	if next == nil {
		next = wsa.NewMessageID
	}
	return clientOption(func(s *clientSettings) { s.newMessageID = next })
}

// WithAnyReplyTo accepts a request whose ReplyTo or FaultTo is not anonymous, and answers it on
// the same connection. The handler never calls that address.
func WithAnyReplyTo() HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.anyReplyTo = true })
}

// addressingStyle is how the WS-Addressing headers are marked. Its zero value is the default.
type addressingStyle struct {
	mustUnderstand *bool
	role           string
}

// add puts a header in a message, unless the user has given one of that name.
func (style addressingStyle) add(m *Message, element *xsd.Any, mustUnderstand bool) {
	if style.mustUnderstand != nil {
		mustUnderstand = *style.mustUnderstand
	}
	given := func(h Header) bool { return style.covers(h) && h.Element.Name() == element.Name }
	if !slices.ContainsFunc(m.Headers, given) {
		m.Headers = append(slices.Clip(m.Headers), Header{Element: element.Document(), MustUnderstand: mustUnderstand, Role: style.role})
	}
}

// covers reports whether a header is one of WS-Addressing, and is meant for the peer or for us.
func (style addressingStyle) covers(h Header) bool {
	return h.Element != nil && ns.IsAddressing(h.Element.Name().Space) && (h.IsForReceiver() || h.Role == style.role)
}

func (style addressingStyle) read(m *Message) (headers wsa.Headers) {
	for _, h := range m.Headers {
		if style.covers(h) {
			headers.Add(h.Element)
		}
	}
	return headers
}

// answer adds the headers of a reply to a request that had some. The operation is nil if it is not known.
func (style addressingStyle) answer(m *Message, request *wsa.Headers, operation *Operation) {
	reply := wsa.Reply{Action: m.layout.Action}
	if m.Fault != nil {
		reply = wsa.Reply{Action: faultAction(operation, m.Fault), IsFault: true, Subcodes: m.Fault.Subcodes}
	}
	headers, parameters := request.Answer(reply)
	for _, header := range headers {
		style.add(m, header, false)
	}
	m.Headers = slices.Clip(m.Headers)
	for _, parameter := range parameters {
		m.Headers = append(m.Headers, Header{Element: parameter.Document()})
	}
}

// faultAction returns the action of the declared fault that a detail belongs to, if any does.
func faultAction(o *Operation, fault *Fault) string {
	if o == nil {
		return ""
	}
	for _, detail := range fault.Detail {
		if detail == nil {
			continue
		}
		// A derived type is described by the fault of its base too, so an element's own fault comes first.
		index := slices.IndexFunc(o.Faults, func(d xsd.Declaration) bool { return d.Name == detail.Name() && d.Describes(detail) })
		if index < 0 {
			index = slices.IndexFunc(o.Faults, func(d xsd.Declaration) bool { return d.Describes(detail) })
		}
		if index >= 0 && index < len(o.FaultActions) {
			return o.FaultActions[index]
		}
	}
	return ""
}
