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
	// Parent will have the signature as its last child.
	Parent *Element
	// Enveloped adds the transform that leaves the signature out of what it signs.
	Enveloped bool
	// KeyInfo is the content of that element, in which the prefix ds is declared.
	KeyInfo string
	// ID is that of the signature itself, if it needs one.
	ID string
	// Digest is the hash of the references. If it is zero, that of the key is used.
	Digest crypto.Hash
}

// Sign returns the Signature element, for the caller to append to the request's parent.
func (d *Document) Sign(key *Key, request Request) (string, error) {
	if len(request.IDs) > mostReferences {
		return "", fmt.Errorf("cannot sign more than %d elements", mostReferences)
	}
	digest, err := suiteOf(cmp.Or(request.Digest, key.suite.hash))
	if err != nil {
		return "", err
	}
	opening := `<ds:Signature xmlns:ds="` + Space + `">`
	if request.ID != "" {
		opening = strings.TrimSuffix(opening, ">") + ` Id="` + Escape(request.ID) + `">`
	}
	signedInfo := "<ds:SignedInfo>" + request.Form.element("CanonicalizationMethod") + method("SignatureMethod", key.suite.signatures[key.scheme])
	for _, id := range request.IDs {
		reference, err := d.writeReference(id, digest, request)
		if err != nil {
			return "", err
		}
		signedInfo += reference
	}
	signedInfo += "</ds:SignedInfo>"

	// The canonical form of SignedInfo depends on where it stands, but not on what follows it.
	edit := request.Parent.Append(opening + signedInfo)
	start := edit.Start + strings.Index(edit.Text, signedInfo)
	placed := Document{Data: Apply(d.Data[:edit.End], edit), limits: d.limits, budget: d.budget}
	hash := key.newHash()
	if err := placed.Canonicalize(hash, Selection{Element: Span{start, start + len(signedInfo)}}, request.Form, nil); err != nil {
		return "", err
	}
	value, err := key.sign(hash.Sum(nil))
	if err != nil {
		return "", err
	}
	return opening + signedInfo + "<ds:SignatureValue>" + base64.StdEncoding.EncodeToString(value) + "</ds:SignatureValue>" +
		"<ds:KeyInfo>" + request.KeyInfo + "</ds:KeyInfo></ds:Signature>", nil
}

func (d *Document) writeReference(id string, suite suite, request Request) (string, error) {
	uri := ""
	if id != "" {
		uri = "#" + id
	}
	selection, err := d.resolve(uri)
	if err != nil {
		return "", err
	}
	form, hash := request.Form, suite.hash.New()
	var usage Usage
	err = d.Canonicalize(hash, selection, form, &usage)
	if loose := usage.Prefixes(); err == nil && len(loose) > 0 {
		// Listing the prefixes that values use puts their meanings under the signature.
		form.Prefixes = slices.Concat(form.Prefixes, loose)
		hash.Reset()
		err = d.Canonicalize(hash, selection, form, nil)
	}
	transforms := form.element("Transform")
	if request.Enveloped {
		transforms = method("Transform", envelopedURI) + transforms
	}
	return `<ds:Reference URI="` + Escape(uri) + `"><ds:Transforms>` + transforms + "</ds:Transforms>" + method("DigestMethod", suite.digest) +
		"<ds:DigestValue>" + base64.StdEncoding.EncodeToString(hash.Sum(nil)) + "</ds:DigestValue></ds:Reference>", err
}

// ValueOf returns the SignatureValue of an element that [Document.Sign] has returned.
func ValueOf(signature string) []byte {
	_, rest, _ := strings.Cut(signature, "<ds:SignatureValue>")
	encoded, _, _ := strings.Cut(rest, "<")
	value, _ := base64.StdEncoding.DecodeString(encoded) // Sign has encoded it
	return value
}
