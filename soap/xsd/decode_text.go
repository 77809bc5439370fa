package xsd

import (
	"bytes"
	"encoding/base64"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// simple reads the text of the element f, which is of type t, into the field target.
func (d *Decoder) simple(f *field, t *typeDef, target *field, owner bind.Ref) error {
	if t.scoped {
		return d.scopedSimple(f, t, target, owner)
	}
	offset := d.reader.Offset()
	binary := t.primitive == datatype.Base64Binary
	if binary && t.values == nil && !t.simple.HasPattern() {
		// Base64 checks its own characters, and is indifferent to the kind of line break.
		if text, ok := d.reader.RawContent(); ok {
			if d.mayOverwrite(text) {
				return d.storeInPlace(offset, t, target.add(owner, t), text)
			}
			return d.store(offset, f, t, target, owner, text)
		}
	}
	text, attachment, err := d.text(binary)
	if err != nil {
		return err
	}
	if attachment == nil {
		return d.store(offset, f, t, target, owner, text)
	}
	value := target.add(owner, t)
	if data, ok := t.underlying(value).(*[]byte); ok {
		*data = attachment
		return nil
	}
	return d.invalidValue(offset, "", nil, t.parse(value, base64.StdEncoding.AppendEncode(nil, attachment), nil, nil))
}

// mayOverwrite holds for one value at most. SOAP encoding may read an element twice.
func (d *Decoder) mayOverwrite(text []byte) bool {
	return d.Disposable && d.Encoding == "" && len(text) > len(d.document)/2
}

func (d *Decoder) storeInPlace(offset int, t *typeDef, value bind.Ref, text []byte) error {
	data, ok := t.underlying(value).(*[]byte)
	if !ok {
		return d.invalidValue(offset, "", text, t.parse(value, text, nil, nil))
	}
	start := excerpt(xmlchar.Trim(text))
	d.reader.GiveAway()
	if *data, ok = datatype.DecodeBase64InPlace(text); !ok {
		return d.invalidValue(offset, "", []byte(start), invalid(start, t.simple.Builtin))
	}
	if len(*data) < len(d.document)/4 {
		*data = bytes.Clone(*data) // it was mostly white space, and must not keep the document alive
	}
	return nil
}

// scopedSimple reads a value before the end tag takes its namespaces out of scope.
func (d *Decoder) scopedSimple(f *field, t *typeDef, target *field, owner bind.Ref) error {
	offset := d.reader.Offset()
	token, err := d.reader.Next()
	switch {
	case err != nil:
		return err
	case token == xmlio.Start:
		return d.Errorf("found the element %s, want a %s", d.reader.Name(), t.simple.Builtin)
	case token == xmlio.End:
		return d.store(offset, f, t, target, owner, nil)
	}
	if err := d.store(offset, f, t, target, owner, d.reader.Text()); err != nil {
		return err
	}
	_, _, err = d.text(false)
	return err
}

func (d *Decoder) store(offset int, f *field, t *typeDef, target *field, owner bind.Ref, text []byte) error {
	scope := &d.reader
	if len(text) == 0 && f.is(bind.Default|bind.Fixed) {
		text, scope = []byte(f.Value), nil
	}
	if d.spelling != nil {
		d.spelling.Text, d.spelling = string(text), nil
	}
	if t.needsText() && len(xmlchar.Trim(text)) == 0 {
		return d.deviate(offset, "", text, "the element is empty, want a %s", t.simple.Builtin)
	}
	into := target.add(owner, t)
	if err := t.parse(into, text, scope, &d.texts); err != nil {
		return d.mend(unreadable{field: target, owner: owner, into: into, typ: t, text: text, offset: offset, cause: err})
	}
	return nil
}

func (d *Decoder) invalidValue(offset int, last string, text []byte, cause error) error {
	if cause == nil {
		return nil
	}
	return &DecodeError{Problem: d.problem(offset, last, string(text), cause.Error()), Err: cause}
}

// text reads up to the end tag of an element that should have no children but, if it is
// binary, an xop:Include.
func (d *Decoder) text(binary bool) (text, attachment []byte, err error) {
	text, token, err := d.reader.Content()
	for gathered := text[:0:0]; err == nil && token == xmlio.Start; {
		gathered = append(gathered, text...)
		if binary && attachment == nil && d.atInclude() {
			attachment, err = d.include()
		} else {
			err = d.unexpected("is not allowed inside a simple value")
		}
		if err != nil {
			break
		}
		if text, token, err = d.reader.Content(); token == xmlio.End {
			text = append(gathered, text...)
		}
	}
	if err == nil && attachment != nil && len(xmlchar.Trim(text)) > 0 {
		err = d.Errorf("the element has both text and an xop:Include")
	}
	return text, attachment, err
}

func (d *Decoder) atInclude() bool { return d.reader.Is(ns.XOP, "Include") }

// include reads an xop:Include, and gives bytes that nothing else refers to.
func (d *Decoder) include() ([]byte, error) {
	href, _ := d.reader.Attr("", "href")
	written := string(href)
	if len(written) > 4 && strings.EqualFold(written[:4], "cid:") {
		written = written[4:]
	}
	id, err := url.PathUnescape(written)
	if _, found := d.Attachments[id]; err != nil || !found {
		id = written // some toolkits do not escape it
	}
	data, found := d.Attachments[id]
	if !found {
		return nil, d.Errorf("the message has no attachment %.200q", href)
	}
	if d.attached[id] {
		if err := d.reader.Expand(len(data)); err != nil {
			return nil, err
		}
		data = bytes.Clone(data)
	}
	if d.attached == nil {
		d.attached = map[string]bool{}
	}
	if d.attached[id] = true; data == nil {
		data = []byte{}
	}
	return data, d.reader.Skip()
}

// unexpected passes over the element at which the reader stands, and records it with its text.
func (d *Decoder) unexpected(why string) error {
	offset, name := d.reader.Offset(), d.reader.Name()
	text, token, err := d.reader.Content()
	if err == nil {
		err = d.deviate(offset, name.Local, xmlchar.Trim(text), "the element %s %s", name, why)
	}
	if err == nil && token == xmlio.Start {
		if err = d.reader.Skip(); err == nil {
			err = d.reader.Skip()
		}
	}
	return err
}
