// Package ns names the XML namespaces that the standards fix. It imports nothing.
package ns

// Namespaces of XML and XML Schema.
const (
	XML      = "http://www.w3.org/XML/1998/namespace"
	XMLNS    = "http://www.w3.org/2000/xmlns/"
	Schema   = "http://www.w3.org/2001/XMLSchema"
	Instance = "http://www.w3.org/2001/XMLSchema-instance"
	Catalog  = "urn:oasis:names:tc:entity:xmlns:xml:catalog"
)

// Namespaces of SOAP.
const (
	Envelope11 = "http://schemas.xmlsoap.org/soap/envelope/"
	Envelope12 = "http://www.w3.org/2003/05/soap-envelope"
	Encoding11 = "http://schemas.xmlsoap.org/soap/encoding/"
	Encoding12 = "http://www.w3.org/2003/05/soap-encoding"
	RPC12      = "http://www.w3.org/2003/05/soap-rpc"
	XOP        = "http://www.w3.org/2004/08/xop/include"
)

// IsEncoding reports whether a namespace is that of SOAP encoding, in either version.
func IsEncoding(space string) bool { return space == Encoding11 || space == Encoding12 }

// Namespaces of WSDL and its bindings.
const (
	WSDL       = "http://schemas.xmlsoap.org/wsdl/"
	WSDL20     = "http://www.w3.org/ns/wsdl"
	WSDLSOAP11 = "http://schemas.xmlsoap.org/wsdl/soap/"
	WSDLSOAP12 = "http://schemas.xmlsoap.org/wsdl/soap12/"
	WSDLMIME   = "http://schemas.xmlsoap.org/wsdl/mime/"
)

// Namespaces of WS-Addressing.
const (
	Addressing           = "http://www.w3.org/2005/08/addressing"
	AddressingWSDL       = "http://www.w3.org/2006/05/addressing/wsdl"
	AddressingMetadata   = "http://www.w3.org/2007/05/addressing/metadata"
	Addressing2004       = "http://schemas.xmlsoap.org/ws/2004/08/addressing"
	Addressing2004Policy = "http://schemas.xmlsoap.org/ws/2004/08/addressing/policy"
)

// IsAddressing reports whether a namespace is that of the WS-Addressing headers, in either version.
func IsAddressing(space string) bool { return space == Addressing || space == Addressing2004 }

// SecurityUtility has the attribute Id, by which a signature refers to an element.
const SecurityUtility = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"

// Serialization has the attributes Id and Ref, by which .NET writes an object once and refers to it.
const Serialization = "http://schemas.microsoft.com/2003/10/Serialization/"
