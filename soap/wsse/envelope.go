package wsse

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// envelope is where the parts of a message are.
type envelope struct {
	*dsig.Document
	root, body *dsig.Element
	// header and security are nil if the message has none.
	header, security *dsig.Element
	// blocks are the headers other than security.
	blocks []*dsig.Element
}

const mostHeaders = 1000

// parseEnvelope accepts only the exact shape of an envelope, so that no reader can take another element for its body.
func parseEnvelope(data []byte, limits dsig.Limits) (*envelope, error) {
	document, err := dsig.Parse(data, limits, isStructure)
	if err != nil {
		return nil, err
	}
	e := &envelope{Document: document, root: document.Kept[0]}
	space, parts := e.root.Name.Space, e.root.Children
	if !e.root.Is(ns.Envelope11, "Envelope") && !e.root.Is(ns.Envelope12, "Envelope") {
		return nil, fmt.Errorf("found the element %.200q, want a SOAP envelope", e.root.Name)
	}
	if len(parts) > 0 && parts[0].Is(space, "Header") {
		e.header, parts = parts[0], parts[1:]
	}
	if len(parts) != 1 || !parts[0].Is(space, "Body") {
		return nil, errors.New("the envelope must hold one Body, with at most a Header before it")
	}
	e.body = parts[0]
	if e.header == nil {
		return e, nil
	}
	if len(e.header.Children) > mostHeaders {
		return nil, fmt.Errorf("%w: the message has more than %d headers", soap.ErrLimit, mostHeaders)
	}
	for _, block := range e.header.Children {
		switch {
		case block.Name != securityName || !e.isForReceiver(block):
			e.blocks = append(e.blocks, block)
		case e.security != nil:
			return nil, errors.New("the message has more than one Security header for its receiver")
		default:
			e.security = block
		}
	}
	return e, nil
}

// isStructure chooses the envelope, its children, the headers, and all that a Security header holds.
func isStructure(c dsig.Candidate) bool {
	switch {
	case c.Depth < 2:
		return true
	case c.Parent == nil:
		return false
	case c.Depth == 2:
		return c.Parent.Name.Local == "Header"
	}
	return c.Depth > 3 || c.Parent.Name == securityName
}

// isForReceiver reads a header's role as package soap does.
func (e *envelope) isForReceiver(block *dsig.Element) bool {
	var header soap.Header
	for _, a := range block.Attrs {
		if a.Name.Space == e.root.Name.Space && (a.Name.Local == "actor" || a.Name.Local == "role") {
			header.Role = xmlchar.Trim(a.Value)
		}
	}
	return header.IsForReceiver()
}

func (e *envelope) mustBeUnderstood(block *dsig.Element) bool {
	value, _ := block.Attr(e.root.Name.Space, "mustUnderstand")
	return value == "1" || value == "true"
}
