package call

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap"
)

// HeaderBlock reads a --soap-header that goes with every call to a binding.
func HeaderBlock(contract *dynamic.Contract, binding *soap.Binding, argument string) (soap.Header, error) {
	in := Input{Headers: []string{argument}}
	if in.usesOfStdin() > 0 {
		return soap.Header{}, errors.New("--soap-header takes a file here, or the JSON or XML itself")
	}
	all := &soap.Operation{Name: binding.Name.Local, Request: new(soap.Layout)}
	for _, operation := range binding.Operations {
		all.Request.Headers = append(all.Request.Headers, operation.Request.Headers...)
	}
	return in.header(contract, all, argument)
}
