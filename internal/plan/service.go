package plan

import "strings"

// Binding is the description of a SOAP binding that the runtime works from.
type Binding struct {
	Variable     string
	Doc          Doc
	Space, Local string
	SOAP12       bool
	Addressing   string
	NonHTTP      bool
	Policy       string
	Security     []Requirement
	Operations   []*Operation
}

// Requirement is something that the security policy of a binding asks for.
type Requirement struct {
	// What is a noun, such as "a signature".
	What string
	// Options are those of package wsse that give it. There are none if it is not supported.
	Options []string
}

// String says what is asked for, and what to do about it.
func (r Requirement) String() string {
	if len(r.Options) == 0 {
		return r.What + ", which is not supported"
	}
	return r.What + ": use " + strings.Join(r.Options, " and ")
}

// Operation is an operation as one binding carries it.
type Operation struct {
	Name, Method, Action string
	// Output is nil for a one-way operation.
	Input, Output *Message
	Faults        []*Element
	// FaultActions are by the index of Faults.
	FaultActions []string
}

// Message is what an envelope holds.
type Message struct {
	// Body is nil if the envelope's is empty.
	Body *Element
	// Children are the elements that can come first in a Body that stands for the envelope's own.
	Children []Literal
	Headers  []*Element
	Encoded  bool
	Action   string
	// Attachments are the parts that travel beside the envelope.
	Attachments []string
}

// Service is a client and a server for the bindings of a port type that agree on its methods.
type Service struct {
	// Name is what the other names are made from.
	Name, PortType string
	// Doc is the port type's, and Security what the client's comment adds to it.
	Doc, Security                     Doc
	Client, NewClient, DeriveClient   string
	Server, Unimplemented, NewHandler string
	// Bindings have the default first.
	Bindings  []*Binding
	Addresses []*Address
	Methods   []*Method
}

// Address is a constant for the location of a port.
type Address struct {
	Name, Port, URL string
}

// Method is an operation in Go. Request and Response are nil where the body is empty.
type Method struct {
	Name              string
	Doc               Doc
	Request, Response *Type
}

// Signature gives the method as the server's interface declares it.
func (m *Method) Signature() string {
	parameters, results := "ctx context.Context", "error"
	if m.Request != nil {
		parameters += ", request " + m.Request.String()
	}
	if m.Response != nil {
		results = "(" + m.Response.String() + ", error)"
	}
	return m.Name + "(" + parameters + ") " + results
}
