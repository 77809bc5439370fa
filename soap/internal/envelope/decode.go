package envelope

import (
	"math"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Expected is the message that an envelope should be.
type Expected struct {
	Version Version
	Layout
	// Response allows a fault. Faults are the elements that are declared for its detail.
	Response bool
	Faults   []xsd.Declaration
	// Unfit is the error of an earlier reading. That detail and the later ones are read as raw XML.
	Unfit *UnfitDetail
	// Understood are headers that the program knows, and that are so never taken for a declared namesake.
	Understood []xsd.QName
	// Divert, if set, is called before the element of the body is decoded.
	Divert func(*xsd.Decoder)
}

// What the parts of an envelope cost, in bytes, with room for the growth of their slices.
const (
	blockCost = 288 // a Header or a detail, and its Document
	attrCost  = 192
	textCost  = 96 // a subcode or a reason, less its text
)

// Decoder reads one envelope, once its xsd.Decoder has been set up and opened.
type Decoder struct {
	xsd.Decoder
	// Headers are those that Read has found. They are valid until Release.
	Headers []Header

	share     *quota.Share
	takeShare func(bytes int) error // made once, to save an allocation
	expected  Expected
	content   Content
	space     string // of the envelope, as written
	// place and element say where decoding is, while it is outside the body.
	place, element string
}

var decoders = sync.Pool{New: func() any {
	d := new(Decoder)
	d.takeShare = func(bytes int) error { return d.share.Take(bytes) }
	return d
}}

// Borrow returns a decoder that charges its memory to share, which can be nil.
func Borrow(share *quota.Share) *Decoder {
	d := decoders.Get().(*Decoder)
	d.share, d.Reserve = share, d.takeShare
	return d
}

// Release gives back a decoder that [Borrow] returned.
func (d *Decoder) Release() {
	const usualHeaders = 16
	d.Reset()
	d.share, d.expected, d.content = nil, Expected{}, Content{}
	clear(d.Headers)
	if d.Headers = d.Headers[:0]; cap(d.Headers) > usualHeaders {
		d.Headers = nil
	}
	decoders.Put(d)
}

// NewChecker returns a decoder that stores nothing, and reports every problem.
func NewChecker(report func(xsd.Problem)) *Decoder {
	d := new(Decoder)
	d.Limits.Memory = math.MaxInt
	d.Report = func(problem xsd.Problem) {
		if d.place != "" {
			problem.Path = Within(d.place, d.element, problem.Path)
		}
		report(problem)
	}
	return d
}

// Read reads on from the root to the end of the document. With an error it returns as much as it
// had read, or nil if the document is no envelope. The Content is valid until Release.
func (d *Decoder) Read(expected Expected) (*Content, error) {
	if r := d.Reader(); string(r.Local()) != "Envelope" {
		return nil, d.Errorf("found the element %s, want a SOAP envelope", r.Name())
	}
	d.expected = expected
	return &d.content, d.Locate(d.envelope())
}

func (d *Decoder) envelope() error {
	r, wanted := d.Reader(), d.expected.Version
	version, known := VersionOf(r.Space())
	if !known {
		version = wanted
	}
	d.space, d.content.Version, d.Encoding = r.Space(), version, version.encoding(d.expected.Encoded)
	if d.space != wanted.Space() {
		if err := d.Deviate("the envelope is in the namespace %q, want %q", d.space, wanted.Space()); err != nil {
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
			return d.body()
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

// each calls read at every child of the current element.
func (d *Decoder) each(parent string, read func() error) error {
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

func (d *Decoder) passOver(parent string) error {
	if err := d.Deviate("the element %s is not allowed here in the %s", d.Reader().Name(), parent); err != nil {
		return err
	}
	return d.Reader().Skip()
}
