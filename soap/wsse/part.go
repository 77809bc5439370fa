package wsse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Part is something in a message that can be signed or encrypted: one of the constants, or a [Header].
type Part string

// The parts other than single headers.
const (
	Body          = Part(protection.Body)
	Timestamp     = Part(protection.Timestamp)
	UsernameToken = Part(protection.UsernameToken)
	Assertion     = Part(protection.Assertion)     // the SAML assertion
	To            = Part(protection.To)            // that header of WS-Addressing
	Addressing    = Part(protection.Addressing)    // all headers of WS-Addressing
	Signature     = Part(protection.MainSignature) // the signature itself, which can be encrypted
)

// Header returns the part for the headers with a name, such as that of a generated element.
func Header(name xsd.QName) Part { return Part(protection.Header(name.Space, name.Local)) }

// partsOf refuses an unknown part. A literal such as "body" compiles, and would protect nothing.
func partsOf(parts []Part) (set protection.Parts, err error) {
	named := []Part{Body, Timestamp, UsernameToken, Assertion, To, Addressing, Signature}
	for _, part := range parts {
		if !slices.Contains(named, part) && !strings.HasPrefix(string(part), "{") {
			err = fmt.Errorf("%q is not a Part; use a constant such as wsse.Body, or wsse.Header", part)
		}
		set = set.With(protection.Part(part))
	}
	return set, err
}
