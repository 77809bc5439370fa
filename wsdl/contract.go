// Package wsdl reads a WSDL 1.1 contract, or plain XML Schemas, into a resolved model.
// It knows nothing of Go.
//
// It imports its own subpackages and, of the runtime, only xmlio.
package wsdl

import (
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Contract is everything that a set of documents defines.
type Contract struct {
	Schemas *schema.Set
	// Bindings are the SOAP bindings, in order of name.
	Bindings []*Binding
	// HasWSDL is false for plain schemas.
	HasWSDL bool
	// Documents are those that were read, the first entry first.
	Documents []*source.Document
	// Diagnostics are the warnings and notes.
	Diagnostics source.Diagnostics
}

// PortType is a named set of operations.
type PortType struct {
	schema.Component
}

// Binding is a port type carried by one version of SOAP.
type Binding struct {
	schema.Component
	PortType *PortType
	SOAP12   bool
	// Addressing is the namespace of the WS-Addressing version that it requires, if it does.
	Addressing string
	Operations []*Operation
	Ports      []*Port
	// NonHTTP says that its transport is another one, such as TCP or JMS.
	NonHTTP bool
	// Security is what WS-SecurityPolicy asks of the binding, or of any of its ports, operations or messages.
	Security Security
	// Policy is plumbing for the generator: the whole policy, in the form that soap.Binding carries. It is
	// empty if there is none.
	Policy string
}

// Security is what a WS-SecurityPolicy asks for. Of alternatives it has the easiest, and it leaves
// out what TLS provides.
type Security struct {
	// UsernameToken asks for a name and a password, and PasswordDigest for that password to be hashed.
	UsernameToken, PasswordDigest bool
	Signature, Encryption         bool
	// OtherTokens are the further kinds of token, by the policy's names, such as "SamlToken".
	OtherTokens []string
}

// Port is an address at which a service offers a binding.
type Port struct {
	Service, Name, Address string
}

// Operation is an operation of a port type, as a binding carries it. Its name has no namespace.
type Operation struct {
	schema.Component
	// Action is the soapAction.
	Action string
	Input  *Message
	// Output is nil for a one-way operation.
	Output *Message
	// Faults are the elements that the detail of a fault can hold.
	Faults []*schema.Element
	// FaultActions are the WS-Addressing actions of Faults, by the same index.
	FaultActions []string
}

// Message is what goes in the envelope, in one direction.
type Message struct {
	// Wrapper is the element around the parts of an rpc message. It is zero in document style.
	Wrapper schema.Name
	// Encoded is true for SOAP encoding, and false for literal XML.
	Encoded bool
	// Body and Headers have an element for each part. One that names a type gets a local element.
	Body, Headers []*schema.Element
	// Action is the WS-Addressing action.
	Action string
	// Attachments are the parts that a MIME binding sends beside the envelope.
	Attachments []Attachment
}

// Attachment is a part of a message that travels as a MIME part of its own.
type Attachment struct {
	Part string
	// ContentTypes are the media types that it can have, such as "image/*". None means any.
	ContentTypes []string
}
