package protection

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

// Part is something in a message that can be signed or encrypted.
type Part string

// The parts other than single headers.
const (
	Body          Part = "Body"
	Timestamp     Part = "Timestamp"
	UsernameToken Part = "UsernameToken"
	Assertion     Part = "Assertion"
	// Certificate is the sender's, and Token is whichever token holds the key of the signature.
	Certificate Part = "Certificate"
	Token       Part = "Token"
	// MainSignature is what an endorsement signs. To encrypt it is to encrypt every signature and confirmation.
	MainSignature Part = "Signature"
	// To is that header of WS-Addressing, and Addressing is all of them, in either version.
	To         Part = "To"
	Addressing Part = "Addressing"
	// DeclaredHeaders are those that the contract declares for the message.
	DeclaredHeaders Part = "DeclaredHeaders"
	AllHeaders      Part = "AllHeaders"
)

// Header returns the part for the headers with a name or, if local is empty, for all those of a namespace.
func Header(space, local string) Part { return Part("{" + space + "}" + local) }

// Parts is a set of parts.
type Parts []Part

// Has reports whether a part is in the set.
func (p Parts) Has(part Part) bool { return slices.Contains(p, part) }

// HasHeader reports whether any part stands for a header, which the contract may have declared.
func (p Parts) HasHeader(space, local string, declared bool) bool {
	return p.Has(AllHeaders) || (declared && p.Has(DeclaredHeaders)) ||
		(ns.IsAddressing(space) && (p.Has(Addressing) || (local == "To" && p.Has(To)))) ||
		p.Has(Header(space, local)) || p.Has(Header(space, ""))
}

// With returns a set that also has more parts, and leaves p as it is.
func (p Parts) With(more ...Part) Parts {
	p = slices.Clip(p)
	for _, part := range more {
		if !p.Has(part) {
			p = append(p, part)
		}
	}
	return p
}

// Without returns a set that lacks some parts, and leaves p as it is.
func (p Parts) Without(some ...Part) Parts {
	return slices.DeleteFunc(slices.Clone(p), Parts(some).Has)
}
