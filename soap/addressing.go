package soap

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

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

// address adds the headers of a request, if the binding or an option asks for them.
func (s *clientSettings) address(m *Message, operation *Operation) {
	space := cmp.Or(s.binding.Addressing, s.addressing)
	if space == "" {
		return
	}
	for _, header := range wsa.Request(space, operation.Request.Action, s.newMessageID(), *s.endpoint.URL, operation.Response != nil) {
		essential := header.Name.Local == "Action" || header.Name.Local == "To"
		s.addressingStyle.add(m, header, essential && s.binding.Addressing != "")
	}
}

// checkAddressing returns the fault that the addressing headers of a request earn, if any.
func (x *exchange) checkAddressing(to route, m *Message, httpAction string) *wsa.Fault {
	if x.addressing = x.addressingStyle.read(m); x.addressing.Space == "" && to.binding.Addressing == "" {
		return nil
	}
	rules := wsa.Rules{
		Required: to.binding.Addressing, Operation: to.Name, Action: to.Request.Action,
		HTTPAction: httpAction, SOAPAction: to.Action, AnyAddress: x.anyReplyTo,
		IsReserved: func(name xsd.QName) bool {
			return slices.Contains(x.guard.Understands, name) || cmp.Or(to.Response, &emptyLayout).declaresHeader(name)
		},
	}
	if x.mode == xsd.Lenient {
		for _, flaw := range x.addressing.Overlook(&rules, m.Signer != nil, x.routes.knowsAction) {
			m.Deviations = append(m.Deviations, xsd.Problem{Path: "/", Reason: flaw})
		}
	}
	return x.addressing.Check(rules)
}

func (x *exchange) refuseAddressing(cause *wsa.Fault) *Fault {
	fault := SenderFault(cause.Reason)
	fault.Subcodes, x.addressing.Space = cause.Subcodes, cause.Subcodes[0].Space
	switch {
	case cause.Detail == nil:
	case x.version == Version11: // whose detail is only for faults about the body
		x.headers = []Header{{Element: cause.DetailHeader().Document()}}
	default:
		fault.Detail = []*xsd.Document{cause.Detail.Document()}
	}
	return fault
}

// addressReply adds the headers of a reply, if the request had any.
func (x *exchange) addressReply(m *Message) {
	if x.addressing.Space == "" {
		return
	}
	reply := wsa.Reply{Action: m.layout.Action}
	if m.Fault != nil {
		reply = wsa.Reply{Action: x.operation.faultAction(m.Fault), IsFault: true, Subcodes: m.Fault.Subcodes}
	}
	headers, parameters := x.addressing.Answer(reply)
	for _, header := range headers {
		x.addressingStyle.add(m, header, false)
	}
	m.Headers = slices.Clip(m.Headers)
	for _, parameter := range parameters {
		m.Headers = append(m.Headers, Header{Element: parameter.Document()})
	}
}

// faultAction returns the action of the declared fault that a detail belongs to, if any does.
// The operation can be nil.
func (o *Operation) faultAction(fault *Fault) string {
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
