package receiver

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// judge compares the protection that was found with that which is demanded.
func (o *opening) judge() error {
	isUnsigned := len(o.signatures) > 0 && !slices.ContainsFunc(o.signatures, func(s *verified) bool { return s != nil })
	switch {
	case isUnsigned && o.job.Allowed.UnsignedReplies && !o.arrival.IsRequest:
		o.arrival.Unsigned = true
		return o.checkEncrypted()
	case isUnsigned && o.arrival.IsRequest:
		return soap.ErrUnsigned
	case isUnsigned:
		return remedy.AllowUnsignedReplies.For(soap.ErrUnsigned)
	case slices.Contains(o.signatures, nil):
		return errors.New("the message lacks one of the two signatures that it must have")
	}
	for _, check := range []func() error{o.checkEncrypted, o.checkSigned, o.checkConfirmed} {
		if err := check(); err != nil {
			return err
		}
	}
	if len(o.signatures) == 0 {
		return o.checkTimestamp()
	}
	withheld, err := o.withheld()
	if err != nil {
		return err
	}
	if err := o.checkTimestamp(); err != nil {
		return err
	}
	o.arrival.Withheld = remove(o.Envelope, withheld, o.arrival.Action)
	return nil
}

func (o *opening) signsBody() bool {
	return len(o.signatures) > 0 && o.signatures[0] != nil && o.job.Signatures()[0].Parts.Has(protection.Body)
}

// tokenParts are the children of a Security header that a protection can name.
var tokenParts = []struct {
	part protection.Part
	is   func(*dsig.Element) bool
}{
	{protection.Timestamp, func(e *dsig.Element) bool { return e.Is(header.UtilitySpace, "Timestamp") }},
	{protection.UsernameToken, func(e *dsig.Element) bool { return e.Name.Local == "UsernameToken" }},
	{protection.Assertion, func(e *dsig.Element) bool { return header.IsAssertion(e.Name) }},
}

// lacking names a header or a token that is among the parts and has no mark, or returns "".
func (o *opening) lacking(parts protection.Parts, has marks) string {
	for i, block := range o.Blocks {
		declared := o.arrival.Declares != nil && o.arrival.Declares(block.Name)
		if !has.blocks[i] && o.IsForReceiver(block) && parts.HasHeader(block.Name.Space, block.Name.Local, declared) {
			return fmt.Sprintf("header %.200q", block.Name)
		}
	}
	for i, token := range o.Tokens() {
		for _, kind := range tokenParts {
			if !has.tokens[i] && parts.Has(kind.part) && kind.is(token) {
				return string(kind.part)
			}
		}
	}
	return ""
}

// checkEncrypted lets a client have a fault in the clear, since a service that cannot decrypt has no other way to say so.
func (o *opening) checkEncrypted() error {
	switch parts := o.job.Encryption.Parts; {
	case !o.arrival.IsRequest && !o.encrypted.body && o.IsFault():
	case parts.Has(protection.Body) && !o.encrypted.body:
		return errors.New("the Body is not encrypted")
	case parts.Has(protection.Body) && len(o.attachments) > 0:
		return fmt.Errorf("the attachment %.200q is not encrypted", o.attachments[0].ID)
	case o.job.decrypts() && slices.ContainsFunc(o.Blocks, o.isLeftEncrypted):
		return errors.New("an EncryptedHeader is in no ReferenceList, so its content would be lost")
	case o.lacking(parts, o.encrypted) != "":
		return fmt.Errorf("the %s is not encrypted", o.lacking(parts, o.encrypted))
	case parts.Has(protection.MainSignature):
		for i, token := range o.Tokens() {
			if token.Is(dsig.Space, "Signature") && !o.encrypted.tokens[i] {
				return errors.New("the Signature is not encrypted")
			}
		}
	}
	return nil
}

// isLeftEncrypted reports whether a header for the receiver has not been decrypted. No signature
// covers the list that names it, so anyone on the way could have taken it off that list.
func (o *opening) isLeftEncrypted(block *dsig.Element) bool {
	return block.Name == encryptedHeader && (o.IsForReceiver(block) || o.RoleOf(block) == o.role)
}

