package mock

import (
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock/internal/sample"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Sampler writes valid examples as indented XML, the same every time. The zero Sampler includes
// every header, and optional content until a body has about 200 elements.
//
// It is safe for concurrent use, and must not be copied once used.
type Sampler struct {
	// NoOptional leaves out what is optional, unless a key or a reference needs it.
	NoOptional bool
	// NoHeaders leaves out the SOAP headers.
	NoHeaders bool

	writer sample.Writer
}

func (s *Sampler) options() sample.Options {
	return sample.Options{NoOptional: s.NoOptional, NoHeaders: s.NoHeaders}
}

// Request returns the envelope of a request.
func (s *Sampler) Request(operation *soap.Operation) ([]byte, error) {
	return s.writer.Request(operation, s.options())
}

// Response returns the envelope of a response. It fails for a one-way operation.
func (s *Sampler) Response(operation *soap.Operation) ([]byte, error) {
	return s.writer.Response(operation, s.options())
}

// Element returns a document. A generated [xsd.Element] converts to an [xsd.Declaration].
func (s *Sampler) Element(element xsd.Declaration) ([]byte, error) {
	return s.writer.Element(element, s.options())
}
