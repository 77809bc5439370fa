package sender

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// plannedSignature is a signature whose parts have their IDs.
type plannedSignature struct {
	key     *dsig.Key
	request dsig.Request
}

func (d *draft) planSignatures(e *header.Envelope, labels *labels, added addedIDs) error {
	var mainID string
	if d.Endorsement.Parts.Has(protection.MainSignature) {
		mainID = d.ids.next()
	}
	for i, s := range d.Signatures() {
		planned, tokenID, err := d.signingKey(s, d.keys.signing[i], added.certificate)
		if err != nil {
			return fmt.Errorf("signing the message: %w", err)
		}
		ids := d.contentIDs(s, e, labels, added.timestamp)
		ids = append(ids, d.tokenIDs(s, e, labels, tokenID, added.certificate)...)
		if i == 0 {
			ids, planned.request.ID = append(ids, added.confirmations...), mainID
		} else if s.Parts.Has(protection.MainSignature) {
			ids = append(ids, mainID)
		}
		if len(ids) == 0 {
			return errors.New("signing the message: it has none of the parts that are to be signed")
		}
		planned.request.IDs = ids
		d.signatures = append(d.signatures, planned)
	}
	return nil
}

// contentIDs returns those of the timestamp, the body and the headers, as far as a signature covers them.
func (d *draft) contentIDs(s protection.Signature, e *header.Envelope, labels *labels, timestampID string) (ids []string) {
	if s.Parts.Has(protection.Timestamp) {
		ids = append(ids, timestampID)
	}
	if s.Parts.Has(protection.Body) {
		ids = append(ids, labels.of(e.Body))
	}
	for _, block := range e.Blocks {
		if s.CoversHeader(block.Name.Space, block.Name.Local, d.isDeclared(block)) {
			ids = append(ids, labels.of(block))
		}
	}
	return ids
}

// tokenIDs returns those of the tokens that a signature covers, of which own holds its key.
func (d *draft) tokenIDs(s protection.Signature, e *header.Envelope, labels *labels, own, certificateID string) (ids []string) {
	add := func(part protection.Part, id string) {
		if s.Parts.Has(part) && id != "" && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	add(protection.Token, own)
	add(protection.Certificate, certificateID)
	if s.Parts.Has(protection.UsernameToken) {
		for _, token := range e.Security.All(header.Space, "UsernameToken") {
			ids = append(ids, labels.of(token))
		}
	}
	if d.Assertion != protection.NoAssertion {
		add(protection.Assertion, d.Keys.Assertion.ID)
	}
	return ids
}

// signingKey returns a signature with its key and its KeyInfo, and the ID of the token that holds the key, if one is sent.
func (d *draft) signingKey(s protection.Signature, secret *header.Secret, certificateID string) (planned plannedSignature, tokenID string, err error) {
	planned.request.Digest = s.Digest
	if planned.request.Form, err = dsig.ExclusiveForm(s.Prefixes); err != nil {
		return planned, "", err
	}
	switch {
	case secret != nil:
		planned.request.KeyInfo = secret.Reference
		planned.key, err = dsig.NewSecretKey(secret.Value, s.Hash)
		return planned, secret.ID, err
	case s.Name == protection.AssertionID:
		planned.request.KeyInfo, tokenID = d.Keys.Assertion.Reference(), d.Keys.Assertion.ID
	default:
		planned.request.KeyInfo, tokenID = header.CertificateReference(d.Keys.Own.Chain[0], s.Name, certificateID), certificateID
	}
	planned.key, err = d.Keys.Own.With(s.Hash, s.PSS)
	return planned, tokenID, err
}

func (d *draft) sign() error {
	for _, planned := range d.signatures {
		sent, err := d.envelope()
		if err != nil {
			return err
		}
		whole, err := d.withContent(sent)
		if err != nil {
			return err
		}
		planned.request.Parent = whole.Security
		signature, err := whole.Sign(planned.key, planned.request)
		if err != nil {
			return fmt.Errorf("signing the message: %w", err)
		}
		d.sent.Signatures = append(d.sent.Signatures, dsig.ValueOf(signature))
		d.apply(sent.Security.Append(signature))
	}
	return nil
}

// withContent returns the envelope as a receiver rebuilds it from MTOM.
func (d *draft) withContent(sent *header.Envelope) (*header.Envelope, error) {
	xml, left, err := header.Inline(*d.message, header.Unlimited)
	if err != nil || len(left) == len(d.message.Attachments) {
		return sent, err
	}
	return header.Parse(xml, header.Unlimited, d.Target.Role)
}
