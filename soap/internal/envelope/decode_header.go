package envelope

import (
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (d *Decoder) headers() error {
	if err := d.keepFrame(); err != nil {
		return err
	}
	return d.each("header", d.header)
}

func (d *Decoder) header() (err error) {
	r := d.Reader()
	var h Header
	for _, a := range r.Attrs() {
		if a.Space != d.space {
			continue
		}
		switch value, valid := datatype.ParseBool(xmlchar.Trim(a.Value)); string(a.Local) {
		case "actor", "role":
			h.Role = string(xmlchar.Trim(a.Value))
		case "relay":
			h.Relay = value
		case "mustUnderstand":
			if h.MustUnderstand = value; !valid {
				return d.Errorf("mustUnderstand is %.40q, which is not a boolean", a.Value)
			}
		}
	}
	if err := d.Spend(len(h.Role)); err != nil {
		return err
	}
	if h.Element, err = d.decodeIn("Header", d.declared(d.expected.Headers)); err == nil {
		d.Headers = append(d.Headers, h)
	}
	return err
}

// declared finds the declaration of the current element. Lenient decoding overlooks the
// namespace if the local name leaves no doubt, and the element is not known as something else.
func (d *Decoder) declared(declarations []xsd.Declaration) xsd.Declaration {
	r := d.Reader()
	for i := range declarations {
		if name := &declarations[i].Name; r.Is(name.Space, name.Local) {
			return declarations[i]
		}
	}
	if d.Mode != xsd.Lenient || ns.IsAddressing(r.Space()) || slices.Contains(d.expected.Understood, r.Name()) {
		return xsd.Declaration{}
	}
	isNamesake := func(h xsd.Declaration) bool { return h.Name.Local == string(r.Local()) }
	if i := slices.IndexFunc(declarations, isNamesake); i >= 0 && !slices.ContainsFunc(declarations[i+1:], isNamesake) {
		return declarations[i]
	}
	return xsd.Declaration{}
}

// decodeIn decodes an element outside the body, and says so in the paths of its problems.
func (d *Decoder) decodeIn(place string, declaration xsd.Declaration) (*xsd.Document, error) {
	if err := d.Spend(blockCost); err != nil {
		return nil, err
	}
	local, before := d.Reader().Name().Local, len(d.Deviations)
	d.place, d.element = place, local
	document, err := d.Decode(declaration)
	d.place, d.element = "", ""
	for i := before; i < len(d.Deviations); i++ {
		d.Deviations[i].Path = Within(place, local, d.Deviations[i].Path)
	}
	if err != nil {
		if failure, ok := errors.AsType[*xsd.DecodeError](err); ok {
			failure.Path = Within(place, local, failure.Path)
		}
	}
	return document, err
}
