package soap

import (
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Version is a version of SOAP.
type Version uint8

// The versions.
const (
	Version11 Version = iota
	Version12
)

// String gives "SOAP 1.1" or "SOAP 1.2".
func (v Version) String() string { return v.pick("SOAP 1.1", "SOAP 1.2") }

func (v Version) pick(in11, in12 string) string {
	if v == Version12 {
		return in12
	}
	return in11
}

func (v Version) space() string               { return v.pick(ns.Envelope11, ns.Envelope12) }
func (v Version) mediaType() string           { return v.pick("text/xml", "application/soap+xml") }
func (v Version) name(local string) xsd.QName { return xsd.QName{Space: v.space(), Local: local} }

func versionOf(space string) (v Version, known bool) {
	if space == ns.Envelope12 {
		return Version12, true
	}
	return Version11, space == ns.Envelope11
}

// Binding is a set of operations carried by one version of SOAP. Generated code declares each,
// and it must not be changed.
type Binding struct {
	Name    xsd.QName
	Version Version
	// Addressing is the namespace of the version of WS-Addressing that it requires, if it does.
	Addressing string
	Operations []*Operation
	// Policy is what the contract asks for in WS-SecurityPolicy, in a short form that
	// wsse.FromPolicy reads. It is empty if there is none.
	Policy string
}

// Operation finds an operation by its name in the WSDL. It gives nil if there is none, and the
// first if the name is overloaded.
func (b *Binding) Operation(name string) *Operation {
	for _, o := range b.Operations {
		if o.Name == name {
			return o
		}
	}
	return nil
}

// Operation is an operation as one binding carries it.
type Operation struct {
	// Name is its name in the WSDL, and Method its name in Go.
	Name, Method string
	Version      Version
	// Action is the soapAction.
	Action string
	// Response is nil for a one-way operation.
	Request, Response *Layout
	// Faults are the elements that it declares for the detail of a fault.
	Faults []xsd.Declaration
	// FaultActions are the WS-Addressing actions of Faults, in the same order.
	FaultActions []string
}

// Layout is what a contract says that an envelope holds.
type Layout struct {
	// Body is zero if the envelope's is empty.
	Body xsd.Declaration
	// Children is set if Body stands for the envelope's own, because that holds several parts.
	// It lists the elements that can come first.
	Children []xsd.QName
	Headers  []xsd.Declaration
	// Encoded is true for SOAP encoding, and false for literal XML.
	Encoded bool
	// Action is the WS-Addressing action.
	Action string
	// Attachments names the parts that a MIME binding sends outside the envelope.
	Attachments []string
}

var emptyLayout Layout

func (l *Layout) hasBody() bool { return l.Body.Schema != nil }

// hasWrapper reports whether the parts stand inside an element that is named for the operation, as in rpc style.
func (l *Layout) hasWrapper() bool { return l.Body.Type != "" && l.Children == nil }

func (l *Layout) encoding(v Version) string {
	if !l.Encoded {
		return ""
	}
	return v.pick(ns.Encoding11, ns.Encoding12)
}

// DecodeRequest reads the envelope of a request. The error is an *[xsd.DecodeError].
func (o *Operation) DecodeRequest(envelope []byte, mode xsd.Mode) (*Message, error) {
	return whole((&incoming{xml: envelope, isRequest: true}).decode(o, &settings{mode: mode}))
}

// DecodeResponse reads the envelope of a response. A fault is a message too.
func (o *Operation) DecodeResponse(envelope []byte, mode xsd.Mode) (*Message, error) {
	return whole((&incoming{xml: envelope}).decode(o, &settings{mode: mode}))
}

// EncodeRequest returns the envelope of m as a request of the operation, in the operation's version
// of SOAP. It leaves out attachments, and does not validate.
func (o *Operation) EncodeRequest(m *Message, format xsd.Format) ([]byte, error) {
	return o.encode(*m, o.Request, format)
}

// EncodeResponse is like [Operation.EncodeRequest] for a response or a fault.
func (o *Operation) EncodeResponse(m *Message, format xsd.Format) ([]byte, error) {
	return o.encode(*m, o.Response, format)
}

func (o *Operation) encode(m Message, layout *Layout, format xsd.Format) ([]byte, error) {
	m.Version, m.layout = o.Version, layout
	return m.encode(nil, encodeStyle{format: format})
}

func whole(m *Message, err error) (*Message, error) {
	if err != nil {
		return nil, err
	}
	return m, nil
}
