package xsd

import (
	"bytes"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var noAttributes = &typeDef{layout: &layout{}}

func (d *Decoder) attributes(t *typeDef, owner bind.Ref) error {
	attrs, required := d.reader.Attrs(), 0
	var strays []*field // those that an attribute in the wrong namespace could be meant for
	for i := range attrs {
		a := &attrs[i]
		f := t.attribute(a)
		if f == nil {
			var err error
			if f, err = d.undeclaredAttribute(t, owner, a, &strays); err != nil {
				return err
			}
		}
		if f == nil {
			continue
		}
		if !f.is(bind.Optional) {
			required++
		}
		if err := d.value(simpleValue{declared: f, field: f, typ: f.typ.ready(), owner: owner, offset: a.Offset}, a.Value, &d.reader); err != nil {
			return err
		}
	}
	if d.check != nil {
		if d.checkAbsentAttributes(t); t.anyAttr != nil {
			d.checkOneID(t)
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

// undeclaredAttribute deals with an attribute, or gives the field that it was meant for.
func (d *Decoder) undeclaredAttribute(t *typeDef, owner bind.Ref, a *xmlio.Attr, strays *[]*field) (*field, error) {
	switch {
	case isInstanceMark(a):
		return nil, nil
	case d.isEncodingMark(a):
		return nil, d.checkNotSparse(a)
	case t.anyAttr != nil && t.anyAttr.admits(a.Space):
		return nil, d.wildcardAttribute(t.anyAttr, owner, a)
	case isEnvelopeMark(a):
		return nil, nil // SOAP has a receiver ignore these anywhere but on a header
	case t.is(bind.Parts) && (a.Space != "" || bytes.EqualFold(a.Local, []byte("id"))):
		return nil, nil // no schema describes the element around the parts
	case len(d.path) == 0 && !d.standalone && a.Space == ns.SecurityUtility && string(a.Local) == "Id":
		return nil, nil // a signature needs it on a header, whatever the header's schema says
	case (t == noAttributes || t.value != nil) && d.namesAttachment(a):
		d.byHref = true
		return nil, nil
	}
	if f := t.namesake(a.Local); f != nil && !slices.Contains(*strays, f) {
		if *strays = append(*strays, f); d.countAttrs(f.Name) == 1 {
			return f, d.wrongNamespace("@"+f.Name, "attribute", f, a.Space)
		}
	}
	if d.Report == nil && len(d.Deviations) > maxProblems {
		return nil, nil
	}
	return nil, d.lose(a.Offset, "@"+string(a.Local), a.Value, "the attribute %s is not in the schema", attrName(a))
}

// namesake gives the attribute that has a local name, if just one has.
func (l *layout) namesake(local []byte) (found *field) {
	for _, f := range l.attrs {
		if f.Name == string(local) {
			if found != nil {
				return nil
			}
			found = f
		}
	}
	return found
}

func (d *Decoder) wildcardAttribute(wildcard *field, owner bind.Ref, a *xmlio.Attr) error {
	if d.check != nil {
		d.checkOpenAttribute(wildcard, a)
	}
	if owner == nil {
		return nil
	}
	var used usedNamespaces
	used.scan(a.Value, &d.reader)
	attr := wildcard.slot(owner, wildcard.number, bind.Add).(*Attr)
	*attr = Attr{Name: attrName(a), Value: string(a.Value), Namespaces: used.list}
	return d.Spend(attr.cost())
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

// isEncodingMark is false for a reference in a literal message, which must not pass unnoticed.
func (d *Decoder) isEncodingMark(a *xmlio.Attr) bool {
	if ns.IsEncoding(a.Space) {
		return d.Encoding != "" || string(a.Local) != "ref"
	}
	return d.Encoding != "" && a.Space == "" && string(a.Local) == "id"
}
