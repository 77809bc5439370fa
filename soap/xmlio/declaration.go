package xmlio

import (
	"bytes"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

// declaration is a namespace declaration that has passed its checks, with its text from xmlns to
// the closing quote. A peer sends the same few in every message, and they are much of a small one.
type declaration struct {
	text string
	Namespace
}

// declarationCache holds the latest declarations, within a document and between them.
type declarationCache [64][2]*declaration

// longestCached is the length of the longest text that is kept.
const longestCached = 256

// pair returns the two places where a text of at least eight bytes can be. The first has the later.
func (c *declarationCache) pair(text []byte) *[2]*declaration {
	const goldenRatio = 0x9E3779B97F4A7C15
	return &c[((word(text, 0)+uint64(len(text)))*goldenRatio+word(text, len(text)-8))*goldenRatio>>58]
}

// find returns the declaration that data begins with, or nil if that is none that has been seen.
func (c *declarationCache) find(data []byte) *declaration {
	data = data[:min(len(data), longestCached)]
	if len(data) < len(`xmlns=""`) || string(data[:5]) != "xmlns" {
		return nil
	}
	quote := len("xmlns=")
	for quote < len(data)-1 && data[quote-1] != '=' {
		quote++
	}
	length := bytes.IndexByte(data[quote+1:], data[quote])
	if length < 0 {
		return nil
	}
	text := data[:quote+length+len(`""`)]
	for _, known := range c.pair(text) {
		if known != nil && known.text == string(text) {
			return known
		}
	}
	return nil
}

// newDeclaration reads one that begins at start, and whose value begins at a quote.
func (r *Reader) newDeclaration(start int, prefix []byte, quote int) (next int, err error) {
	uri, closing, err := r.attributeValue(quote)
	switch {
	case err != nil:
		return 0, err
	case len(uri) > maxNamespaceName:
		return 0, r.errorf(start, "%w: a namespace name is longer than %d bytes", ErrLimit, maxNamespaceName)
	case len(prefix) > 0 && len(uri) == 0:
		return 0, r.errorf(start, "the prefix %.80q is bound to an empty namespace name", prefix)
	case string(prefix) == "xmlns" || string(uri) == ns.XMLNS || (string(prefix) == "xml") != (string(uri) == ns.XML):
		return 0, r.errorf(start, "the prefixes xml and xmlns and their namespaces are reserved")
	}
	d := &declaration{Namespace: Namespace{Prefix: r.names.get(prefix)}}
	// What a reference stands for can differ in the next document.
	if text := r.data[start : closing+1]; len(text) <= longestCached && bytes.Equal(uri, r.data[quote+1:closing]) {
		pair := r.declarations.pair(text)
		d.text, *pair = string(text), [2]*declaration{d, pair[0]}
		d.URI = r.asExpected(d.text[quote+1-start : closing-start])
	} else {
		d.URI = string(uri)
	}
	return closing + 1, r.declare(start, d)
}

// declare adds a declaration that begins at start to the element at hand.
func (r *Reader) declare(start int, d *declaration) error {
	first := r.open[len(r.open)-1].bindings
	switch {
	case len(r.scope.bindings)-first >= r.options.Limits.Namespaces:
		return r.errorf(start, "%w: an element declares more than %d namespaces", ErrLimit, r.options.Limits.Namespaces)
	case r.scope.hasFrom(first, d.Prefix):
		return r.errorf(start, "the prefix %.80q is declared twice", d.Prefix)
	}
	r.scope.push(d.Namespace)
	return nil
}

// Expect has the reader give these very strings for their namespaces, since comparing a string
// with itself is quick.
func (r *Reader) Expect(namespaces []Namespace) {
	r.expected = namespaces
	for i := range min(len(r.scope.bindings), scannedBindings) {
		r.scope.bindings[i].URI = r.asExpected(r.scope.bindings[i].URI)
	}
	r.scope.defaultSpace = r.asExpected(r.scope.defaultSpace)
	for i := range r.declarations {
		for _, d := range r.declarations[i] {
			if d != nil {
				d.URI = r.asExpected(d.URI)
			}
		}
	}
}

func (r *Reader) asExpected(uri string) string {
	for _, n := range r.expected {
		if n.URI == uri {
			return n.URI
		}
	}
	return uri
}
