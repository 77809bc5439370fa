package receiver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// verified is a signature that holds.
type verified struct {
	*dsig.Verified
	value  []byte
	covers marks
	// pass is how many steps had decrypted when it was verified.
	pass int
}

// slotFor returns the index of a demanded signature that is not yet found, or -1. It prefers one with the same kind of key.
func (o *opening) slotFor(signature *dsig.Signature) int {
	for i, demanded := range o.job.Signatures() {
		if o.signatures[i] == nil && signature.UsesSecret() == (demanded.Key != protection.CertificateKey) {
			return i
		}
	}
	return slices.Index(o.signatures, nil)
}

func (o *opening) verify(element *dsig.Element) error {
	signature, err := o.ReadSignature(element)
	if err != nil {
		return err
	}
	demanded, slot := o.job.Signatures(), o.slotFor(signature)
	if slot < 0 {
		return errors.New("the Security header has more than one Signature")
	}
	signed := coverage{o.Envelope, signature.References}
	if demanded[slot].Parts.Has(protection.Body) && !signed.covers(o.Body.Span) {
		return errNotSigned("Body")
	}
	if err := signed.checkPlaces(o.knowsHeader); err != nil {
		return err
	}
	holds, err := o.checkValue(signature, demanded[slot].Key)
	if err != nil {
		return err
	}
	if loose, doubtful := holds.Usage.Doubtful(); doubtful && !o.job.Allowed.UnsignedPrefixes {
		err := fmt.Errorf("a value uses the prefix %.80q for %.200q, which the signature does not cover", loose.Prefix, loose.URI)
		return remedy.AllowUnsignedPrefixes.For(o.unquoted(err, "a value uses a prefix which the signature does not cover"))
	}
	o.signatures[slot] = &verified{Verified: holds, value: signature.Value, covers: signed.marks(), pass: o.passes}
	return o.unquoted(signed.checkTargets(holds.Usage.Referred()), unsignedTarget)
}

// knowsHeader reports whether a header with this name would be read. An EncryptedHeader may hold any of them.
func (o *opening) knowsHeader(name xsd.QName) bool {
	return (o.job.decrypts() && name == encryptedHeader) || (o.arrival.Declares != nil && o.arrival.Declares(name))
}

// unsignedTarget is the cause that [coverage.checkTargets] finds, without the ID or the element.
const unsignedTarget = "the signed content refers to an ID that is not signed, or is there twice"

func errNotSigned(part string) error {
	return remedy.RequireLess.For(fmt.Errorf("the %s is not signed", part))
}

func (o *opening) checkValue(signature *dsig.Signature, key protection.Key) (*dsig.Verified, error) {
	if key == protection.CertificateKey {
		claim, err := readClaim(o.Envelope, signature.KeyInfo)
		if err != nil {
			return nil, err
		}
		return signature.Verify(claim, o.job.Trust)
	}
	secret, err := o.keys.find(o.Envelope, signature.KeyInfo, key, o.job.Encryption.Cipher.KeySize())
	if err != nil {
		return nil, err
	}
	return signature.VerifyWithSecret(secret, o.job.Trust)
}

// coverage judges what a signature claims to cover by where it stands in the envelope. An ID
// proves nothing, since a signed element can be moved and another put in its place.
type coverage struct {
	*header.Envelope
	references []dsig.Reference
}

func (c coverage) covers(element dsig.Span) bool {
	return slices.ContainsFunc(c.references, func(r dsig.Reference) bool { return r.Element.Contains(element) && !r.Without.Contains(element) })
}

func (c coverage) marks() marks {
	m := newMarks(c.Envelope)
	m.body = c.covers(c.Body.Span)
	for i, block := range c.Blocks {
		m.blocks[i] = c.covers(block.Span)
	}
	for i, token := range c.Tokens() {
		m.tokens[i] = c.covers(token.Span)
	}
	return m
}

// checkTargets wants all that is signed to refer only to what is signed, since the decoder puts
// the target of a reference in its place.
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

// checkPlaces refuses a signed element that means something to the receiver and is out of its
// place, since moving it there would hide it. knows reports whether a name is that of a header
// which is read. Any other element may be signed wherever it stands, which vouches for nothing around it.
func (c coverage) checkPlaces(knows func(xsd.QName) bool) error {
	for _, r := range c.references {
		isAmong := func(elements []*dsig.Element) bool {
			return slices.ContainsFunc(elements, func(e *dsig.Element) bool { return e.Span == r.Element })
		}
		var inPlace bool
		switch name := r.Name; {
		case r.Whole || c.Body.Contains(r.Element) || isAmong([]*dsig.Element{c.Top, cmp.Or(c.Header, c.Top), c.Security}):
			inPlace = true
		case isToken(name):
			inPlace = isAmong(c.Tokens())
		case name.Space == c.Top.Name.Space:
		case (ns.IsAddressing(name.Space) && slices.Contains(addressingHeaders, name.Local)) || knows(name):
			inPlace = isAmong(c.Blocks)
		default:
			inPlace = true
		}
		if !inPlace {
			return fmt.Errorf("%s is signed, but is not in its place", c.Describe(r.Element))
		}
	}
	return nil
}

var addressingHeaders = []string{"Action", "To", "From", "ReplyTo", "FaultTo", "MessageID", "RelatesTo"}

// isToken reports whether an element is a child of a Security header that the receiver acts on or passes on.
func isToken(name xsd.QName) bool {
	isOfSecurity := strings.HasPrefix(name.Space, "http://docs.oasis-open.org/wss/")
	return header.IsAssertion(name) || (isOfSecurity && slices.Contains([]string{"Timestamp", "UsernameToken", "SignatureConfirmation", "Security"}, name.Local))
}
