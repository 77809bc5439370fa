package xmlio

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// pooledSize is the largest buffer that a Writer keeps for its next document.
const pooledSize = 16 << 20

// Writer builds a UTF-8 document. It chooses prefixes itself and declares them on the root
// element. It checks text, but trusts names. The first error sticks.
type Writer struct {
	buf      []byte
	open     []writtenElement
	tagOpen  bool // the latest start tag still takes attributes
	rootEnd  int  // where the root's declarations go
	prefixes prefixes
	err      error
}

type writtenElement struct {
	nameStart, nameEnd int
	bindings           int
}

// Reset starts a document, and keeps the writer's buffers. Where it can, the writer uses the
// preferred prefixes.
func (w *Writer) Reset(preferred []Namespace) {
	w.buf = append(w.buf[:0], usualDeclaration...)
	w.open, w.tagOpen, w.rootEnd, w.err = w.open[:0], false, 0, nil
	w.prefixes.reset(preferred)
}

// Err gives the first error.
func (w *Writer) Err() error { return w.err }

// Start opens an element.
func (w *Writer) Start(name Name) { w.StartWith(name, nil) }

// StartWith opens an element inside which the given prefixes have the given meanings.
func (w *Writer) StartWith(name Name, namespaces []Namespace) {
	w.closeTag()
	p := &w.prefixes
	outer := len(p.local)
	for _, n := range namespaces {
		if n.Prefix != "" || name.Space != "" {
			w.bind(n)
		}
	}
	var prefix string
	switch name.Space {
	case p.defaultSpace:
	case "":
		w.bind(Namespace{})
	default:
		prefix = p.of(name.Space)
	}
	w.reserve(len(prefix) + len(name.Local) + roomForText)
	start := len(w.buf) + 1
	w.buf = appendName(append(w.buf, '<'), prefix, name.Local)
	if len(w.open) == 0 {
		w.rootEnd = len(w.buf)
	}
	w.open = append(w.open, writtenElement{start, len(w.buf), outer})
	w.tagOpen = true
	for _, b := range p.local[outer:] {
		w.buf = w.appendDeclaration(w.buf, b.Namespace)
	}
}

// Bind gives a prefix a meaning in the element just started, unless that would change the
// meaning of what has been written. It reports whether the prefix now has that meaning.
func (w *Writer) Bind(n Namespace) bool {
	p := &w.prefixes
	if uri, bound := p.meaning(n.Prefix); bound || !w.tagOpen {
		return uri == n.URI
	}
	if w.bind(n) {
		w.buf = w.appendDeclaration(w.buf, n)
	}
	return true
}

func (w *Writer) bind(n Namespace) (changed bool) {
	if uri, bound := w.prefixes.meaning(n.Prefix); bound && uri == n.URI {
		return false
	}
	if n.Prefix != "" && (!xmlchar.IsNCName(n.Prefix) || n.URI == "" || n.Prefix == "xml" || n.Prefix == "xmlns") {
		w.fail(fmt.Errorf("cannot bind the prefix %q to %q", n.Prefix, n.URI))
	}
	w.prefixes.push(n)
	return true
}

// End closes the innermost open element.
func (w *Writer) End() {
	top := w.open[len(w.open)-1]
	w.open = w.open[:len(w.open)-1]
	if w.tagOpen {
		w.buf, w.tagOpen = append(w.buf, '/', '>'), false
	} else {
		buf := append(w.buf, '<', '/')
		buf = append(buf, buf[top.nameStart:top.nameEnd]...)
		w.buf = append(buf, '>')
	}
	if top.bindings < len(w.prefixes.local) {
		w.prefixes.truncate(top.bindings)
	}
}

// Attr adds an attribute to the element just started.
func (w *Writer) Attr(name Name, value string) {
	if !w.tagOpen {
		w.fail(fmt.Errorf("the attribute %s comes after content", name))
	}
	var prefix string
	if name.Space != "" {
		prefix = w.prefixes.of(name.Space)
	}
	w.buf = append(appendName(append(w.buf, ' '), prefix, name.Local), '=', '"')
	w.buf = append(w.escape(w.buf, value, plainInAttribute), '"')
}

