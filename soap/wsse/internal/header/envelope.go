package header

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Envelope is where the parts of a message are.
type Envelope struct {
	*dsig.Document
	Top, Body *dsig.Element
	// Header and Security are nil if the message has none.
	Header, Security *dsig.Element
	// Blocks are the headers other than Security.
	Blocks []*dsig.Element
}

const mostHeaders = 1000

// Unlimited is for the program's own messages.
var Unlimited = dsig.Limits{
	XML:   xmlio.Limits{Depth: math.MaxInt32, Attributes: math.MaxInt32, Namespaces: math.MaxInt32, Expansion: math.MaxInt32},
	Spend: func(int) error { return nil },
}

// Parse accepts only the exact shape of an envelope, so that no reader can take another element
// for its body. The Security header is that for role or, without one, that for the last receiver.
func Parse(data []byte, limits dsig.Limits, role string) (*Envelope, error) {
	document, err := dsig.Parse(data, limits, new(structure).keeps)
	if err != nil {
		return nil, err
	}
	e := &Envelope{Document: document, Top: document.Kept[0]}
	space, parts := e.Top.Name.Space, e.Top.Children
	if !e.Top.Is(ns.Envelope11, "Envelope") && !e.Top.Is(ns.Envelope12, "Envelope") {
		return nil, fmt.Errorf("found the element %.200q, want a SOAP envelope", e.Top.Name)
	}
	if len(parts) > 0 && parts[0].Is(space, "Header") {
		e.Header, parts = parts[0], parts[1:]
	}
	if len(parts) != 1 || !parts[0].Is(space, "Body") {
		return nil, errors.New("the envelope must hold one Body, with at most a Header before it")
	}
	if e.Body = parts[0]; e.Header == nil {
		return e, nil
	}
	if len(e.Header.Children) > mostHeaders {
		return nil, fmt.Errorf("%w: the message has more than %d headers", soap.ErrLimit, mostHeaders)
	}
	return e, e.sortHeaders(role)
}

func (e *Envelope) sortHeaders(role string) error {
	isOurs := func(block *dsig.Element) bool { return block.Name == Name && e.RoleOf(block) == role }
	if role == "" || !slices.ContainsFunc(e.Header.Children, isOurs) {
		isOurs = func(block *dsig.Element) bool { return block.Name == Name && e.IsForReceiver(block) }
	}
	for _, block := range e.Header.Children {
		switch {
		case !isOurs(block):
			e.Blocks = append(e.Blocks, block)
		case e.Security != nil:
			return errors.New("the message has more than one Security header for its receiver")
		default:
			e.Security = block
		}
	}
	return nil
}

// structure chooses the elements that are kept: the envelope, its children, the headers, the first
// few children of the body, and all that a Security header or encrypted data holds.
type structure struct{ inBody int }

func (s *structure) keeps(c dsig.Candidate) bool {
	const few = 64
	switch {
	case c.Depth < 2:
		return true
	case c.Parent == nil:
		return false
	case c.Depth == 2 && c.Parent.Name.Local == "Body":
		s.inBody++
		return s.inBody <= few
	case c.Depth == 3:
		return c.Parent.Name == Name || c.Parent.Is(Space11, "EncryptedHeader") || c.Parent.Is(xmlenc.Space, "EncryptedData")
	}
	return true
}

// RoleOf returns the role or actor of a header, which is empty if it names none.
func (e *Envelope) RoleOf(block *dsig.Element) (role string) {
	for _, a := range block.Attrs {
		if a.Name.Space == e.Top.Name.Space && (a.Name.Local == "actor" || a.Name.Local == "role") {
			role = xmlchar.Trim(a.Value)
		}
	}
	return role
}

// IsForReceiver reads a header's role as package soap does.
func (e *Envelope) IsForReceiver(block *dsig.Element) bool {
	return soap.Header{Role: e.RoleOf(block)}.IsForReceiver()
}

// MustBeUnderstood reports whether a header is marked so.
func (e *Envelope) MustBeUnderstood(block *dsig.Element) bool {
	value, _ := block.Attr(e.Top.Name.Space, "mustUnderstand")
	return value == "1" || value == "true"
}

// Tokens returns the children of the Security header, if there is one.
func (e *Envelope) Tokens() []*dsig.Element {
	if e.Security == nil {
		return nil
	}
	return e.Security.Children
}

// Addressed returns the first header of WS-Addressing with a local name, or nil.
func (e *Envelope) Addressed(local string) *dsig.Element {
	for _, block := range e.Blocks {
		if ns.IsAddressing(block.Name.Space) && block.Name.Local == local && e.IsForReceiver(block) {
			return block
		}
	}
	return nil
}

// IsFault reports whether the body begins with a fault.
func (e *Envelope) IsFault() bool {
	return len(e.Body.Children) > 0 && e.Body.Children[0].Is(e.Top.Name.Space, "Fault")
}

// Target is the node that a Security header is for.
type Target struct {
	// Role is empty for the last receiver.
	Role string
	// MayIgnore leaves out mustUnderstand.
	MayIgnore bool
}

// Find returns the index of the Security header among a message's headers, or -1. As in [Parse],
// that for the role comes before that for the last receiver.
func (t Target) Find(headers []soap.Header) int {
	isSecurity := func(h soap.Header) bool { return h.Element != nil && h.Element.Name() == Name }
	if i := slices.IndexFunc(headers, func(h soap.Header) bool { return isSecurity(h) && h.Role == t.Role }); i >= 0 {
		return i
	}
	return slices.IndexFunc(headers, func(h soap.Header) bool { return isSecurity(h) && h.IsForReceiver() })
}
