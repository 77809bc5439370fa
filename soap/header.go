package soap

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Header is one block of an envelope's header.
type Header struct {
	// Element has its generated type if the binding declares it, and is raw XML otherwise. Make one with [xsd.Wrap]
	// or [xsd.Any.Document].
	Element        *xsd.Document
	MustUnderstand bool
	// Role names the node that the header is for, which SOAP 1.1 calls the actor. Empty means the final receiver.
	Role string
	// Relay is used in SOAP 1.2 only.
	Relay bool
}

// IsForReceiver reports whether the role of the header includes the final receiver of the message.
func (h Header) IsForReceiver() bool {
	switch h.Role {
	case "", "http://schemas.xmlsoap.org/soap/actor/next", ns.Envelope12 + "/role/next", ns.Envelope12 + "/role/ultimateReceiver":
		return true
	}
	return false
}

// FindHeader returns the value of a header, or nil if the message has none that is meant for its receiver. A
// header that the binding does not declare is decoded now, leniently. If a signature is required and the
// header came unsigned, FindHeader returns an error.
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

// notUnderstood returns the first few mandatory headers that neither the binding nor an option names.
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
