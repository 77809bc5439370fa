// Package receiver demands a [protection.Message] of a message that has arrived.
//
// It takes the steps of the Security header in their order, so it reads a message whether that was
// signed or encrypted first. Decrypting puts one element in place of each encrypted header or
// token, so these keep their positions, by which the receiver remembers what protected them.
package receiver

import (
	"crypto"
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Allowed is what a user has chosen to accept, though it is less safe.
type Allowed struct {
	UnsignedHeaders                                        []xsd.QName
	UnsignedAttachments, UnsignedPrefixes, UnsignedReplies bool
	WeakEncryption                                         []protection.Algorithm
}

// Job is the protection that a message must have, and all that it takes to check that.
type Job struct {
	protection.Message
	// Trust also has the time.
	Trust   dsig.Trust
	Allowed Allowed
	// Key decrypts the keys that are sent to the receiver.
	Key crypto.Decrypter
	// Context is the key of a conversation, and Session that which the request was sent with.
	Context, Session *header.Secret
	// Sent are the signature values that a reply must confirm.
	Sent [][]byte
	// Remember returns an error for a replay. It is nil if those are not to be detected.
	Remember func(identity [sha256.Size]byte, created, until time.Time) error
}

// Opened is what a message has turned out to be.
type Opened struct {
	// Envelope is the message as it has been decrypted.
	*header.Envelope
	Signer *x509.Certificate
	// Signatures are the values of those that were verified.
	Signatures [][]byte
	// Session is the key that a request has brought for its exchange, if it was demanded.
	Session *header.Secret
	// Decrypted says that something was encrypted, and Malleable that anyone could have altered that unnoticed.
	Decrypted, Malleable bool
}

// Message is one that has been parsed, and of which nothing is verified yet.
type Message struct {
	*header.Envelope
	arrival     *soap.Arrival
	attachments soap.Attachments
	limits      dsig.Limits
	role        string
}

// Parse reads a message, with its MTOM content in place.
func Parse(in *soap.Arrival, role string) (*Message, error) {
	m := &Message{arrival: in, limits: dsig.Limits{XML: in.Limits, Spend: in.Spend}, role: role}
	xml, attachments, err := header.Inline(in.Envelope, m.limits)
	if err != nil {
		return nil, err
	}
	m.attachments = attachments
	m.Envelope, err = header.Parse(xml, m.limits, role)
	return m, err
}

// marks say which parts of an envelope have some protection, by their positions.
type marks struct {
	body           bool
	blocks, tokens []bool
}

func newMarks(e *header.Envelope) marks {
	return marks{blocks: make([]bool, len(e.Blocks)), tokens: make([]bool, len(e.Tokens()))}
}

// opening is the work on one message. Its Envelope is replaced by each step that decrypts.
type opening struct {
	*Message
	job  *Job
	keys keyring

	signatures []*verified // in the order of the job's; nil until found
	// encrypted is what came encrypted, and weak what did so with a cipher that does not notice changes.
	encrypted, weak marks
	passes          int      // how many steps have decrypted
	done            []string // the IDs of the data that they have
}

// Open checks the message. It leaves in the arrival the very bytes that it has verified and
// decrypted, less the headers that had to be signed and are not.
func (m *Message) Open(job *Job) (*Opened, error) {
	o := &opening{Message: m, job: job, keys: keyring{job: job}, signatures: make([]*verified, len(job.Signatures()))}
	o.encrypted, o.weak = newMarks(m.Envelope), newMarks(m.Envelope)
	if err := o.takeSteps(); err != nil {
		return nil, err
	}
	if err := o.judge(); err != nil {
		return nil, err
	}
	opened := &Opened{Envelope: o.Envelope, Session: o.keys.brought, Decrypted: o.passes > 0, Malleable: o.isMalleable()}
	for _, s := range o.signatures {
		if s != nil {
			opened.Signatures = append(opened.Signatures, s.value)
			if opened.Signer == nil {
				opened.Signer = s.Signer
			}
		}
	}
	m.arrival.XML, m.arrival.Attachments, m.arrival.Signer = o.Data, m.attachments, opened.Signer
	return opened, nil
}

// isMalleable reports whether a part came under a weak cipher with no signature to show a change.
func (o *opening) isMalleable() bool {
	if !o.signsBody() {
		return o.weak.body || slices.Contains(o.weak.blocks, true) || slices.Contains(o.weak.tokens, true)
	}
	for i, token := range o.Tokens() { // such a header has been refused
		if o.weak.tokens[i] && !o.signatures[0].covers.tokens[i] && !token.Is(dsig.Space, "Signature") {
			return true
		}
	}
	return false
}

// decrypts reports whether the job has a key to decrypt with.
func (j *Job) decrypts() bool { return j.Encryption.Key != protection.NoKey }

// takeSteps verifies and decrypts, if the job demands a signature or has a key to decrypt with.
func (o *opening) takeSteps() (err error) {
	decrypts := o.job.decrypts()
	for i := 0; i < len(o.Tokens()) && err == nil; i++ {
		if token := o.Tokens()[i]; decrypts && token.Is(xmlenc.Space, "EncryptedData") && !o.encrypted.tokens[i] {
			if err = o.decrypt([]*dsig.Element{token}, nil); err != nil {
				break
			}
		}
		switch token := o.Tokens()[i]; {
		case token.Is(dsig.Space, "Signature") && len(o.signatures) > 0:
			err = o.verify(token)
		case token.Is(xmlenc.Space, "ReferenceList") && decrypts:
			err = o.decryptListed(token.All(xmlenc.Space, "DataReference"), nil)
		case token.Is(xmlenc.Space, "EncryptedKey") && decrypts:
			var list *dsig.Element
			if list, err = token.Optional(xmlenc.Space, "ReferenceList"); err == nil {
				err = o.decryptListed(list.All(xmlenc.Space, "DataReference"), token)
			}
		}
	}
	switch left := o.Body.All(xmlenc.Space, "EncryptedData"); {
	case err != nil && !decrypts && left != nil:
		return remedy.Decrypt.For(fmt.Errorf("the Body is encrypted, and %w", err))
	case err != nil || !decrypts || o.encrypted.body:
		return err
	default:
		return o.decrypt(left, nil) // data that holds its own key needs no list
	}
}
