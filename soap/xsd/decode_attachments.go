package xsd

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

func (d *Decoder) atInclude() bool { return d.reader.Is(ns.XOP, "Include") }

// include reads an xop:Include.
func (d *Decoder) include() ([]byte, error) {
	data, err := d.attachmentByHref()
	if err != nil {
		return nil, err
	}
	return data, d.reader.Skip()
}

// namesAttachment reports whether an attribute is the href by which Axis refers to a MIME part.
func (d *Decoder) namesAttachment(a *xmlio.Attr) bool {
	if a.Space != "" || string(a.Local) != "href" {
		return false
	}
	_, named := d.Attachments[string(a.Value)]
	_, isCID := cutScheme(string(a.Value))
	return named || isCID
}

func cutScheme(href string) (id string, isCID bool) {
	const scheme = "cid:"
	if len(href) > len(scheme) && strings.EqualFold(href[:len(scheme)], scheme) {
		return strings.Trim(href[len(scheme):], "<>"), true
	}
	return href, false
}

// attachmentByHref gives the part that the element at hand names, as bytes that nothing else refers to.
func (d *Decoder) attachmentByHref() ([]byte, error) {
	href, _ := d.reader.Attr("", "href")
	written, _ := cutScheme(string(href))
	id, err := url.PathUnescape(written)
	if _, found := d.Attachments[id]; err != nil || !found {
		id = written // some toolkits do not escape it
	}
	data, found := d.Attachments[id]
	if !found {
		return nil, d.Errorf("the message has no attachment %.200q", href)
	}
	if d.attached[id] {
		if err := cmp.Or(d.reader.Expand(len(data)), d.Spend(len(data))); err != nil {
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
	return data, nil
}

// attachmentValue stores the attachment that fetch gives, and reads the rest of the element.
func (d *Decoder) attachmentValue(v simpleValue, fetch func() ([]byte, error)) error {
	asBase64 := !d.byHref || v.typ.primitive == datatype.Base64Binary // XOP stands for base64 whatever the type
	d.byHref = false
	data, err := fetch()
	if err != nil {
		return err
	}
	rest, err := d.textAlone()
	switch {
	case err != nil:
		return err
	case len(xmlchar.Trim(rest)) > 0:
		return d.Errorf("the element has both text and an attachment")
	case v.typ.primitive == datatype.Base64Binary && d.check == nil:
		return d.storeBytes(v, data)
	case asBase64:
		data = base64.StdEncoding.AppendEncode(nil, data)
	case v.typ.primitive == datatype.HexBinary:
		data = hex.AppendEncode(nil, data)
	case !utf8.Valid(data):
		return d.Errorf("the attachment is not UTF-8 text, so a %s cannot hold it", v.typ.simple.Builtin)
	}
	return d.value(v, data, &d.reader)
}

func (d *Decoder) storeBytes(v simpleValue, data []byte) error {
	into := v.field.add(v.owner, v.typ)
	if bytes, ok := v.typ.underlying(into).(*[]byte); ok {
		*bytes = data
		return nil
	}
	return d.refuse(v.offset, "", nil, v.typ.parse(into, base64.StdEncoding.AppendEncode(nil, data), nil, nil))
}
