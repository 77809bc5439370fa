package soap

import (
	"errors"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// envelopeDecoder reads one envelope.
type envelopeDecoder struct {
	xsd.Decoder
	operation   *Operation
	response    bool
	message     *Message
	firstHeader []Header // room for one
	space       string   // of the envelope, as written
	understood  []xsd.QName
	share       *quota.Share
	records     *records
	// rawDetailsFrom is the first detail of a fault that is not decoded by its type.
	rawDetailsFrom int
	// place and element say where decoding is, while it is outside the body.
	place, element string
}

// messageWithHeader saves an allocation, since most messages have one header at most.
type messageWithHeader struct {
	Message
	header [1]Header
}

var decoders = sync.Pool{New: func() any {
	d := &envelopeDecoder{rawDetailsFrom: noUnfitDetail}
	// A handler validates what it has decoded, which can take half as much again.
	d.Reserve = func(bytes int) error { return d.share.Take(bytes + bytes/2) }
	return d
}}

func borrowDecoder() *envelopeDecoder { return decoders.Get().(*envelopeDecoder) }

func (d *envelopeDecoder) release() {
	d.Close()
	d.Encoding, d.Mend, d.Exact, d.Disposable = "", nil, false, false
	d.message, d.share, d.records, d.understood, d.rawDetailsFrom = nil, nil, nil, nil, noUnfitDetail
	d.firstHeader = nil
	decoders.Put(d)
}

// envelope reads on from the root, to the end of the document.
func (d *envelopeDecoder) envelope(layout *Layout) error {
	r, wanted := d.Reader(), d.operation.Version
	if string(r.Local()) != "Envelope" {
		return d.Errorf("found the element %s, want a SOAP envelope", r.Name())
	}
	version, known := versionOf(r.Space())
	if !known {
		version = wanted
	}
	together := new(messageWithHeader)
	together.Version, together.layout = version, layout
	d.space, d.message, d.firstHeader, d.Encoding = r.Space(), &together.Message, together.header[:0], layout.encoding(version)
	if d.space != wanted.space() {
		if err := d.Deviate("the envelope is in the namespace %q, want %q", d.space, wanted.space()); err != nil {
			return err
		}
	}
	if err := d.keepFrame(); err != nil {
		return err
	}
	var hasHeader, hasBody bool
	err := d.each("envelope", func() error {
		switch {
		case r.Is(d.space, "Header") && !hasHeader && (!hasBody || d.Mode == xsd.Lenient):
			hasHeader = true
			return d.headers()
		case r.Is(d.space, "Body") && !hasBody:
			hasBody = true
			return d.body(layout)
		}
		return d.passOver("envelope")
	})
	if err == nil && !hasBody {
		err = d.Errorf("the envelope has no Body")
	}
	if err != nil {
		return err
	}
	d.Attachments = nil // those that no field holds go to the message
	return d.Finish()
}

// each calls read at every child of the element at hand.
func (d *envelopeDecoder) each(parent string, read func() error) error {
	for {
		token, err := d.Reader().NextTag()
		switch {
		case err != nil || token == xmlio.End:
			return err
		case token == xmlio.Text:
			err = d.Deviate("the text %.80q is not allowed in the %s", xmlchar.Trim(d.Reader().Text()), parent)
		default:
			err = read()
		}
		if err != nil {
			return err
		}
	}
}

func (d *envelopeDecoder) passOver(parent string) error {
	if err := d.Deviate("the element %s is not allowed here in the %s", d.Reader().Name(), parent); err != nil {
		return err
	}
	return d.Reader().Skip()
}

func (d *envelopeDecoder) headers() error {
	if err := d.keepFrame(); err != nil {
		return err
	}
	return d.each("header", d.header)
}

func (d *envelopeDecoder) header() (err error) {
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
	if h.Element, err = d.decodeIn("Header", d.declared(d.message.layout.Headers)); err == nil {
		if d.message.Headers == nil {
			d.message.Headers = d.firstHeader
		}
		d.message.Headers = append(d.message.Headers, h)
	}
	return err
}

// declared finds the declaration of the element at hand. Lenient decoding overlooks the
// namespace if the local name leaves no doubt, and the element is not known as something else.
func (d *envelopeDecoder) declared(declarations []xsd.Declaration) xsd.Declaration {
	r := d.Reader()
	for i := range declarations {
		if name := &declarations[i].Name; r.Is(name.Space, name.Local) {
			return declarations[i]
		}
	}
	if d.Mode != xsd.Lenient || ns.IsAddressing(r.Space()) || slices.Contains(d.understood, r.Name()) {
		return xsd.Declaration{}
	}
	isNamesake := func(h xsd.Declaration) bool { return h.Name.Local == string(r.Local()) }
	if i := slices.IndexFunc(declarations, isNamesake); i >= 0 && !slices.ContainsFunc(declarations[i+1:], isNamesake) {
		return declarations[i]
	}
	return xsd.Declaration{}
}

// decodeIn decodes an element outside the body, and says so in the paths of its problems.
func (d *envelopeDecoder) decodeIn(place string, declaration xsd.Declaration) (*xsd.Document, error) {
	if err := d.Spend(blockCost); err != nil {
		return nil, err
	}
	local, before := d.Reader().Name().Local, len(d.Deviations)
	d.place, d.element = place, local
	document, err := d.Decode(declaration)
	d.place, d.element = "", ""
	for i := before; i < len(d.Deviations); i++ {
		d.Deviations[i].Path = within(place, local, d.Deviations[i].Path)
	}
	if err != nil {
		if failure, ok := errors.AsType[*xsd.DecodeError](err); ok {
			failure.Path = within(place, local, failure.Path)
		}
	}
	return document, err
}
