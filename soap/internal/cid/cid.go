// Package cid handles the names of attachments: Content-IDs, their cid: URIs, and the placeholders
// that stand for them in binary fields. It imports only the standard library.
package cid

import (
	"crypto/rand"
	"net/url"
	"strings"
)

const scheme = "cid:"

// New returns a Content-ID that no other attachment has.
func New() string { return rand.Text() + "@soap.invalid" }

// NewForPart returns a Content-ID of the form part=unique@domain, from the WS-I Attachments Profile.
func NewForPart(part string) string { return url.PathEscape(part) + "=" + New() }

// Part returns the WSDL part that a Content-ID names, if it has the form of [NewForPart].
func Part(id string) string {
	if name, _, found := strings.Cut(id, "="); found {
		return Unescape(name)
	}
	return ""
}

// URI returns the URI of a Content-ID.
func URI(id string) string { return scheme + url.PathEscape(id) }

// FromURI returns the Content-ID in a cid: URI, still escaped, and any other reference as it is.
func FromURI(reference string) string {
	if len(reference) > len(scheme) && strings.EqualFold(reference[:len(scheme)], scheme) {
		return strings.Trim(reference[len(scheme):], "<>")
	}
	return reference
}

// Unescape undoes the escaping of a URI, or returns text as it is if it is not validly escaped.
func Unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// placeholderPrefix is random, so that no data from a peer can pose as a placeholder.
var placeholderPrefix = "attachment:" + rand.Text() + ":"

// Placeholder returns the value that stands for the attachment with a Content-ID, which may be escaped.
func Placeholder(id string) []byte { return []byte(placeholderPrefix + URI(Unescape(id))) }

// PartPlaceholder returns the value that stands for the attachment that carries a WSDL part.
func PartPlaceholder(part string) []byte { return []byte(placeholderPrefix + part) }

// CutPlaceholder returns the URI or the part that a field refers to, and reports whether it is a placeholder.
func CutPlaceholder(field []byte) (reference string, ok bool) {
	if len(field) < len(placeholderPrefix) || string(field[:len(placeholderPrefix)]) != placeholderPrefix {
		return "", false
	}
	return string(field[len(placeholderPrefix):]), true
}
