package xsd

import (
	"encoding/base64"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// open reads an element whose content the schema does not describe.
func (d *Decoder) open(a *Any) error {
	r := &d.reader
	if id, refers := d.reference(); refers {
		name := r.Name()
		err := d.follow(id, func() error { return d.open(a) })
		a.Name = name
		return err
	}
	a.Name, a.Namespaces = r.Name(), r.Declared()
	if a.Type = d.takeImplied(); a.Type == anyType.name || a.Type.Local == "ur-type" {
		a.Type = QName{}
	}
	used := d.openAttributes(a)
	used.add(r.Prefix(), r)
	for text := &a.Text; ; {
		token, err := r.Next()
		switch {
		case err != nil:
		case token == xmlio.End:
			a.Namespaces = used.list
			return nil
		case token == xmlio.Text:
			if *text += string(r.Text()); len(xmlchar.Trim(r.Text())) > 0 {
				used.add(nil, r)
				used.scan(r.Text(), r)
			}
		case d.Attachments != nil && d.atInclude():
			var data []byte
			data, err = d.include()
			*text = xmlchar.Trim(*text) + base64.StdEncoding.EncodeToString(data)
		default:
			if err := d.spendOnItem(len(a.Children), anyCost); err != nil {
				return err
			}
			a.Children = append(a.Children, Any{})
			child := &a.Children[len(a.Children)-1]
			text, err = &child.Tail, d.open(child)
		}
		if err != nil {
			return err
		}
	}
}

// openAttributes keeps an xsi:type or xsi:nil that cannot be read as a plain attribute.
func (d *Decoder) openAttributes(a *Any) usedNamespaces {
	r, used := &d.reader, usedNamespaces{list: a.Namespaces}
	for i := range r.Attrs() {
		attr := &r.Attrs()[i]
		if d.Encoding != "" && d.isReferenceMark(attr) {
			continue
		}
		if attr.Space == ns.Instance {
			if name, err := r.Resolve(attr.Value); err == nil && string(attr.Local) == "type" {
				a.Type = name
				continue
			}
			if isNil, valid := datatype.ParseBool(xmlchar.Trim(attr.Value)); valid && string(attr.Local) == "nil" {
				a.Nil = isNil
				continue
			}
		}
		a.Attrs = append(a.Attrs, Attr{Name: attrName(attr), Value: string(attr.Value)})
		used.add(nil, r)
		used.add(attr.Prefix, r)
		used.scan(attr.Value, r)
	}
	a.Namespaces = used.list
	return used
}
