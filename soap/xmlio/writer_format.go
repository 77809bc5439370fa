package xmlio

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
)

// Format is how a document is spelled. None of it changes what the document means.
// The zero Format gives an XML declaration and one line, with the prefixes of the contract.
type Format struct {
	// Indent is the spaces or tabs for one level of nesting. If it is set, each element starts a
	// line, except in mixed and raw content, where white space would be part of the value.
	Indent string
	// Prefixes maps a namespace to its prefix. The empty prefix makes it the default namespace,
	// so that its elements have none. Only that prefix can be given to several namespaces.
	Prefixes map[string]string
	// NoDeclaration leaves out <?xml version="1.0" encoding="utf-8"?>.
	NoDeclaration bool
	// CDATA lists the elements whose text goes in a CDATA section, and is not escaped.
	// A name with no Space matches in any namespace.
	CDATA []Name
	// Charset is the character set, by a name that IANA lists, such as "ISO-8859-1" or "UTF-16".
	// The default is UTF-8. A character that the set lacks is written as a character reference.
	// In a name, where XML allows none, it is an error. With NoDeclaration, the reader must learn
	// the set in another way, such as from the Content-Type of a SOAP message.
	Charset string
}

// style is what a Writer keeps to follow a Format.
type style struct {
	indent     string
	cdata      []Name
	inCDATA    []bool // for each open element
	verbatimAt int    // the depth of the outermost element that takes no white space, or 0
	// ownDefault is the default namespace that the Format had the latest start tag declare.
	ownDefault string
}

// SetFormat applies to the document that [Writer.Reset] has just started.
func (w *Writer) SetFormat(f Format) {
	if f.NoDeclaration {
		w.buf = w.buf[:0]
	}
	if f.Charset != "" {
		var err error
		if w.encoder, err = charset.NewEncoder(f.Charset); err != nil {
			w.fail(fmt.Errorf("bad Format: %w", err))
		}
	}
	if f.Indent == "" && len(f.Prefixes) == 0 && len(f.CDATA) == 0 {
		return
	}
	if err := f.check(); err != nil {
		w.fail(fmt.Errorf("bad Format: %w", err))
		return
	}
	w.style = &style{indent: f.Indent, cdata: f.CDATA}
	w.prefixes.chosen, w.prefixes.reserved = f.Prefixes, slices.Collect(maps.Values(f.Prefixes))
}

func (f Format) check() error {
	if strings.Trim(f.Indent, " \t") != "" {
		return fmt.Errorf("the Indent %.80q must hold only spaces and tabs", f.Indent)
	}
	for _, name := range f.CDATA {
		if !xmlchar.IsNCName(name.Local) {
			return fmt.Errorf("%.80q in CDATA is not the local name of an element", name.Local)
		}
	}
	owners := map[string]string{}
	for _, uri := range slices.Sorted(maps.Keys(f.Prefixes)) {
		prefix := f.Prefixes[uri]
		switch {
		case uri == "":
			return errors.New("a key of Prefixes is empty; the key is the namespace, and the value is its prefix")
		case (uri == ns.XML) != (prefix == "xml") || uri == ns.XMLNS || prefix == "xmlns":
			return fmt.Errorf("XML does not let %.200q have the prefix %.80q", uri, prefix)
		case prefix == "":
		case !xmlchar.IsNCName(prefix):
			return fmt.Errorf("%.80q cannot be a prefix; in Prefixes the key is the namespace, and the value is its prefix", prefix)
		case owners[prefix] != "":
			return fmt.Errorf("the prefix %.80q is given to both %.200q and %.200q", prefix, owners[prefix], uri)
		}
		owners[prefix] = uri
	}
	return nil
}

// Verbatim says that white space means something inside the element just started, so that
// nothing in it is indented.
func (w *Writer) Verbatim() {
	if w.style != nil && w.style.verbatimAt == 0 {
		w.style.verbatimAt = len(w.open)
	}
}

func (w *Writer) startStyled(name Name, namespaces []Namespace) {
	s := w.style
	if len(w.buf) > 0 {
		w.newLine(len(w.open))
	}
	s.inCDATA = append(s.inCDATA, slices.Contains(s.cdata, name) || slices.Contains(s.cdata, Name{Local: name.Local}))
	s.ownDefault = ""
	prefix, chosen := w.prefixes.chosen[name.Space]
	if chosen && prefix == "" && !slices.ContainsFunc(namespaces, isDefault) && w.bind(Namespace{URI: name.Space}) {
		s.ownDefault = name.Space
	}
}

func isDefault(n Namespace) bool { return n.Prefix == "" }

func (w *Writer) endStyled() {
	s := w.style
	if !w.tagOpen {
		w.newLine(len(w.open) - 1)
	}
	if s.verbatimAt == len(w.open) {
		s.verbatimAt = 0
	}
	s.inCDATA = s.inCDATA[:len(s.inCDATA)-1]
}

func (w *Writer) newLine(depth int) {
	const deepest = 64 // or the size of a deep document would grow with the square of its depth
	if w.style.indent == "" || w.style.verbatimAt != 0 {
		return
	}
	w.buf = append(w.buf, '\n')
	for range min(depth, deepest) {
		w.buf = append(w.buf, w.style.indent...)
	}
}

// leaveDefault respells the open start tag so that no default namespace is in force in it, as a
// value that names something in no namespace needs. It fails if the caller asked for that default.
func (w *Writer) leaveDefault() bool {
	if !w.tagOpen {
		return false
	}
	p, top := &w.prefixes, &w.open[len(w.open)-1]
	space, name := p.defaultSpace, w.buf[top.nameStart:top.nameEnd]
	replacedEnd := top.nameEnd
	switch {
	case w.style != nil && w.style.ownDefault != "":
		replacedEnd += len(w.appendDeclaration(nil, Namespace{URI: space})) // it comes first
	case slices.ContainsFunc(p.local[top.bindings:], func(b localBinding) bool { return isDefault(b.Namespace) }):
		return false
	}
	var prefix string
	if !bytes.ContainsRune(name, ':') {
		prefix = w.prefixFor(space)
	}
	respelled := appendName(nil, prefix, string(name))
	if top.nameEnd = top.nameStart + len(respelled); len(w.open) == 1 {
		w.rootEnd = top.nameEnd
	}
	w.buf = slices.Replace(w.buf, top.nameStart, replacedEnd, w.appendDeclaration(respelled, Namespace{})...)
	p.push(Namespace{})
	return true
}
