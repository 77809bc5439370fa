package xmlio

import (
	"fmt"
	"io"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
)

// Writer builds a document, in UTF-8 unless its [Format] names another character set.
// It chooses prefixes itself and declares them on the root
// element. It checks text, but trusts names. The first error sticks.
type Writer struct {
	buf      []byte
	open     []writtenElement
	tagOpen  bool // the latest start tag still takes attributes
	rootEnd  int  // where the root's declarations go
	prefixes prefixes
	onRoot   rootDeclarations
	err      error

	style    *style           // nil if the Format is zero
	encoder  *charset.Encoder // nil for UTF-8
	out      io.Writer        // nil if the document is kept whole
	kept     int              // how much of buf has been sent, and is only kept for the names of open elements
	sent     int              // bytes that have left buf
	declared int              // bytes of the namespace names that are declared below the root
}

type writtenElement struct {
	nameStart, nameEnd int
	bindings           int
	bare               bool // [Writer.Open] has written its start tag whole
}

// Reset starts a document, and keeps the writer's buffers. Where it can, the writer uses the
// preferred prefixes.
func (w *Writer) Reset(preferred []Namespace) {
	w.buf = append(w.buf[:0], usualDeclaration...)
	w.open, w.tagOpen, w.rootEnd, w.err = w.open[:0], false, 0, nil
	w.style, w.encoder, w.out, w.kept, w.sent, w.declared = nil, nil, nil, 0, 0, 0
	w.prefixes.reset(preferred)
}

// Err returns the first error.
func (w *Writer) Err() error { return w.err }

// Start opens an element.
func (w *Writer) Start(name Name) { w.StartWith(name, nil) }

// StartWith opens an element inside which the given prefixes have the given meanings.
func (w *Writer) StartWith(name Name, namespaces []Namespace) {
	w.closeTag()
	w.reserve(len(name.Local) + roomForText)
	p := &w.prefixes
	outer := len(p.local)
	if w.style != nil {
		w.startStyled(name, namespaces)
	}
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
	start := len(w.buf) + 1
	w.name('<', prefix, name.Local)
	if len(w.open) == 0 {
		w.rootEnd = len(w.buf)
	}
	w.open = append(w.open, writtenElement{nameStart: start, nameEnd: len(w.buf), bindings: outer})
	w.tagOpen = true
	for _, b := range p.local[outer:] {
		w.declare(b.Namespace)
	}
}

// name appends to w.buf itself, which spares the garbage collector a pointer that has not changed.
func (w *Writer) name(before byte, prefix, local string) {
	w.buf = append(w.buf, before)
	if prefix != "" {
		w.buf = append(w.buf, prefix...)
		w.buf = append(w.buf, ':')
	}
	w.buf = append(w.buf, local...)
}

// declare writes a declaration in the open tag. Each raw element declares the namespaces that it
// once inherited, so a long one could make a small message huge.
func (w *Writer) declare(n Namespace) {
	const free, factor = 16 << 20, 32
	w.declared += len(n.URI)
	if rest := w.sent + len(w.buf) - w.declared; w.declared > free && w.declared/factor > rest {
		w.fail(fmt.Errorf("%w: declaring %.80q for each raw element makes the document over %d times as large", ErrLimit, n.URI, factor))
	}
	w.buf = w.appendDeclaration(w.buf, n)
}

// Bind gives a prefix a meaning in the element just started, unless that would change the
// meaning of what has been written. It reports whether the prefix now has that meaning.
func (w *Writer) Bind(n Namespace) bool {
	p := &w.prefixes
	if uri, bound := p.meaning(n.Prefix); bound || !w.tagOpen {
		return uri == n.URI
	}
	if w.bind(n) {
		w.declare(n)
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
	if w.style != nil {
		w.endStyled()
	}
	top := &w.open[len(w.open)-1]
	w.open = w.open[:len(w.open)-1]
	if top.bare && len(w.buf) == top.nameEnd+len(">") {
		w.buf, w.tagOpen = w.buf[:top.nameEnd], true // it has no content after all
	}
	if w.tagOpen {
		w.buf = append(w.buf, '/', '>')
		w.tagOpen = false
	} else if at, n := len(w.buf), top.nameEnd-top.nameStart; n < tagSize && cap(w.buf)-at >= tagSize+len("</") {
		buf := w.buf[:at+tagSize+len("</")] // a fixed size is copied without a call
		*(*[tagSize]byte)(buf[at+2:]) = [tagSize]byte(buf[top.nameStart : top.nameStart+tagSize])
		buf[at], buf[at+1], buf[at+2+n] = '<', '/', '>'
		w.buf = w.buf[:at+n+len("</>")]
	} else {
		w.buf = append(w.buf, '<', '/')
		w.buf = append(w.buf, w.buf[top.nameStart:top.nameEnd]...)
		w.buf = append(w.buf, '>')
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
		prefix = w.prefixFor(name.Space)
	}
	w.name(' ', prefix, name.Local)
	w.buf = append(w.buf, '=', '"')
	w.buf = append(w.escape(w.buf, value, plainInAttribute), '"')
}

// Qualify returns the prefix:local form of a name, for use as a value in the open element.
func (w *Writer) Qualify(name Name) string {
	if !xmlchar.IsNCName(name.Local) {
		w.fail(fmt.Errorf("%q is not an XML name", name.Local))
	}
	if name.Space != "" {
		return w.prefixFor(name.Space) + ":" + name.Local
	}
	if w.prefixes.defaultSpace != "" && !w.leaveDefault() {
		w.fail(fmt.Errorf("cannot write the name %q, which has no namespace, under a default namespace", name.Local))
	}
	return name.Local
}

// prefixFor returns a prefix for use in the open element. Once the root's tag can take no more, it
// declares a new one there.
func (w *Writer) prefixFor(uri string) string {
	p := &w.prefixes
	known := len(p.local)
	prefix := p.of(uri)
	if len(p.local) > known {
		if !w.tagOpen {
			w.fail(fmt.Errorf("the namespace %q is first used after content", uri))
		}
		w.declare(Namespace{prefix, uri})
	}
	return prefix
}

func (w *Writer) closeTag() {
	if w.tagOpen {
		w.buf = append(w.buf, '>')
		w.tagOpen = false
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
