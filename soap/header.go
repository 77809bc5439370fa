package soap

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Header is one block of an envelope's header.
type Header struct {
	// Element is typed if the binding declares it, and else raw XML. Make one with [xsd.Wrap]
	// or [xsd.Any.Document].
	Element        *xsd.Document
	MustUnderstand bool
	// Role is the node that it is for, which SOAP 1.1 calls the actor. Empty means the last.
	Role string
	// Relay is used in SOAP 1.2 only.
	Relay bool
}

// IsForReceiver reports whether the header is for the node that handles the body.
func (h Header) IsForReceiver() bool {
	switch h.Role {
	case "", "http://schemas.xmlsoap.org/soap/actor/next", ns.Envelope12 + "/role/next", ns.Envelope12 + "/role/ultimateReceiver":
		return true
	}
	return false
}

// FindHeader gives the value of a message's header, or nil if it has none for its receiver.
// A header that the binding does not declare is decoded now, leniently.
func FindHeader[T any](m *Message, element xsd.Element[T]) (*T, error) {
	if found := m.header(element.Name); found != nil {
		return xsd.Unwrap(element, found)
	}
	if m.withheld[element.Name] {
		return nil, errWithheld(element.Name)
	}
	return nil, nil
}

func (m *Message) header(name xsd.QName) *xsd.Document {
	i := slices.IndexFunc(m.Headers, func(h Header) bool { return h.Element != nil && h.Element.Name() == name && h.IsForReceiver() })
	if i < 0 {
		return nil
	}
	return m.Headers[i].Element
}

// notUnderstood gives the first few mandatory headers that nobody has claimed.
func (m *Message) notUnderstood(understood []xsd.QName) (names []xsd.QName) {
	const few = 16
	for _, h := range m.Headers {
		name := h.Element.Name()
		if h.MustUnderstand && h.IsForReceiver() && len(names) < few && !ns.IsAddressing(name.Space) && !slices.Contains(understood, name) &&
			!m.layout.declaresHeader(name) {
			names = append(names, name)
		}
	}
	return names
}
