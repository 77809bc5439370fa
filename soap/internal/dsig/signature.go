package dsig

import (
	"crypto"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

const mostReferences = 64

// Signature is a Signature element that has been read, but not verified.
type Signature struct {
	Element    *Element
	References []Reference
	// KeyInfo may be nil.
	KeyInfo *Element
	// Value is the SignatureValue.
	Value []byte

	document   *Document
	signedInfo Span
	form       Form
	hash       crypto.Hash
	scheme     scheme
}

// UsesSecret reports whether the signature is an HMAC, which [Signature.VerifyWithSecret] checks.
func (s *Signature) UsesSecret() bool { return s.scheme == withHMAC }

// Reference is one thing that a signature claims to cover.
type Reference struct {
	URI string
	Selection
	Form Form

	hash   crypto.Hash
	digest []byte
}

// ReadSignature reads an element that was kept with all its descendants. It refuses any
// algorithm, transform or reference that this package does not accept.
func (d *Document) ReadSignature(element *Element) (*Signature, error) {
	return d.readSignature(transformReader{signature: element})
}

// ReadDocumentSignature is like [Document.ReadSignature], but also accepts the XPath transforms
// that leave out signatures. Anyone can then add a Signature element to what is covered, so the
// caller must pass on only the canonical form, and not the document.
func (d *Document) ReadDocumentSignature(element *Element) (*Signature, error) {
	return d.readSignature(transformReader{signature: element, acceptsXPath: true})
}

func (d *Document) readSignature(transforms transformReader) (*Signature, error) {
	element := transforms.signature
	parts, err := required(element, "SignedInfo", "SignatureValue")
	if err != nil {
		return nil, err
	}
	signedInfo, value := parts[0], parts[1]
	s := &Signature{Element: element, document: d, signedInfo: signedInfo.Span}
	if err := s.readMethods(signedInfo); err != nil {
		return nil, err
	}
	if s.Value, err = value.Binary(); err != nil {
		return nil, err
	}
	if s.KeyInfo, err = element.Optional(Space, "KeyInfo"); err != nil {
		return nil, err
	}
	references := signedInfo.All(Space, "Reference")
	if len(references) == 0 || len(references) > mostReferences {
		return nil, fmt.Errorf("the signature has %d references, want 1 to %d", len(references), mostReferences)
	}
	for _, written := range references {
		reference, err := d.readReference(written, transforms)
		if err != nil {
			return nil, err
		}
		s.References = append(s.References, reference)
	}
	return s, nil
}

// required returns the children that an element must have just once, in the order of their names.
func required(parent *Element, locals ...string) (children []*Element, err error) {
	for _, local := range locals {
		child, err := parent.Only(Space, local)
		if err != nil {
			return nil, err
		}
		children = append(children, child)
	}
	return children, nil
}

func (s *Signature) readMethods(signedInfo *Element) error {
	methods, err := required(signedInfo, "CanonicalizationMethod", "SignatureMethod")
	if err != nil {
		return err
	}
	if s.form, err = readForm(methods[0]); err != nil {
		return err
	}
	s.hash, s.scheme, err = readSignatureMethod(methods[1])
	return err
}

func (d *Document) readReference(element *Element, reader transformReader) (r Reference, err error) {
	var hasURI bool
	if r.URI, hasURI = element.Attr("", "URI"); !hasURI {
		return r, errors.New("a reference has no URI")
	}
	if r.Selection, err = d.resolve(r.URI); err != nil {
		return r, err
	}
	parts, err := required(element, "DigestMethod", "DigestValue")
	if err != nil {
		return r, err
	}
	if r.hash, err = ReadDigestMethod(parts[0]); err != nil {
		return r, err
	}
	if r.digest, err = parts[1].Binary(); err != nil {
		return r, err
	}
	transforms, err := element.Optional(Space, "Transforms")
	if err != nil {
		return r, err
	}
	err = reader.read(transforms.All(Space, "Transform"), &r)
	return r, err
}

var pointerToID = regexp.MustCompile(`^xpointer\(id\((?:'([^']+)'|"([^"]+)")\)\)$`)

func (d *Document) resolve(uri string) (Selection, error) {
	id, isLocal := strings.CutPrefix(uri, "#")
	switch {
	case uri == "":
		return Selection{Element: d.Root, Whole: true}, nil
	case !isLocal:
		return Selection{}, fmt.Errorf("the reference %.100q leads outside the document", uri)
	case id == "xpointer(/)":
		return Selection{Element: d.Root, Whole: true}, nil
	case strings.HasPrefix(id, "xpointer("):
		match := pointerToID.FindStringSubmatch(id)
		if match == nil {
			return Selection{}, fmt.Errorf("the reference %.100q is an XPointer to more than an ID, which is not accepted", uri)
		}
		id = match[1] + match[2]
	}
	element, err := d.Find(id)
	if err != nil {
		return Selection{}, err
	}
	return Selection{Element: element, Name: d.ids[id].name}, nil
}
