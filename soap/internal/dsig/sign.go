package dsig

import (
	"cmp"
	"crypto"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
)

// Request is what to sign, and how.
type Request struct {
	// IDs name the elements to sign. The empty one is the whole document.
	IDs  []string
	Form Form
	// Parent will have the signature as its last child, unless there is a Placeholder.
	Parent *Element
	// Placeholder is an element whose place the signature will take.
	Placeholder *Element
	// Enveloped adds the transform that leaves the signature out of what it signs.
	Enveloped bool
	// KeyInfo is the content of that element, in which the prefix ds is declared.
	KeyInfo string
	// Object is the content of such an element, if there is to be one. It can use the prefix ds too.
	Object string
	// Properties is an element of Object to sign too, if it has an ID.
	Properties Properties
	// ID is that of the signature itself, and ReferenceID that of its first reference, if they need one.
	ID, ReferenceID string
	// KeyInfoID, if set, is given to the KeyInfo, which is then signed too.
	KeyInfoID string
	// Digest is the hash of the references. If it is zero, that of the key is used.
	Digest crypto.Hash
	// NoPrefix makes the signature's namespace the default one, in place of ds.
	NoPrefix bool
}

// Properties is an element inside a signature that says something about the signature.
type Properties struct {
	// XML is the element as it stands in the Object.
	XML string
	ID  string
	// Type is that of the reference to it.
	Type string
}

// Place returns the edit that puts a signature where the request wants it.
func (r Request) Place(signature string) Edit {
	if r.Placeholder != nil {
		return Edit{r.Placeholder.Span, signature}
	}
	return r.Parent.Append(signature)
}

var withoutPrefix = strings.NewReplacer("<ds:", "<", "</ds:", "</")

// spell returns markup with the prefix that the request wants. Text cannot be mistaken for a tag, since it is escaped.
func (r Request) spell(markup string) string {
	if r.NoPrefix {
		return withoutPrefix.Replace(markup)
	}
	return markup
}

// opening returns the start tag of the signature.
func (r Request) opening() string {
	declaration := "xmlns:ds"
	if r.NoPrefix {
		declaration = "xmlns"
	}
	return "<ds:Signature" + attr(declaration, Space) + attr("Id", r.ID) + ">"
}

// attr returns an attribute with a space before it, or nothing for an empty value.
func attr(name, value string) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + Escape(value) + `"`
}

// Sign returns the Signature element, for the caller to put where [Request.Place] does.
func (d *Document) Sign(key *Key, request Request) (string, error) {
	if len(request.IDs) > mostReferences {
		return "", fmt.Errorf("cannot sign more than %d elements", mostReferences)
	}
	digest, err := suiteOf(cmp.Or(request.Digest, key.suite.hash))
	if err != nil {
		return "", err
	}
	keyInfo, object := "<ds:KeyInfo"+attr("Id", request.KeyInfoID)+">"+request.KeyInfo+"</ds:KeyInfo>", ""
	if request.Object != "" {
		object = "<ds:Object>" + request.Object + "</ds:Object>"
	}
	targets, err := d.targets(request)
	if err != nil {
		return "", err
	}
	if p := request.Properties; p.ID != "" {
		targets = append(targets, target{part: d.partOfSignature(request, object, p.XML), uri: "#" + p.ID, attrs: attr("Type", p.Type)})
	}
	if request.KeyInfoID != "" {
		targets = append(targets, target{part: d.partOfSignature(request, keyInfo, keyInfo), uri: "#" + request.KeyInfoID})
	}
	signedInfo := "<ds:SignedInfo>" + request.Form.element("CanonicalizationMethod") + method("SignatureMethod", key.suite.signatures[key.scheme])
	for _, target := range targets {
		reference, err := target.reference(digest, request.Form)
		if err != nil {
			return "", err
		}
		signedInfo += reference
	}
	signedInfo += "</ds:SignedInfo>"

	placed, hash := d.partOfSignature(request, signedInfo, signedInfo), key.newHash()
	if err := placed.document.Canonicalize(hash, placed.selection, request.Form, nil); err != nil {
		return "", err
	}
	value, err := key.sign(hash.Sum(nil))
	if err != nil {
		return "", err
	}
	return request.spell(request.opening() + signedInfo + "<ds:SignatureValue>" + base64.StdEncoding.EncodeToString(value) + "</ds:SignatureValue>" +
		keyInfo + object + "</ds:Signature>"), nil
}

// part is a selection with the document that it is of.
type part struct {
	document  *Document
	selection Selection
}

// partOfSignature returns an element of a signature that is not yet whole, given the signature's
// child that has it. Its canonical form depends on its ancestors, but not on their other children.
func (d *Document) partOfSignature(request Request, child, element string) part {
	edit, element := request.Place(request.spell(request.opening()+child)), request.spell(element)
	start := edit.Start + strings.Index(edit.Text, element)
	placed := &Document{Data: Apply(d.Data[:edit.End], edit), limits: d.limits, budget: d.budget}
	return part{placed, Selection{Element: Span{start, start + len(element)}}}
}

// target is what one reference covers.
type target struct {
	part
	uri       string
	attrs     string // of the reference, besides its URI
	enveloped bool
}

// targets returns what the request's IDs name.
func (d *Document) targets(request Request) (targets []target, err error) {
	for i, id := range request.IDs {
		t := target{part: part{document: d}, enveloped: request.Enveloped}
		if id != "" {
			t.uri = "#" + id
		}
		if i == 0 {
			t.attrs = attr("Id", request.ReferenceID)
		}
		if t.selection, err = d.resolve(t.uri); err != nil {
			return nil, err
		}
		if request.Placeholder != nil {
			t.selection.Without = request.Placeholder.Span
		}
		targets = append(targets, t)
	}
	return targets, nil
}

// reference returns the Reference element, with the digest.
func (t target) reference(suite suite, form Form) (string, error) {
	hash := suite.hash.New()
	var usage Usage
	err := t.document.Canonicalize(hash, t.selection, form, &usage)
	if loose := usage.Prefixes(); err == nil && len(loose) > 0 {
		// Listing the prefixes that values use puts their meanings under the signature.
		form.Prefixes = slices.Concat(form.Prefixes, loose)
		hash.Reset()
		err = t.document.Canonicalize(hash, t.selection, form, nil)
	}
	transforms := form.element("Transform")
	if t.enveloped {
		transforms = method("Transform", envelopedURI) + transforms
	}
	return `<ds:Reference` + t.attrs + ` URI="` + Escape(t.uri) + `"><ds:Transforms>` + transforms + "</ds:Transforms>" + method("DigestMethod", suite.digest) +
		"<ds:DigestValue>" + base64.StdEncoding.EncodeToString(hash.Sum(nil)) + "</ds:DigestValue></ds:Reference>", err
}

// ValueOf returns the SignatureValue of an element that [Document.Sign] has returned.
func ValueOf(signature string) []byte {
	_, rest, _ := strings.Cut(signature, "<ds:SignatureValue>")
	encoded, _, _ := strings.Cut(rest, "<")
	value, _ := base64.StdEncoding.DecodeString(encoded) // Sign has encoded it
	return value
}
