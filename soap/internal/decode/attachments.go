package decode

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// namesAttachment reports whether an attribute is the href by which Axis refers to a MIME part.
func namesAttachment(attr *xmlio.Attr, attachments map[string][]byte) bool {
	if attr.Space != "" || string(attr.Local) != "href" {
		return false
	}
	href := string(attr.Value)
	_, named := attachments[href]
	return named || cid.FromURI(href) != href
}

// attachment returns the part that the href of the element at hand names, as bytes that nothing else refers to.
func (d *Decoder) attachment() ([]byte, error) {
	href, _ := d.source.Attr("", "href")
	written := cid.FromURI(string(href))
	id := cid.Unescape(written)
	if _, found := d.Attachments[id]; !found {
		id = written // some toolkits do not escape it
	}
	data, found := d.Attachments[id]
	switch {
	case !found:
		return nil, d.Errorf("the message has no attachment %.200q", href)
	case d.attached[id]:
		if err := cmp.Or(d.reader.Expand(len(data)), d.values.Spend(len(data))); err != nil {
			return nil, err
		}
		data = bytes.Clone(data)
	case d.attached == nil:
		d.attached = map[string]bool{}
	}
	if d.attached[id] = true; data == nil {
		data = []byte{}
	}
	return data, nil
}

// Included reports whether an element has referred to the attachment that has a Content-ID.
func (d *Decoder) Included(id string) bool { return d.attached[id] }

func (d *Decoder) checkAllAttached() error {
	if len(d.attached) >= len(d.Attachments) {
		return nil
	}
	for _, id := range slices.Sorted(maps.Keys(d.Attachments)) {
		if d.attached[id] {
			continue
		}
		if err := d.Deviate("no xop:Include refers to the attachment %.200q", id); err != nil {
			return err
		}
	}
	return nil
}

// readInclude reads a value whose first child, an xop:Include, has just started.
func (v *text) readInclude(before []byte) error {
	if len(xmlchar.Trim(before)) > 0 {
		return v.Errorf("the element has both text and an xop:Include")
	}
	data, err := v.attachment()
	if err == nil {
		err = v.source.Skip()
	}
	if err != nil {
		return err
	}
	return v.storeAttachment(data, datatype.Base64Binary) // XOP stands for base64, whatever the type
}

// readAttachmentByHref reads a value that lies in the MIME part which its element names.
func (v *text) readAttachmentByHref() error {
	data, err := v.attachment()
	if err != nil {
		return err
	}
	return v.storeAttachment(data, v.typ.Primitive)
}

// storeAttachment stores data as if it were written in the form of a primitive, and reads the rest of the element.
func (v *text) storeAttachment(data []byte, form datatype.Primitive) error {
	rest, err := v.remainingText()
	switch {
	case err != nil:
		return err
	case len(xmlchar.Trim(rest)) > 0:
		return v.Errorf("the element has both text and an attachment")
	case v.typ.Primitive == datatype.Base64Binary && v.checker == nil:
		return v.storeBytes(data)
	case form == datatype.Base64Binary:
		data = base64.StdEncoding.AppendEncode(nil, data)
	case form == datatype.HexBinary:
		data = hex.AppendEncode(nil, data)
	case !utf8.Valid(data):
		return v.Errorf("the attachment is not UTF-8 text, so a %s cannot hold it", v.typ.Simple.Builtin)
	}
	return v.store(data)
}

func (v *text) storeBytes(data []byte) error {
	into := v.field.Add(v.owner)
	if bytes, ok := v.typ.Underlying(into).(*[]byte); ok {
		*bytes = data
		return nil
	}
	return v.refuse(v.offset, "", nil, lexical.Parse(v.typ, into, base64.StdEncoding.AppendEncode(nil, data), nil, nil))
}