// Text writes character data.
func (w *Writer) Text(text string) {
	if text != "" {
		w.closeTag()
		w.buf = w.escape(w.buf, text, plainInText)
	}
}

// Base64 writes data as character data.
func (w *Writer) Base64(data []byte) {
	const roomForTheRest = 64 << 10
	w.closeTag()
	if len(data) > roomForTheRest {
		w.buf = slices.Grow(w.buf, base64.StdEncoding.EncodedLen(len(data))+roomForTheRest)
	}
	w.buf = base64.StdEncoding.AppendEncode(w.buf, data)
}

// Qualify gives the prefix:local form of a name, for use as a value in the open element.
func (w *Writer) Qualify(name Name) string {
	if !xmlchar.IsNCName(name.Local) {
		w.fail(fmt.Errorf("%q is not an XML name", name.Local))
	}
	if name.Space != "" {
		return w.prefixes.of(name.Space) + ":" + name.Local
	}
	if w.prefixes.defaultSpace != "" {
		w.fail(fmt.Errorf("cannot write the name %q, which has no namespace, under a default namespace", name.Local))
	}
	return name.Local
}

// Finish ends the document and gives it, in buffer if it fits there. The result shares no memory
// with the writer.
func (w *Writer) Finish(buffer []byte) ([]byte, error) {
	if len(w.open) > 0 || w.rootEnd == 0 {
		w.fail(errors.New("the document is incomplete"))
	}
	var scratch [512]byte
	declarations := scratch[:0]
	for _, n := range w.prefixes.hoisted {
		declarations = w.appendDeclaration(declarations, n)
	}
	buf := w.buf
	if cap(buf) > pooledSize {
		w.buf = nil
	}
	switch {
	case w.err != nil:
		return nil, w.err
	case w.buf == nil:
		return slices.Insert(buf, w.rootEnd, declarations...), nil
	case len(buf)+len(declarations) <= cap(buffer):
		return append(append(append(buffer[:0], buf[:w.rootEnd]...), declarations...), buf[w.rootEnd:]...), nil
	}
	return bytes.Join([][]byte{buf[:w.rootEnd], declarations, buf[w.rootEnd:]}, nil), nil // which, unlike slices.Concat, does not clear first
}

// roomForText is what most elements need besides their name.
const roomForText = 256

// reserve doubles a buffer of up to 4 MiB. Left to append, it would grow by quarters and be copied
// more often.
func (w *Writer) reserve(room int) {
	if cap(w.buf)-len(w.buf) < room {
		w.buf = slices.Grow(w.buf, max(room, min(len(w.buf), pooledSize/4)))
	}
}

func (w *Writer) closeTag() {
	if w.tagOpen {
		w.buf, w.tagOpen = append(w.buf, '>'), false
	}
}

func (w *Writer) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func appendName(buf []byte, prefix, local string) []byte {
	if prefix != "" {
		buf = append(append(buf, prefix...), ':')
	}
	return append(buf, local...)
}

func (w *Writer) appendDeclaration(buf []byte, n Namespace) []byte {
	if buf = append(buf, " xmlns"...); n.Prefix != "" {
		buf = append(append(buf, ':'), n.Prefix...)
	}
	return append(w.escape(append(buf, '=', '"'), n.URI, plainInAttribute), '"')
}

var escapes = [...]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;"}

func (w *Writer) escape(buf []byte, text string, plain uint8) []byte {
	start := 0
	for i := skipClass(text, 0, plain); i < len(text); i = skipClass(text, i, plain) {
		c, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case int(c) < len(escapes) && escapes[c] != "":
			buf = append(append(buf, text[start:i]...), escapes[c]...)
			start = i + 1
		case c == utf8.RuneError && size == 1:
			w.fail(fmt.Errorf("the byte 0x%02X is not valid UTF-8", text[i]))
		case !xmlchar.IsChar(c):
			w.fail(fmt.Errorf("XML cannot carry the character %U", c))
		}
		i += size
	}
	return append(buf, text[start:]...)
}
