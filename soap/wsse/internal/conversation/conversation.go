// Package conversation writes and reads the messages of WS-Trust by which a client opens, renews
// and cancels a security context, in the dialects of February 2005 and of version 1.3.
package conversation

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Kind is what a request asks for.
type Kind string

// The kinds, as WS-Trust names them.
const (
	Issue  Kind = "Issue"
	Renew  Kind = "Renew"
	Cancel Kind = "Cancel"
)

// Step is one exchange of a conversation's own.
type Step struct {
	Kind    Kind
	Dialect protection.Dialect
}

func (s Step) trustSpace() string {
	if s.Dialect == protection.Dialect13 {
		return "http://docs.oasis-open.org/ws-sx/ws-trust/200512"
	}
	return "http://schemas.xmlsoap.org/ws/2005/02/trust"
}

func (s Step) action(message string) string {
	if s.Kind == Issue {
		return s.trustSpace() + message
	}
	return s.trustSpace() + message + "/" + string(s.Kind)
}

// RequestAction returns the WS-Addressing action of the request.
func (s Step) RequestAction() string { return s.action("/RST/SCT") }

// ReplyAction returns that of the reply.
func (s Step) ReplyAction() string { return s.action("/RSTR/SCT") }

// StepOf returns the step whose request has an action, or the zero Step.
func StepOf(action string) Step {
	for _, dialect := range []protection.Dialect{protection.Dialect2005, protection.Dialect13} {
		for _, kind := range []Kind{Issue, Renew, Cancel} {
			if step := (Step{kind, dialect}); step.RequestAction() == action {
				return step
			}
		}
	}
	return Step{}
}

// Context is a key of a context, as either side holds it.
type Context struct {
	Name
	Secret header.Secret
	// Lifetime is zero if the service has stated none.
	Lifetime time.Duration
}

// Name names a key of a context.
type Name struct {
	Dialect protection.Dialect
	// Identifier is that of the context. Instance tells its keys apart, and is empty for the first.
	Identifier, Instance string
}

func (n Name) tokenType() string { return header.ContextSpace(n.Dialect) + "/sct" }

// Reference returns the SecurityTokenReference to a context whose token is not in the message.
func (n Name) Reference() string {
	var instance string
	if n.Instance != "" {
		instance = ` xmlns:wsc="` + header.ContextSpace(n.Dialect) + `" wsc:Instance="` + dsig.Escape(n.Instance) + `"`
	}
	return header.Reference(`<wsse:Reference URI="`+dsig.Escape(n.Identifier)+`" ValueType="`+n.tokenType()+`"`+instance+"/>", "")
}

// referenceTo returns a SecurityTokenReference as raw XML, to the token with an ID or, if that is empty, to the context.
func (n Name) referenceTo(id string) xsd.Any {
	pointer := header.WithAttr(header.Element(header.Space, "Reference", ""), "", "ValueType", n.tokenType())
	switch {
	case id != "":
		pointer = header.WithAttr(pointer, "", "URI", "#"+id)
	case n.Instance != "":
		pointer = header.WithAttr(header.WithAttr(pointer, "", "URI", n.Identifier), header.ContextSpace(n.Dialect), "Instance", n.Instance)
	default:
		pointer = header.WithAttr(pointer, "", "URI", n.Identifier)
	}
	return header.Element(header.Space, "SecurityTokenReference", "", pointer)
}

// NameIn returns the context that a Security header carries the token of or refers to, and reports whether there is one.
func NameIn(e *header.Envelope) (Name, bool) {
	for _, token := range e.Tokens() {
		if name, err := readToken(token); err == nil {
			return name, true
		}
	}
	for _, element := range e.Kept {
		if !element.Is(header.Space, "Reference") || e.Security == nil || !e.Security.Contains(element.Span) {
			continue
		}
		for _, name := range []Name{{Dialect: protection.Dialect2005}, {Dialect: protection.Dialect13}} {
			if valueType, _ := element.Attr("", "ValueType"); valueType == name.tokenType() {
				name.Identifier, _ = element.Attr("", "URI")
				name.Instance, _ = element.Attr(header.ContextSpace(name.Dialect), "Instance")
				return name, true
			}
		}
	}
	return Name{}, false
}

var errNoToken = errors.New("the token is not a SecurityContextToken")

func readToken(token *dsig.Element) (name Name, err error) {
	var known bool
	if name.Dialect, known = header.DialectOf(token.Name.Space); !known || token.Name.Local != "SecurityContextToken" {
		return name, errNoToken
	}
	identifier, err := token.Only(token.Name.Space, "Identifier")
	if err != nil {
		return name, err
	}
	name.Identifier, name.Instance = identifier.Text(), textOf(token, token.Name.Space, "Instance")
	return name, nil
}

// descend returns the first element on a path of local names in one namespace, or nil.
func descend(from *dsig.Element, space string, path ...string) *dsig.Element {
	for _, local := range path {
		found := from.All(space, local)
		if len(found) == 0 {
			return nil
		}
		from = found[0]
	}
	return from
}

func textOf(parent *dsig.Element, space, local string) string {
	if child := descend(parent, space, local); child != nil {
		return child.Text()
	}
	return ""
}

// binaryOf returns the bytes of the BinarySecret in a child, or nil if there is none.
func binaryOf(parent *dsig.Element, space, local string) ([]byte, error) {
	const longest = 1024
	secret := descend(parent, space, local, "BinarySecret")
	if secret == nil {
		return nil, nil
	}
	value, err := secret.Binary()
	if err != nil || len(value) > longest {
		return nil, fmt.Errorf("the %s is not base64 for at most %d bytes", local, longest)
	}
	return value, nil
}

// The sizes that a context's key can have, in bytes.
const shortestKey, usualKey, longestKey = 16, 32, 64

// keySizeOf returns the bytes that a KeySize states in bits.
func keySizeOf(parent *dsig.Element, space string, absent int) (int, error) {
	text := textOf(parent, space, "KeySize")
	if text == "" {
		return absent, nil
	}
	bits, err := strconv.Atoi(text)
	if err != nil || bits%8 != 0 || bits < 8*shortestKey || bits > 8*longestKey {
		return 0, fmt.Errorf("the KeySize must be whole bytes from %d to %d bits", 8*shortestKey, 8*longestKey)
	}
	return bits / 8, nil
}

// bodyOf returns the Body of an envelope, with all that it holds.
func bodyOf(envelope []byte, limits dsig.Limits) (*dsig.Document, *dsig.Element, error) {
	document, err := dsig.Parse(envelope, limits, func(c dsig.Candidate) bool {
		return c.Depth == 0 || (c.Parent != nil && (c.Depth > 1 || c.Name.Local == "Body"))
	})
	if err != nil {
		return nil, nil, err
	}
	if len(document.Kept) < 2 {
		return nil, nil, errors.New("the envelope has no Body")
	}
	return document, document.Kept[1], nil
}
