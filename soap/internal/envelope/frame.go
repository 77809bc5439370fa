package envelope

import (
	"bytes"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Frame holds the attributes of Envelope, Header and Body, such as wsu:Id, from decoding to encoding.
type Frame struct {
	Envelope, Header, Body []xsd.Attr
}

var emptyFrame Frame

// keepFrame keeps the attributes of the Envelope, Header or Body that has just started.
func (d *Decoder) keepFrame() (err error) {
	r, m := d.Reader(), &d.content
	if len(r.Attrs()) == 0 {
		return nil
	}
	if m.Frame == nil {
		m.Frame = new(Frame)
	}
	switch string(r.Local()) {
	case "Envelope":
		m.Frame.Envelope, err = d.attrs()
	case "Header":
		m.Frame.Header, err = d.attrs()
	default:
		m.Frame.Body, err = d.attrs()
	}
	return err
}

// attrs copies the attributes of the current element, each with the namespace that its value may name.
func (d *Decoder) attrs() (attrs []xsd.Attr, err error) {
	r := d.Reader()
	for _, a := range r.Attrs() {
		if err := d.Spend(attrCost + len(a.Local) + len(a.Value)); err != nil {
			return nil, err
		}
		attr := xsd.Attr{Name: xsd.QName{Space: a.Space, Local: string(a.Local)}, Value: string(a.Value)}
		if prefix, _, found := bytes.Cut(a.Value, []byte(":")); found && len(prefix) > 0 && string(prefix) != "xml" {
			if uri, bound := r.Lookup(prefix); bound {
				attr.Namespaces = []xmlio.Namespace{{Prefix: string(prefix), URI: uri}}
			}
		}
		attrs = append(attrs, attr)
	}
	return attrs, nil
}

func namespacesOf(attrs []xsd.Attr) (namespaces []xmlio.Namespace) {
	for _, a := range attrs {
		namespaces = append(namespaces, a.Namespaces...)
	}
	return namespaces
}

func startWith(w *xmlio.Writer, name xsd.QName, attrs []xsd.Attr) {
	w.StartWith(name, namespacesOf(attrs))
	for _, a := range attrs {
		w.Attr(a.Name, a.Value)
	}
}
