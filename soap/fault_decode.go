package soap

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// fault takes the children of either version by their local names, since servers qualify them as they please.
func (d *envelopeDecoder) fault() error {
	r, f := d.Reader(), new(Fault)
	d.message.Fault = f
	err := d.each("fault", func() (err error) {
		switch string(r.Local()) {
		case "faultcode":
			f.Code, err = d.code()
		case "Code":
			err = d.codes(f)
		case "faultstring":
			f.Reason, f.Language, err = d.text()
		case "Reason":
			err = d.reasons(f)
		case "faultactor", "Node":
			f.Node, _, err = d.text()
		case "Role":
			f.Role, _, err = d.text()
		case "detail", "Detail":
			err = d.detail(f)
		default:
			err = d.passOver("fault")
		}
		return err
	})
	if err == nil && f.Code.Local == "" {
		return d.Deviate("the fault has no code")
	}
	return err
}

func (d *envelopeDecoder) text() (text, language string, err error) {
	lang, _ := d.Reader().Attr(ns.XML, "lang")
	language = string(lang)
	var gathered strings.Builder
	for {
		piece, token, err := d.Reader().Content()
		if gathered.Write(piece); err == nil && token == xmlio.Start {
			err = d.passOver("fault")
		}
		if err != nil || token == xmlio.End {
			return gathered.String(), language, err
		}
	}
}

// code resolves a name while its element is still open.
func (d *envelopeDecoder) code() (xsd.QName, error) {
	r := d.Reader()
	token, err := r.Next()
	if err != nil || token == xmlio.End {
		return xsd.QName{}, err
	}
	if token == xmlio.Start {
		return xsd.QName{}, d.Errorf("found the element %s, want a fault code", r.Name())
	}
	name, err := r.Resolve(r.Text())
	if err != nil {
		name = xsd.QName{Local: string(xmlchar.Trim(r.Text()))}
		if err := d.Deviate("the fault code is not valid: %v", err); err != nil {
			return name, err
		}
	}
	_, _, err = d.text()
	return name, err
}

func (d *envelopeDecoder) codes(f *Fault) error {
	return d.each("fault code", func() error {
		switch string(d.Reader().Local()) {
		case "Subcode":
			return d.codes(f)
		case "Value":
			name, err := d.code()
			if f.Code.Local == "" {
				f.Code = name
			} else {
				f.Subcodes = append(f.Subcodes, name)
			}
			return err
		}
		return d.passOver("fault code")
	})
}

func (d *envelopeDecoder) reasons(f *Fault) error {
	first := true
	return d.each("fault reason", func() error {
		reason, language, err := d.text()
		if first {
			f.Reason, f.Language, first = reason, language, false
		} else {
			f.Translations = append(f.Translations, Translation{reason, language})
		}
		return err
	})
}

func (d *envelopeDecoder) detail(f *Fault) error {
	r := d.Reader()
	for _, a := range r.Attrs() {
		if a.Space != ns.Instance { // its type would need the namespaces in scope, and tells nothing
			f.detailAttrs = append(f.detailAttrs, xsd.Attr{Name: xsd.QName{Space: a.Space, Local: string(a.Local)}, Value: string(a.Value)})
		}
	}
	var text strings.Builder
	for f.Detail = []*xsd.Document{}; ; {
		token, err := r.NextTag()
		switch {
		case err != nil || token == xmlio.End:
			f.DetailText = text.String()
			return err
		case token == xmlio.Text:
			text.Write(r.Text())
		default:
			entry, err := d.detailEntry()
			if err != nil {
				return err
			}
			f.Detail = append(f.Detail, entry)
		}
	}
}

// detailEntry, when lenient, keeps as raw XML what does not fit its type, so that the fault still arrives.
func (d *envelopeDecoder) detailEntry() (*xsd.Document, error) {
	declaration := d.declared(d.operation.Faults)
	if slices.ContainsFunc(d.operation.Faults, func(other xsd.Declaration) bool { return other.Name == declaration.Name && other != declaration }) {
		declaration = xsd.Declaration{} // FaultDetail tells them apart by type
	}
	if d.Mode == xsd.Strict || declaration.Schema == nil {
		return d.decodeIn("Detail", declaration)
	}
	line, column := d.Reader().Position(d.Reader().Offset())
	raw, err := d.decodeIn("Detail", xsd.Declaration{})
	if err != nil {
		return nil, err
	}
	typed, err := declaration.Convert(raw)
	if err != nil {
		return raw, d.Deviate("the detail %s does not fit its type, and is kept as raw XML: %v", raw.Name().Local, err)
	}
	for _, deviation := range typed.Deviations {
		deviation.Path, deviation.Line, deviation.Column = within("Detail", raw.Name().Local, deviation.Path), line, column
		d.Deviations = append(d.Deviations, deviation)
	}
	typed.Deviations = nil
	return typed, nil
}
