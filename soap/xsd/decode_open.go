package xsd

import (
	"encoding/base64"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// openElement is open for the field f. An Any cannot tell xsi:nil="false" from no xsi:nil, so
// that is refused here where the element is not nillable, and not by validation.
func (d *Decoder) openElement(f *field, a *Any) error {
	if mark, marked := d.reader.Attr(ns.Instance, "nil"); marked && f.Kind == bind.Element && !f.is(bind.Nillable|bind.NilPointer) {
		if isNil, _ := datatype.ParseBool(xmlchar.Trim(mark)); !isNil {
			if err := d.Deviate(notNillable); err != nil {
				return err
			}
		}
	}
	return d.open(a)
}

// open reads an element whose content the schema does not describe.
func (d *Decoder) open(a *Any) error {
	r := &d.reader
	if id, refers := d.reference(anyType); refers {
		name := r.Name()
		err := d.follow(id, func() error { return d.open(a) })
		a.Name = name
		return err
	}
	a.Name, a.Namespaces, a.Type = r.Name(), r.Declared(), d.takeImpliedOpen()
	used := d.openAttributes(a)
	used.add(r.Prefix(), r)
	for text := &a.Text; ; {
		token, err := d.openText(text, &used)
		if err == nil && token == xmlio.End {
			a.Namespaces = used.list
			return d.Spend(a.cost() - len(a.Text))
		}
		if err == nil {
			err = d.spendOnItem(len(a.Children), anyCost)
		}
		if err != nil {
			return err
		}
		child := bind.Many(&a.Children, bind.Add).(*Any)
		if err := d.open(child); err != nil {
			return err
		}
		text = &child.Tail
	}
}

// takeImpliedOpen gives the type that SOAP encoding implies, unless that says nothing.
func (d *Decoder) takeImpliedOpen() QName {
	if name := d.takeImplied(); name != anyType.name && name.Local != "ur-type" {
		return name
	}
	return QName{}
}

// openText reads up to the next child or the end tag. An xop:Include stands for its attachment in base64.
func (d *Decoder) openText(into *string, used *usedNamespaces) (xmlio.Token, error) {
	r := &d.reader
	var text strings.Builder
	for {
		token, err := r.Next()
		switch {
		case err != nil:
		case token == xmlio.Text:
			if text.Write(r.Text()); len(xmlchar.Trim(r.Text())) > 0 {
				used.add(nil, r)
				used.scan(r.Text(), r)
			}
		case token == xmlio.Start && d.Attachments != nil && d.atInclude():
			err = d.includeAsText(&text)
		default:
			*into = text.String()
			return token, d.Spend(text.Cap())
		}
		if err != nil {
			return 0, err
		}
	}
}

func (d *Decoder) includeAsText(text *strings.Builder) error {
	if before := text.String(); before != "" && xmlchar.IsSpace(before[0]) {
		text.Reset()
		text.WriteString(xmlchar.Trim(before)) // what stood around it was indentation
	}
	data, err := d.include()
	text.WriteString(base64.StdEncoding.EncodeToString(data))
	return err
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
