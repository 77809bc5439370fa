package xsd

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var noAttributes = &typeDef{layout: &layout{}}

func (d *Decoder) attributes(t *typeDef, owner bind.Ref) error {
	attrs, required := d.reader.Attrs(), 0
	for i := range attrs {
		a := &attrs[i]
		f := t.attribute(a)
		if f == nil {
			var err error
			if f, err = d.undeclaredAttribute(t, owner, a); err != nil {
				return err
			}
		}
		if f == nil {
			continue
		}
		if !f.is(bind.Optional) {
			required++
		}
		if err := d.attribute(f, owner, a); err != nil {
			return err
		}
	}
	if required < t.requiredAttrs {
		return d.missingAttributes(t)
	}
	return nil
}

func (l *layout) attribute(a *xmlio.Attr) *field {
	for _, f := range l.attrs {
		if f.Name == string(a.Local) && f.Space == a.Space {
			return f
		}
	}
	return nil
}

func (d *Decoder) attribute(f *field, owner bind.Ref, a *xmlio.Attr) error {
	t := f.typ.ready()
	if t.needsText() && len(xmlchar.Trim(a.Value)) == 0 {
		return d.deviate(a.Offset, "@"+f.Name, a.Value, "the attribute is empty, want a %s", t.simple.Builtin)
	}
	if err := t.parse(f.slot(owner, f.number, bind.Add), a.Value, &d.reader, &d.texts); err != nil {
		return d.invalidValue(a.Offset, "@"+f.Name, a.Value, err)
	}
	return nil
}

// undeclaredAttribute deals with an attribute, or gives the field that it was meant for.
func (d *Decoder) undeclaredAttribute(t *typeDef, owner bind.Ref, a *xmlio.Attr) (*field, error) {
	switch {
	case isInstanceMark(a):
		return nil, nil
	case d.isEncodingMark(a):
		return nil, d.checkNotSparse(a)
	case t.anyAttr != nil && t.anyAttr.admits(a.Space) && owner != nil:
		var used usedNamespaces
		used.scan(a.Value, &d.reader)
		attr := t.anyAttr.slot(owner, t.anyAttr.number, bind.Add).(*Attr)
		*attr = Attr{Name: attrName(a), Value: string(a.Value), Namespaces: used.list}
		return nil, nil
	case isEnvelopeMark(a):
		return nil, nil // SOAP has a receiver ignore these anywhere but on a header
	case t.is(bind.Parts) && a.Space != "":
		return nil, nil // no schema describes the element around the parts
	}
	last := "@" + string(a.Local)
	namesakes := slices.DeleteFunc(slices.Clone(t.attrs), func(f *field) bool { return f.Name != string(a.Local) })
	if len(namesakes) == 1 && d.countAttrs(namesakes[0].Name) == 1 {
		return namesakes[0], d.wrongNamespace(last, "attribute", namesakes[0], a.Space)
	}
	return nil, d.deviate(a.Offset, last, a.Value, "the attribute %s is not in the schema", attrName(a))
}

func (d *Decoder) countAttrs(local string) (n int) {
	for i := range d.reader.Attrs() {
		if string(d.reader.Attrs()[i].Local) == local {
			n++
		}
	}
	return n
}

func (d *Decoder) missingAttributes(t *typeDef) error {
	for _, f := range t.attrs {
		if _, present := d.reader.Attr(f.Space, f.Name); present || f.is(bind.Optional) {
			continue
		}
		if err := d.deviate(d.reader.Offset(), "@"+f.Name, nil, "the attribute %s is missing", f.Name); err != nil {
			return err
		}
	}
	return nil
}

// hasOwnAttrs reports whether the start tag has an attribute other than those of xsi.
func (d *Decoder) hasOwnAttrs() bool {
	return slices.ContainsFunc(d.reader.Attrs(), func(a xmlio.Attr) bool { return !isInstanceMark(&a) })
}

func attrName(a *xmlio.Attr) QName { return QName{Space: a.Space, Local: string(a.Local)} }

func isInstanceMark(a *xmlio.Attr) bool {
	if a.Space != ns.Instance {
		return false
	}
	switch string(a.Local) {
	case "type", "nil", "schemaLocation", "noNamespaceSchemaLocation":
		return true
	}
	return false
}

func isEnvelopeMark(a *xmlio.Attr) bool { return a.Space == ns.Envelope11 || a.Space == ns.Envelope12 }

func (d *Decoder) isEncodingMark(a *xmlio.Attr) bool {
	return a.Space == ns.Encoding11 || a.Space == ns.Encoding12 || (d.Encoding != "" && a.Space == "" && string(a.Local) == "id")
}
