package envelope

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (d *Decoder) body() (err error) {
	r, m, layout := d.Reader(), &d.content, &d.expected.Layout
	if err := d.keepFrame(); err != nil {
		return err
	}
	if layout.Whole && !d.holdsFault() {
		return d.bodyElement()
	}
	err = d.each("body", func() error {
		switch first := m.Body == nil && m.Fault == nil; {
		case first && d.expected.Response && r.Is(d.space, "Fault"):
			return d.fault()
		case d.expected.Response && d.Mode == xsd.Lenient && m.Fault == nil && d.atStrayFault():
			return d.strayFault()
		case layout.Encoded && d.isIndependent(first):
			return r.Skip()
		case first && layout.Body.Schema != nil:
			return d.bodyElement()
		}
		return d.passOver("body")
	})
	if err == nil && m.Body == nil && m.Fault == nil && layout.Body.Schema != nil {
		return d.Errorf("the body is empty, want the element %s", layout.Body.Name)
	}
	return err
}

// atStrayFault reports whether the current element is a fault that follows a result, as when a
// server fails half way, or one that lacks the envelope's namespace.
func (d *Decoder) atStrayFault() bool {
	r := d.Reader()
	if string(r.Local()) != "Fault" || d.expected.Body.Name.Local == "Fault" {
		return false
	}
	return r.Space() == d.space || slices.Contains([]string{"faultcode", "faultstring", "Code"}, r.FirstChild().Local)
}

func (d *Decoder) strayFault() error {
	if err := d.Deviate("the fault %s is out of place, or in the wrong namespace", d.Reader().Name()); err != nil {
		return err
	}
	d.content.Body = nil
	return d.fault()
}

func (d *Decoder) bodyElement() (err error) {
	if d.expected.Divert != nil {
		d.expected.Divert(&d.Decoder)
	}
	d.content.Body, err = d.Decode(d.expected.Body)
	return err
}

// isIndependent reports whether the current element is there only to be referred to.
func (d *Decoder) isIndependent(first bool) bool {
	r := d.Reader()
	root, _ := r.Attr(ns.Encoding11, "root")
	_, hasID := r.Attr("", "id")
	return string(root) == "0" || (hasID && !first)
}

// holdsFault looks ahead from the start tag of the body.
func (d *Decoder) holdsFault() bool {
	first := d.Reader().FirstChild()
	return d.expected.Response && first == xsd.QName{Space: d.space, Local: "Fault"}
}
