package jsonapi

import (
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	// HeaderPrefix starts the name of each HTTP header that holds a SOAP header as JSON.
	HeaderPrefix = "Soap-Header-"
	// DeviationsHeader counts the places where a reply departed from its contract.
	DeviationsHeader = "Soap-Deviations"
)

// Header is a SOAP header that callers can set or read.
type Header struct {
	// Name is that of the HTTP header.
	Name        string
	Declaration xsd.Declaration
	Element     *plan.Element
}

// headersOf leaves out those of WS-Addressing. They hold inner addresses, and would let a caller
// name another operation, or a server to send the reply to.
func headersOf(layout *soap.Layout, planned *plan.Message) (headers []Header) {
	if layout == nil {
		return nil
	}
	taken := map[string]bool{} // in lower case, as HTTP compares names
	for i, d := range layout.Headers {
		if ns.IsAddressing(d.Name.Space) {
			continue
		}
		name := HeaderPrefix + url.QueryEscape(d.Name.Local)
		number := Unique(taken, strings.ToLower(name))[len(name):]
		headers = append(headers, Header{Name: name + number, Declaration: d, Element: planned.Headers[i]})
	}
	return headers
}
