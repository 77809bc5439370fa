package wsa

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Reply describes the reply to a request.
type Reply struct {
	// Action is what the contract gives to the response, or to the fault if it declares that.
	Action  string
	IsFault bool
	// Subcodes are those of the fault.
	Subcodes []xsd.QName
}

func (r Reply) isAddressingFault() bool {
	return len(r.Subcodes) > 0 && ns.IsAddressing(r.Subcodes[0].Space)
}

// destination returns the endpoint reference that a reply goes to, or nil for the plain anonymous one.
func (h *Headers) destination(isFault bool) *xsd.Any {
	if isFault {
		return cmp.Or(h.FaultTo, h.ReplyTo)
	}
	return h.ReplyTo
}

// Discards reports whether the caller has asked not to get a reply.
func (h *Headers) Discards(isFault bool) bool {
	return addressOf(h.destination(isFault)) == h.Space+"/none"
}

// Answer returns the addressing headers of a reply, and the reference parameters that it must carry.
func (h *Headers) Answer(reply Reply) (headers, parameters []*xsd.Any) {
	destination := h.destination(reply.IsFault)
	if h.Action != "" || reply.isAddressingFault() {
		headers = append(headers, element(h.Space, "Action", h.replyAction(reply)))
		if h.MessageID != "" {
			headers = append(headers, element(h.Space, "RelatesTo", h.MessageID))
		}
		if to := cmp.Or(addressOf(destination), anonymous(h.Space)); to != anonymous(h.Space) || h.Space == ns.Addressing2004 {
			headers = append(headers, element(h.Space, "To", to))
		}
	}
	for parameter := range parametersOf(destination) {
		parameters = append(parameters, h.marked(*parameter))
	}
	return headers, parameters
}

func (h *Headers) replyAction(reply Reply) string {
	switch {
	case reply.Action != "" || !reply.IsFault:
		return reply.Action
	case reply.isAddressingFault() || h.Space == ns.Addressing2004:
		return h.Space + "/fault"
	}
	return h.Space + "/soap/fault"
}

func (h *Headers) marked(parameter xsd.Any) *xsd.Any {
	if h.Space == ns.Addressing {
		mark := xsd.Attr{Name: xsd.QName{Space: h.Space, Local: "IsReferenceParameter"}, Value: "true"}
		others := slices.DeleteFunc(slices.Clone(parameter.Attrs), func(attr xsd.Attr) bool { return attr.Name == mark.Name })
		parameter.Attrs = append(others, mark)
	}
	return &parameter
}

// addressOf returns the address of an endpoint reference, which can be nil.
func addressOf(reference *xsd.Any) string {
	if reference == nil || reference.Child("Address") == nil {
		return ""
	}
	return strings.TrimSpace(reference.Child("Address").Text)
}

// parametersOf yields what an endpoint reference wants sent back as headers. The draft of 2004 has properties too.
func parametersOf(reference *xsd.Any) iter.Seq[*xsd.Any] {
	return func(yield func(*xsd.Any) bool) {
		for _, kind := range []string{"ReferenceProperties", "ReferenceParameters"} {
			list := reference.Child(kind)
			for i := 0; list != nil && i < len(list.Children); i++ {
				if !yield(&list.Children[i]) {
					return
				}
			}
		}
	}
}