func (o *opening) checkSigned() error {
	if len(o.signatures) == 0 {
		return nil
	}
	if len(o.attachments) > 0 && o.signsBody() && !o.job.Allowed.UnsignedAttachments {
		return remedy.AllowUnsignedAttachments.For(fmt.Errorf("the attachment %.200q is not signed", o.attachments[0].ID))
	}
	// RequireUsernameToken takes the first of each by its local name.
	for _, local := range []string{"Timestamp", "UsernameToken"} {
		isNamed := func(e *dsig.Element) bool { return e.Name.Local == local }
		if first := slices.IndexFunc(o.Tokens(), isNamed); slices.ContainsFunc(o.Tokens()[first+1:], isNamed) {
			return fmt.Errorf("the Security header has more than one %s", local)
		}
	}
	for i, demanded := range o.job.Signatures() {
		if err := o.checkParts(demanded.Parts, o.signatures[i]); err != nil {
			return err
		}
	}
	return nil
}

func (o *opening) checkParts(parts protection.Parts, s *verified) error {
	isCoveredSignature := false
	for i, token := range o.Tokens() {
		isCoveredSignature = isCoveredSignature || (s.covers.tokens[i] && token.Is(dsig.Space, "Signature"))
	}
	switch lacking := o.lacking(parts, s.covers); {
	case parts.Has(protection.Timestamp) && o.Security.All(header.UtilitySpace, "Timestamp") == nil:
		return remedy.RequireLess.For(errors.New("the Security header has no Timestamp"))
	case parts.Has(protection.To) && o.Addressed("To") == nil:
		return errors.New("the message has no To header, which must be signed")
	case lacking != "":
		return errNotSigned(lacking)
	case parts.Has(protection.MainSignature) && !isCoveredSignature:
		return errors.New("the endorsing signature does not cover the main one")
	case s.pass < o.passes:
		return o.checkDecryptedTargets(s.covers)
	}
	return nil
}

// checkDecryptedTargets follows the references in content that was still encrypted when its signature was checked.
func (o *opening) checkDecryptedTargets(covers marks) error {
	signed := coverage{Envelope: o.Envelope}
	for i, part := range append(slices.Clip(o.Blocks), o.Body) {
		if (part == o.Body && covers.body) || (part != o.Body && covers.blocks[i]) {
			signed.references = append(signed.references, dsig.Reference{Selection: dsig.Selection{Element: part.Span}})
		}
	}
	var usage dsig.Usage
	for _, r := range signed.references {
		if err := o.Canonicalize(io.Discard, r.Selection, dsig.Form{Exclusive: true}, &usage); err != nil {
			return concealed(err)
		}
	}
	return o.unquoted(signed.checkTargets(usage.Referred()), unsignedTarget)
}

// checkConfirmed wants a reply to repeat the signature values of its request, and no others, under its own signature.
func (o *opening) checkConfirmed() error {
	if !o.job.Confirms || o.arrival.IsRequest {
		return nil
	}
	left, found := slices.Clone(o.job.Sent), false
	for i, token := range o.Tokens() {
		if !token.Is(header.Space11, "SignatureConfirmation") {
			continue
		}
		if len(o.signatures) > 0 && !o.signatures[0].covers.tokens[i] {
			return errors.New("a SignatureConfirmation is not signed")
		}
		written, _ := token.Attr("", "Value")
		value, _ := base64.StdEncoding.DecodeString(string(bytes.Join(bytes.Fields([]byte(written)), nil))) // a bad one matches none
		sent := slices.IndexFunc(left, func(v []byte) bool { return bytes.Equal(v, value) })
		if sent < 0 && (written != "" || len(o.job.Sent) > 0) {
			return errors.New("the reply confirms a signature that the request did not have, so it answers another")
		}
		left, found = slices.Delete(left, max(sent, 0), sent+1), true
	}
	switch {
	case found && len(left) == 0:
		return nil
	case len(o.signatures) == 0 && o.IsFault():
		return nil // a refusal has nothing to confirm
	}
	return errors.New("the reply does not confirm the signatures of its request")
}

// checkTimestamp refuses a message that is stale or, if its timestamp is signed, a replay. It
// passes over a message that was neither verified nor decrypted.
func (o *opening) checkTimestamp() error {
	i := slices.IndexFunc(o.Tokens(), tokenParts[0].is)
	if i < 0 || (len(o.signatures) == 0 && o.passes == 0) {
		return nil
	}
	life, err := checkFresh(o.Tokens()[i], o.job.Trust.Now)
	if err != nil || len(o.signatures) == 0 || !o.signatures[0].covers.tokens[i] || o.job.Remember == nil {
		return err
	}
	identity := o.signatures[0].Identity
	if !o.signatures[0].covers.body {
		// WCF signs the same bytes for different requests of one millisecond.
		identity = sha256.Sum256(slices.Concat(identity[:], o.Data))
	}
	return o.job.Remember(identity, life.created, life.until)
}
