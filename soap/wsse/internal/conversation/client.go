package conversation

import (
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/derive"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Request is a RequestSecurityToken.
type Request struct {
	Step
	// Target is the context that is to be renewed or cancelled.
	Target Name

	entropy []byte
	keySize int
	// context is the attribute by which the client may label a request, for the reply to repeat.
	context string
}

// NewRequest returns a request with new entropy, for a key of so many bytes, or of 32 if that is zero.
func NewRequest(step Step, target Name, keySize int) *Request {
	r := &Request{Step: step, Target: target, keySize: cmp.Or(keySize, usualKey)}
	r.entropy = random(r.keySize)
	return r
}

func random(size int) []byte {
	value := make([]byte, size)
	rand.Read(value)
	return value
}

func (s Step) element(local, text string, children ...xsd.Any) xsd.Any {
	return header.Element(s.trustSpace(), local, text, children...)
}

func (s Step) binarySecret(kind string, value []byte) xsd.Any {
	return header.WithAttr(s.element("BinarySecret", base64.StdEncoding.EncodeToString(value)), "", "Type", s.trustSpace()+"/"+kind)
}

// Body returns the request as the body of a message.
func (r *Request) Body() *xsd.Document {
	requestType := r.element("RequestType", r.trustSpace()+"/"+string(r.Kind))
	children := []xsd.Any{requestType}
	if r.Kind != Cancel {
		children = []xsd.Any{
			r.element("TokenType", Name{Dialect: r.Dialect}.tokenType()), requestType,
			r.element("Entropy", "", r.binarySecret("Nonce", r.entropy)), r.element("KeySize", strconv.Itoa(8*r.keySize)),
		}
	}
	if r.Kind != Issue {
		children = append(children, r.element(string(r.Kind)+"Target", "", r.Target.referenceTo("")))
	}
	return new(r.element("RequestSecurityToken", "", children...)).Document()
}

// ReadReply returns the context that the envelope of a reply grants, or nil if it has cancelled one.
func (r *Request) ReadReply(envelope []byte, limits dsig.Limits) (*Context, error) {
	document, body, err := bodyOf(envelope, limits)
	if err != nil {
		return nil, err
	}
	space := r.trustSpace()
	reply := descend(cmp.Or(descend(body, space, "RequestSecurityTokenResponseCollection"), body), space, "RequestSecurityTokenResponse")
	if r.Kind == Cancel && descend(reply, space, "RequestedTokenCancelled") != nil {
		return nil, nil
	}
	granted := descend(reply, space, "RequestedSecurityToken")
	if r.Kind == Cancel || granted == nil || len(granted.Children) != 1 {
		return nil, fmt.Errorf("the reply is no answer of %s to the request %s", space, r.Kind)
	}
	token, c := granted.Children[0], &Context{Lifetime: lifetimeOf(descend(reply, space, "Lifetime"))}
	if c.Name, err = readToken(token); err != nil {
		return nil, err
	}
	// The token goes back whole, since a service may keep its state there.
	c.Secret = header.Secret{Token: string(document.Excerpt(token.Span, token)), Reference: c.Reference()}
	if c.Secret.ID, _ = token.Attr(header.UtilitySpace, "Id"); c.Secret.ID != "" {
		c.Secret.Reference = header.Reference(header.Pointer("#"+c.Secret.ID, c.tokenType()), "")
	}
	c.Secret.Value, err = r.keyIn(reply)
	return c, err
}

// keyIn returns the key that a reply states, or that it computes from the entropy of both sides.
// Without a proof, the client's entropy is the key.
func (r *Request) keyIn(reply *dsig.Element) ([]byte, error) {
	space := r.trustSpace()
	size, sizeErr := keySizeOf(reply, space, r.keySize)
	stated, statedErr := binaryOf(reply, space, "RequestedProofToken")
	entropy, entropyErr := binaryOf(reply, space, "Entropy")
	proof := descend(reply, space, "RequestedProofToken")
	switch err := cmp.Or(sizeErr, statedErr, entropyErr); {
	case err != nil:
		return nil, err
	case proof == nil:
		return r.entropy, nil
	case len(stated) >= shortestKey:
		return stated, nil
	case textOf(proof, space, "ComputedKey") == space+"/CK/PSHA1" && len(entropy) > 0:
		return derive.PSHA1(r.entropy, entropy, size), nil
	}
	return nil, errors.New("the RequestedProofToken is neither a BinarySecret of 128 bits or more, nor a key that PSHA1 computes from entropy")
}

// lifetimeOf returns the span of a Lifetime, which does not depend on whose clock is right, or 0.
func lifetimeOf(lifetime *dsig.Element) time.Duration {
	created, createdErr := xsd.ParseDateTime(textOf(lifetime, header.UtilitySpace, "Created"))
	expires, expiresErr := xsd.ParseDateTime(textOf(lifetime, header.UtilitySpace, "Expires"))
	if createdErr != nil || expiresErr != nil {
		return 0
	}
	return max(expires.Time().Sub(created.Time()), 0)
}
