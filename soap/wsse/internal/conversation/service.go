package conversation

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/derive"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ReadRequest reads the envelope of a request, whose action has told its step. The target is the
// context whose key the sender has proved to have, which the body must name too.
func ReadRequest(step Step, target Name, envelope []byte, limits dsig.Limits) (*Request, error) {
	_, body, err := bodyOf(envelope, limits)
	if err != nil {
		return nil, err
	}
	space := step.trustSpace()
	element := descend(body, space, "RequestSecurityToken")
	if element == nil || textOf(element, space, "RequestType") != space+"/"+string(step.Kind) {
		return nil, fmt.Errorf("the body is not the RequestSecurityToken of the type %s that its action announces", step.Kind)
	}
	if kind := textOf(element, space, "TokenType"); kind != "" && kind != (Name{Dialect: step.Dialect}).tokenType() {
		return nil, errors.New("the request is for another token than a security context")
	}
	if step.Kind != Issue && !names(descend(element, space, string(step.Kind)+"Target"), target) {
		return nil, errors.New("the request is for another context than that which protects it")
	}
	r := &Request{Step: step, Target: target}
	r.context, _ = element.Attr("", "Context")
	if r.keySize, err = keySizeOf(element, space, usualKey); err != nil {
		return nil, err
	}
	r.entropy, err = binaryOf(element, space, "Entropy")
	return r, err
}

// names reports whether a target holds a context's token, or refers to it or to the token in the header.
func names(target *dsig.Element, context Name) bool {
	if pointer := descend(target, header.Space, "SecurityTokenReference", "Reference"); pointer != nil {
		uri, _ := pointer.Attr("", "URI")
		return uri == context.Identifier || strings.HasPrefix(uri, "#")
	}
	space := header.ContextSpace(context.Dialect)
	return textOf(descend(target, space, "SecurityContextToken"), space, "Identifier") == context.Identifier
}

// Grant returns a new key for a request to issue or renew, and the body of the reply.
func (r *Request) Grant(now time.Time, lifetime time.Duration) (*Context, *xsd.Document) {
	c := &Context{Name: Name{Dialect: r.Dialect, Identifier: wsa.NewMessageID()}, Lifetime: lifetime}
	space, id := header.ContextSpace(r.Dialect), fmt.Sprintf("id-%x", random(12))
	if r.Kind == Renew {
		c.Identifier, c.Instance = r.Target.Identifier, wsa.NewMessageID()
	}
	token := header.WithAttr(header.Element(space, "SecurityContextToken", "", header.Element(space, "Identifier", c.Identifier)), header.UtilitySpace, "Id", id)
	if c.Instance != "" {
		token.Children = append(token.Children, header.Element(space, "Instance", c.Instance))
	}
	children := []xsd.Any{
		r.element("TokenType", c.tokenType()), r.element("RequestedSecurityToken", "", token),
		r.element("RequestedAttachedReference", "", c.referenceTo(id)), r.element("RequestedUnattachedReference", "", c.referenceTo("")),
	}
	if own := random(r.keySize); len(r.entropy) == 0 {
		c.Secret.Value = own
		children = append(children, r.element("RequestedProofToken", "", r.binarySecret("SymmetricKey", own)))
	} else {
		c.Secret.Value = derive.PSHA1(r.entropy, own, r.keySize)
		children = append(children, r.element("RequestedProofToken", "", r.element("ComputedKey", r.trustSpace()+"/CK/PSHA1")),
			r.element("Entropy", "", r.binarySecret("Nonce", own)))
	}
	moment := func(local string, t time.Time) xsd.Any {
		return header.Element(header.UtilitySpace, local, header.FormatTime(t))
	}
	return c, r.reply(append(children,
		r.element("Lifetime", "", moment("Created", now), moment("Expires", now.Add(lifetime))), r.element("KeySize", strconv.Itoa(8*r.keySize)))...)
}

// Cancelled returns the body of the reply to a request to cancel.
func (r *Request) Cancelled() *xsd.Document { return r.reply(r.element("RequestedTokenCancelled", "")) }

func (r *Request) reply(children ...xsd.Any) *xsd.Document {
	reply := r.element("RequestSecurityTokenResponse", "", children...)
	if r.context != "" {
		reply = header.WithAttr(reply, "", "Context", r.context)
	}
	if r.Dialect == protection.Dialect13 {
		reply = r.element("RequestSecurityTokenResponseCollection", "", reply)
	}
	return reply.Document()
}
