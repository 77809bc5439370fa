package wsse

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// coverage judges what a signature claims to cover by where it stands in the envelope. An ID
// proves nothing, since a signed element can be moved and another put in its place.
type coverage struct {
	*envelope
	references []dsig.Reference
}

func (c coverage) covers(element dsig.Span) bool {
	return slices.ContainsFunc(c.references, func(r dsig.Reference) bool { return r.Element.Contains(element) && !r.Without.Contains(element) })
}

// checkTargets wants all that is signed to refer only to what is signed, since the decoder puts
// the target of an href in its place.
func (c coverage) checkTargets(ids []string) error {
	for _, id := range ids {
		target, err := c.Find(id)
		if err != nil {
			return err
		}
		if !c.covers(target) {
			return fmt.Errorf("the signed content refers to %s, which is not signed", c.Describe(target))
		}
	}
	return nil
}

// check wants the body and the timestamp signed, and nothing signed that is out of its place.
func (c coverage) check() (timestamp *dsig.Element, err error) {
	if !c.covers(c.body.Span) {
		return nil, errors.New("the Body is not signed")
	}
	for _, r := range c.references {
		if !c.isInPlace(r.Element) {
			return nil, fmt.Errorf("%s is signed, but is neither in the Body, nor a header, nor a token", c.Describe(r.Element))
		}
	}
	// RequireUsernameToken takes the first of each by its local name.
	for _, local := range []string{"Timestamp", "UsernameToken"} {
		isNamed := func(e *dsig.Element) bool { return e.Name.Local == local }
		if first := slices.IndexFunc(c.security.Children, isNamed); slices.ContainsFunc(c.security.Children[first+1:], isNamed) {
			return nil, fmt.Errorf("the Security header has more than one %s", local)
		}
	}
	if timestamp, err = c.security.Only(utilitySpace, "Timestamp"); err != nil {
		return nil, fmt.Errorf("%w; have the sender add and sign one", err)
	}
	if !c.covers(timestamp.Span) {
		return nil, errors.New("the Timestamp is not signed")
	}
	return timestamp, nil
}

func (c coverage) isInPlace(signed dsig.Span) bool {
	if c.body.Contains(signed) {
		return true
	}
	i := slices.IndexFunc(c.Kept, func(e *dsig.Element) bool { return e.Span == signed })
	if i < 0 {
		return false
	}
	switch e := c.Kept[i]; {
	case e == c.root || e == c.header || e == c.security:
		return true
	case c.security.Contains(signed) && (e.Is(dsig.Space, "KeyInfo") || e.Is(securitySpace, "SecurityTokenReference")):
		return true
	case isToken(e.Name):
		return e.Parent == c.security
	default:
		return e.Parent == c.header
	}
}

// isToken reports whether an element belongs in a Security header: it is of WS-Security 1.0 or 1.1, or of SAML.
func isToken(name xsd.QName) bool {
	return strings.HasPrefix(name.Space, "http://docs.oasis-open.org/wss/") || strings.HasPrefix(name.Space, "urn:oasis:names:tc:SAML:")
}

// withheld gives the headers that the program must not see. It refuses one that could be taken
// for a signed header, and one that may not be ignored.
func (c coverage) withheld(allowed []xsd.QName) (unsigned []*dsig.Element, err error) {
	signedNames := map[string]bool{} // local, since lenient decoding overlooks a namespace
	for _, block := range c.blocks {
		if c.covers(block.Span) && c.isForReceiver(block) {
			signedNames[block.Name.Local] = true
		}
	}
	for _, block := range c.blocks {
		switch isOurs := c.isForReceiver(block); {
		case c.covers(block.Span):
		case isOurs && signedNames[block.Name.Local]:
			return nil, fmt.Errorf("the message has the header %.80q both signed and unsigned", block.Name.Local)
		case slices.Contains(allowed, block.Name):
		case isOurs && c.mustBeUnderstood(block) && !ns.IsAddressing(block.Name.Space):
			return nil, fmt.Errorf("the header %.200q must be understood, but is not signed; "+
				"have the sender sign it, or pass wsse.AllowUnsignedHeaders", block.Name)
		default:
			unsigned = append(unsigned, block)
		}
	}
	return unsigned, nil
}

// remove turns headers into white space, so that errors keep their lines, and gives their names.
//
// Few senders sign their addressing. If an Action only repeats that of HTTP, which is no better
// protected, it stays for the handler to route and answer by, with MessageID and To.
func (e *envelope) remove(headers []*dsig.Element, httpAction string) (names []xsd.QName) {
	isAction := func(h *dsig.Element) bool { return ns.IsAddressing(h.Name.Space) && h.Name.Local == "Action" }
	keepsAddressing := slices.ContainsFunc(headers, isAction) &&
		!slices.ContainsFunc(headers, func(h *dsig.Element) bool { return isAction(h) && (httpAction == "" || h.Text() != httpAction) })
	for _, h := range headers {
		isOurs := e.isForReceiver(h)
		if isOurs {
			names = append(names, h.Name)
		}
		if isOurs && keepsAddressing && ns.IsAddressing(h.Name.Space) && slices.Contains([]string{"Action", "MessageID", "To"}, h.Name.Local) {
			continue
		}
		for i := h.Start; i < h.End; i++ {
			if e.Data[i] != '\n' {
				e.Data[i] = ' '
			}
		}
	}
	return names
}
