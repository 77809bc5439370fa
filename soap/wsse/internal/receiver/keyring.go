package receiver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/derive"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// mostKeys bounds the work with the private key that one message can cause.
const mostKeys = 4

// keyring finds the symmetric keys of one message.
type keyring struct {
	job *Job
	// decrypted has the keys that were sent, by their encrypted bytes.
	decrypted map[string][]byte
	// brought is the key that a request has brought for its exchange.
	brought *header.Secret
}

// find returns the key that a KeyInfo leads to. It goes by the message only to learn how the key is
// derived: what it is derived from is the kind of key that is demanded, whatever the message names.
func (k *keyring) find(e *header.Envelope, keyInfo *dsig.Element, kind protection.Key, size int) ([]byte, error) {
	token, err := tokenOf(e, keyInfo)
	if err != nil {
		return nil, err
	}
	if token == nil || !derive.IsToken(token) {
		return k.shared(token, kind, size)
	}
	derivation, err := derive.Read(token)
	if err != nil {
		return nil, err
	}
	if token, err = tokenOf(e, token); err != nil {
		return nil, err
	}
	parent, err := k.shared(token, kind, size)
	if err != nil {
		return nil, err
	}
	return derivation.Key(parent), nil
}

// tokenOf returns the token that an element holds or points to, or nil if that is not in the message.
func tokenOf(e *header.Envelope, holder *dsig.Element) (*dsig.Element, error) {
	if key, err := holder.Optional(xmlenc.Space, "EncryptedKey"); key != nil || err != nil {
		return key, err
	}
	reference, err := holder.Optional(header.Space, "SecurityTokenReference")
	if err != nil {
		return nil, err
	}
	pointers := slices.Concat(reference.All(header.Space, "Reference"), holder.All(dsig.Space, "RetrievalMethod"))
	if len(pointers) == 0 {
		return nil, nil
	}
	uri, _ := pointers[0].Attr("", "URI")
	id, isLocal := strings.CutPrefix(uri, "#")
	if !isLocal {
		return nil, nil
	}
	span, err := e.Find(id)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(e.Tokens(), func(t *dsig.Element) bool { return t.Span == span })
	if i < 0 {
		return nil, fmt.Errorf("a key refers to %s, which is not a token of the Security header", e.Describe(span))
	}
	return e.Tokens()[i], nil
}

// shared returns the key of a kind. The token, which may be nil, matters only if the key must come in the message.
func (k *keyring) shared(token *dsig.Element, kind protection.Key, size int) ([]byte, error) {
	switch {
	case kind == protection.ContextKey:
		return k.job.Context.Value, nil
	case kind == protection.SessionKey && k.job.Session != nil:
		return k.job.Session.Value, nil
	case token == nil || !token.Is(xmlenc.Space, "EncryptedKey") || k.job.Key == nil:
		return nil, errors.New("the message refers to a key that it does not hold as an EncryptedKey")
	}
	sent, err := xmlenc.ReadKey(token)
	if err != nil {
		return nil, err
	}
	if err := k.job.checkAlgorithm(sent.Transport); err != nil {
		return nil, err
	}
	key, err := k.decrypt(sent, size)
	if err == nil && kind == protection.SessionKey {
		k.brought = &header.Secret{Value: key, Reference: header.RequestKeyReference(sent.Value)}
	}
	return key, err
}

func (k *keyring) decrypt(sent *xmlenc.Key, size int) ([]byte, error) {
	if key, known := k.decrypted[string(sent.Value)]; known {
		return key, nil
	}
	if len(k.decrypted) == mostKeys {
		return nil, fmt.Errorf("the message has more than %d encrypted keys", mostKeys)
	}
	key, err := sent.Decrypt(k.job.Key, size)
	if err != nil {
		return nil, err
	}
	if k.decrypted == nil {
		k.decrypted = map[string][]byte{}
	}
	k.decrypted[string(sent.Value)] = key
	return key, nil
}

func (j *Job) checkAlgorithm(algorithm protection.Algorithm) error {
	if algorithm.IsWeak() && !slices.Contains(j.Allowed.WeakEncryption, algorithm) {
		return remedy.AllowWeakEncryption.For(fmt.Errorf("the message is encrypted with %s, which is weak", algorithm))
	}
	return nil
}
