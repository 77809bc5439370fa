// Package sender applies a [protection.Message] to a message that is being sent.
//
// The Security header declares each thing before its use, and lists the steps in the order in
// which a receiver undoes them: the timestamp, the keys, the list of what was encrypted after
// signing, the tokens, the signatures, and the list of what was encrypted before signing.
package sender

import (
	"crypto/x509"
	"errors"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// Keys are the credentials that a protection draws on. Those that it does not use may be zero.
type Keys struct {
	User, Password string
	Own            *dsig.Key
	Recipient      *x509.Certificate
	Assertion      *header.Assertion
	// Context is the key of a conversation, and Session that of the request which is being answered.
	Context, Session *header.Secret
}

// Job is the protection of one message, and all that it takes.
type Job struct {
	protection.Message
	Keys   Keys
	Target header.Target
	Now    time.Time
	// NewNonce returns the nonce of a password, or the bytes that the message's IDs are made from.
	NewNonce func() []byte
	// Confirmed are the signature values of the request that is being answered.
	Confirmed [][]byte
}

// Sent is what the reply to a message is checked against.
type Sent struct {
	Signatures [][]byte
	// Session is the key that was made for the exchange, if any was.
	Session *header.Secret
}

// NeedsSeal reports whether a request needs more than [Job.AddTokens] does.
func (j *Job) NeedsSeal() bool {
	return j.IsChecked() || j.Assertion != protection.NoAssertion || j.Certificate
}

// Seal adds to an encoded message the tokens that it lacks, and signs and encrypts it.
func (j *Job) Seal(message *soap.Envelope, layout *soap.Layout) (Sent, error) {
	if err := j.check(message); err != nil {
		return Sent{}, err
	}
	d, err := newDraft(j, message, layout)
	if err != nil {
		return Sent{}, err
	}
	for _, step := range []func() error{d.addTokens, d.encryptFirst, d.sign, d.encryptLast} {
		if err := step(); err != nil {
			return Sent{}, err
		}
	}
	if j.Uses(protection.SessionKey) {
		d.sent.Session = d.keys.made
	}
	return d.sent, nil
}

// check returns an error if the keys do not suffice. It brings MTOM content into an envelope that
// is to be encrypted, since it would otherwise travel beside it in the clear.
func (j *Job) check(message *soap.Envelope) (err error) {
	namesAssertion := j.Signature.Name == protection.AssertionID || j.Endorsement.Name == protection.AssertionID
	switch assertion := j.Keys.Assertion; {
	case namesAssertion && j.Assertion == protection.NoAssertion:
		return errors.New("the key is to be named by an assertion, but there is none; add wsse.WithAssertion")
	case j.Assertion != protection.NoAssertion && assertion.ID == "" && (namesAssertion || j.Signs(protection.Assertion)):
		return header.ErrNoID
	case !j.Encrypts():
		return nil
	}
	if message.XML, message.Attachments, err = header.Inline(*message, header.Unlimited); err != nil {
		return err
	}
	if len(message.Attachments) > 0 && j.Encryption.Parts.Has(protection.Body) {
		return remedy.EncryptAttachment.For(fmt.Errorf("the attachment %.200q would not be encrypted", message.Attachments[0].ID))
	}
	return nil
}
