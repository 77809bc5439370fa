package soap

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Version is a version of SOAP.
type Version uint8

// The versions.
const (
	Version11 Version = iota
	Version12
)

// String returns "SOAP 1.1" or "SOAP 1.2".
func (v Version) String() string { return v.pick("SOAP 1.1", "SOAP 1.2") }

func (v Version) pick(in11, in12 string) string {
	if v == Version12 {
		return in12
	}
	return in11
}

func (v Version) mediaType() string           { return v.pick(related.SOAP11, related.SOAP12) }
func (v Version) name(local string) xsd.QName { return envelope.Version(v).Name(local) }

func versionOf(space string) (_ Version, known bool) {
	v, known := envelope.VersionOf(space)
	return Version(v), known
}

// Binding describes how a set of operations is sent in one version of SOAP. A generated package declares one
// for each binding of its contract, to pass to [WithBinding]. It must not be changed.
type Binding struct {
	Name    xsd.QName
	Version Version
	// Addressing is the namespace of WS-Addressing, if the binding requires that.
	Addressing string
	Operations []*Operation
	// Policy is what the contract asks for in WS-SecurityPolicy, in a short form that
	// wsse.FromPolicy reads. It is empty if there is none. It is plumbing for generated code.
	Policy string
}

// Operation finds an operation by its name in the WSDL. It returns nil if there is none, and the
// first if the name is overloaded.
func (b *Binding) Operation(name string) *Operation {
	for _, o := range b.Operations {
		if o.Name == name {
			return o
		}
	}
	return nil
}

// Operation describes one operation of a [Binding].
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

// Layout is plumbing: it describes the request or the response of an [Operation], as the contract declares
// it.
type Layout struct {
	// Body declares the element in the body. It is zero if the body is empty.
	Body xsd.Declaration
	// Children is set if the body holds several parts, and lists the elements that can come first.
	// Body then declares the envelope's Body itself.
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

// firstChildren returns the elements that can come first in the body.
func (l *Layout) firstChildren() []xsd.QName {
	children := slices.Clip(l.Children)
	if children == nil {
		children = []xsd.QName{l.Body.Name}
	}
	if !l.hasWrapper() {
		for _, part := range l.Attachments {
			children = append(children, xsd.QName{Local: part}) // its accessor
		}
	}
	return children
}

func (l *Layout) declaresHeader(name xsd.QName) bool {
	return slices.ContainsFunc(l.Headers, func(d xsd.Declaration) bool { return d.Name == name })
}

func (l *Layout) toWire() envelope.Layout {
	return envelope.Layout{Body: l.Body, Whole: l.Children != nil, Headers: l.Headers, Encoded: l.Encoded}
}

// layout returns that of the request or of the response, which is empty for a one-way operation.
func (o *Operation) layout(isRequest bool) *Layout {
	if isRequest {
		return o.Request
	}
	return cmp.Or(o.Response, &emptyLayout)
}

func (o *Operation) expected(isRequest bool) envelope.Expected {
	return envelope.Expected{Version: envelope.Version(o.Version), Layout: o.layout(isRequest).toWire(), Response: !isRequest, Faults: o.Faults}
}

// DecodeRequest decodes the envelope of a request, such as one that was saved to a file. It does not
// validate. The error is an *[xsd.DecodeError].
func (o *Operation) DecodeRequest(xml []byte, mode xsd.Mode) (*Message, error) {
	return o.decode(xml, mode, true)
}

// DecodeResponse is like [Operation.DecodeRequest] for a response. A fault is not an error: it is in the
// Fault of the message.
func (o *Operation) DecodeResponse(xml []byte, mode xsd.Mode) (*Message, error) {
	return o.decode(xml, mode, false)
}

func (o *Operation) decode(xml []byte, mode xsd.Mode, isRequest bool) (*Message, error) {
	in := incoming{isRequest: isRequest}
	in.XML, in.Mode = xml, mode
	m, err := in.decode(o)
	if err != nil {
		return nil, err
	}
	return m, nil
}

// EncodeRequest returns the envelope of m as a request of the operation, in the operation's version
// of SOAP. Unlike [Message.EncodeTo], it also suits a message that was not decoded, whatever the style of
// the binding. It leaves out attachments, and does not validate.
func (o *Operation) EncodeRequest(m *Message, format xsd.Format) ([]byte, error) {
	return o.encode(*m, o.Request, format)
}

// EncodeResponse is like [Operation.EncodeRequest] for a response or a fault.
func (o *Operation) EncodeResponse(m *Message, format xsd.Format) ([]byte, error) {
	return o.encode(*m, o.Response, format)
}

func (o *Operation) encode(m Message, layout *Layout, format xsd.Format) ([]byte, error) {
	m.Version, m.layout = o.Version, layout
	return m.encode(nil, envelope.Style{Format: format})
}
