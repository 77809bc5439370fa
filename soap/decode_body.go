package soap

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (d *envelopeDecoder) body(layout *Layout) (err error) {
	r, m := d.Reader(), d.message
	if err := d.keepFrame(); err != nil {
		return err
	}
	if layout.Children != nil && !d.holdsFault() {
		return d.bodyElement(layout)
	}
	err = d.each("body", func() error {
		switch first := m.Body == nil && m.Fault == nil; {
		case first && d.response && r.Is(d.space, "Fault"):
			return d.fault()
		case d.response && d.Mode == xsd.Lenient && m.Fault == nil && d.atStrayFault(layout):
			return d.strayFault()
		case layout.Encoded && d.isIndependent(first):
			return r.Skip()
		case first && layout.hasBody():
			return d.bodyElement(layout)
		}
		return d.passOver("body")
	})
	if err == nil && m.Body == nil && m.Fault == nil && layout.hasBody() {
		return d.Errorf("the body is empty, want the element %s", layout.Body.Name)
	}
	return err
}

// atStrayFault reports whether the element at hand is a fault that follows a result, as when a
// server fails half way, or one that lacks the envelope's namespace.
func (d *envelopeDecoder) atStrayFault(layout *Layout) bool {
	r := d.Reader()
	if string(r.Local()) != "Fault" || layout.Body.Name.Local == "Fault" {
		return false
	}
	return r.Space() == d.space || slices.Contains([]string{"faultcode", "faultstring", "Code"}, r.FirstChild().Local)
}

func (d *envelopeDecoder) strayFault() error {
	if err := d.Deviate("the fault %s is out of place, or in the wrong namespace", d.Reader().Name()); err != nil {
		return err
	}
	d.message.Body = nil
	return d.fault()
}

func (d *envelopeDecoder) bodyElement(layout *Layout) (err error) {
	if d.records != nil {
		d.records.divert(&d.Decoder)
	}
	d.message.Body, err = d.Decode(layout.Body)
	return err
}

// isIndependent reports whether the element at hand is there only to be referred to.
func (d *envelopeDecoder) isIndependent(first bool) bool {
	r := d.Reader()
	root, _ := r.Attr(ns.Encoding11, "root")
	_, hasID := r.Attr("", "id")
	return string(root) == "0" || (hasID && !first)
}

// holdsFault looks ahead from the start tag of the body.
func (d *envelopeDecoder) holdsFault() bool {
	first := d.Reader().FirstChild()
	return d.response && first == xsd.QName{Space: d.space, Local: "Fault"}
}
