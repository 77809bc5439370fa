package raw

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Reader reads a tree token by token. Its methods do what those of [xmlio.Reader] do, and it
// refuses what could not be written as XML.
type Reader struct {
	scope
	open    []readElement
	tag     model.Raw // the latest start tag
	local   []byte
	attrs   []xmlio.Attr
	text    []byte
	pending string // the text that comes next
}

type readElement struct {
	model.Raw
	nextChild, outerBindings int
}

// Reset moves to the start tag of root.
func (r *Reader) Reset(root model.Raw) error {
	r.open = r.open[:0]
	r.popTo(0)
	return r.start(root)
}

func (r *Reader) start(element model.Raw) error {
	r.tag, r.pending = element, *element.Text
	r.local, r.attrs = append(r.local[:0], element.Name.Local...), r.attrs[:0]
	r.open = append(r.open, readElement{Raw: element, outerBindings: len(r.shadowed)})
	for _, n := range *element.Namespaces {
		r.push(n)
	}
	if element.Name.Space == "" && r.uris[""] != "" { // XML cannot have it under a default namespace
		r.push(xmlio.Namespace{})
	}
	if *element.Type != (model.Name{}) {
		r.addAttr(TypeAttr, r.typeText())
	}
	if *element.Nil {
		r.addAttr(NilAttr, "true")
	}
	for attr := range element.Attrs() {
		if err := CheckText(attr.Value); err != nil {
			return err
		}
		r.addAttr(attr.Name, lexical.InScope(attr.Value, attr.Namespaces, &r.scope))
	}
	return checkTag(element, len(r.open))
}

func (r *Reader) addAttr(name model.Name, value string) {
	r.attrs = append(r.attrs, xmlio.Attr{Space: name.Space, Local: []byte(name.Local), Value: []byte(value)})
}

// CheckText returns an error if XML cannot carry text.
func CheckText(text string) error {
	for i, c := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); c == utf8.RuneError && size == 1 {
			return fmt.Errorf("the byte 0x%02X is not valid UTF-8", text[i])
		} else if !xmlchar.IsChar(c) {
			return fmt.Errorf("XML cannot carry the character %U", c)
		}
	}
	return nil
}

// Next moves to the next token.
func (r *Reader) Next() (xmlio.Token, error) {
	if text := r.pending; text != "" {
		r.text, r.pending = append(r.text[:0], text...), ""
		return xmlio.Text, CheckText(text)
	}
	parent := &r.open[len(r.open)-1]
	if child := parent.Child(parent.nextChild); child.Exists() {
		parent.nextChild++
		return xmlio.Start, r.start(child)
	}
	r.popTo(parent.outerBindings)
	r.pending, r.open = *parent.Tail, r.open[:len(r.open)-1]
	return xmlio.End, nil
}

// NextTag is like Next, but passes over text that is only white space.
func (r *Reader) NextTag() (xmlio.Token, error) {
	if xmlchar.Trim(r.pending) == "" {
		r.pending = ""
	}
	return r.Next()
}

// Content reads the text that comes next and the tag after it.
func (r *Reader) Content() ([]byte, xmlio.Token, error) {
	r.text = r.text[:0]
	token, err := r.Next()
	if token == xmlio.Text && err == nil {
		token, err = r.Next()
	}
	return r.text, token, err
}

// Skip moves past the end tag of the innermost open element.
func (r *Reader) Skip() (err error) {
	for depth := len(r.open); len(r.open) >= depth && err == nil; {
		_, err = r.Next()
	}
	return err
}

// Markup follows a Content that has met a child. It moves past the end tag of the child's parent,
// and returns all that the parent holds, as XML.
func (r *Reader) Markup() ([]byte, error) {
	parent := r.open[len(r.open)-2]
	markup := []byte(*parent.Text)
	for child := range parent.Children() {
		var w xmlio.Writer
		w.Reset(nil)
		w.SetFormat(xmlio.Format{NoDeclaration: true})
		if err := (Writer{Sink: &w}).Element(child, nil, 0); err != nil {
			return nil, err
		}
		text, err := w.Finish(nil)
		if err != nil {
			return nil, err
		}
		markup = append(append(markup, text...), *child.Tail...)
	}
	if err := r.Skip(); err != nil {
		return nil, err
	}
	return markup, r.Skip()
}

// typeText returns the value that the latest start tag has for xsi:type. It needs no prefix.
func (r *Reader) typeText() string { return "{" + r.tag.Type.Space + "}" + r.tag.Type.Local }

// Resolve reads a value of the form prefix:local, or the xsi:type of the latest start tag.
func (r *Reader) Resolve(qname []byte) (model.Name, error) {
	if r.tag.Type.Local != "" && string(qname) == r.typeText() {
		return *r.tag.Type, nil
	}
	return r.scope.Resolve(qname)
}

// Attr returns the value of one attribute of the latest start tag.
func (r *Reader) Attr(space, local string) ([]byte, bool) {
	for i := range r.attrs {
		if a := &r.attrs[i]; a.Space == space && bytes.Equal(a.Local, []byte(local)) {
			return a.Value, true
		}
	}
	return nil, false
}

// Element returns the element of the latest start tag.
func (r *Reader) Element() model.Raw { return r.tag }

// Name returns the name of the latest start tag.
func (r *Reader) Name() model.Name { return *r.tag.Name }

// Space returns the namespace of the latest start tag.
func (r *Reader) Space() string { return r.tag.Name.Space }

// Local returns the local name of the latest start tag.
func (r *Reader) Local() []byte { return r.local }

// Prefix returns nil, since a tree keeps no prefixes in its names.
func (r *Reader) Prefix() []byte { return nil }

// Attrs returns the attributes of the latest start tag.
func (r *Reader) Attrs() []xmlio.Attr { return r.attrs }

// Declared returns a copy of the namespaces of the latest start tag.
func (r *Reader) Declared() []xmlio.Namespace {
	return append([]xmlio.Namespace(nil), *r.tag.Namespaces...)
}

// Text returns the latest Text token.
func (r *Reader) Text() []byte { return r.text }

// IsEmpty reports whether the element of the latest start tag holds only white space.
func (r *Reader) IsEmpty() bool { return xmlchar.Trim(*r.tag.Text) == "" && !r.tag.Child(0).Exists() }

// Size returns about how many bytes a tree would take as XML, or as many as it has seen on finding
// that the tree is not well-formed.
func Size(root model.Raw) (size int) {
	var r Reader
	for token, err := xmlio.Start, r.Reset(root); err == nil && len(r.open) > 0; token, err = r.Next() {
		if token == xmlio.Text {
			size += len(r.text)
		} else {
			size += len(r.local) + len("<>")
		}
	}
	return size
}
