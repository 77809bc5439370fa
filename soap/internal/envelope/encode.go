package envelope

import (
	"cmp"
	"errors"
	"sync"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Style is how an envelope is written.
type Style struct {
	Format xsd.Format
	// EmptyHeader writes the Header even if it holds nothing.
	EmptyHeader bool
	// Attach and ByHref are AttachTyped and AttachByHref of [xsd.Encoder].
	Attach func(data []byte, contentType string) (href string)
	ByHref bool
}

var encoders = sync.Pool{New: func() any { return new(xsd.Encoder) }}

// Encode returns the envelope, in buffer if it fits there.
func (c *Content) Encode(buffer []byte, headers []Header, layout Layout, style Style) ([]byte, error) {
	e := encoders.Get().(*xsd.Encoder)
	defer encoders.Put(e)
	e.Format, e.AttachTyped, e.AttachByHref, e.Encoding = style.Format, style.Attach, style.ByHref, ""
	defer func() { e.AttachTyped = nil }()
	e.Open(layout.Body.Schema)

	w, frame := e.Writer(), cmp.Or(c.Frame, &emptyFrame)
	startWith(w, c.Version.Name("Envelope"), frame.Envelope)
	for _, n := range namespacesOf(frame.Body) {
		w.Bind(n) // a Body of several parts is written as a typed element, which declares none
	}
	if len(headers) > 0 || len(frame.Header) > 0 || style.EmptyHeader {
		if err := c.encodeHeader(e, headers, frame.Header); err != nil {
			return nil, err
		}
	}
	e.Encoding = c.Version.encoding(layout.Encoded)
	if err := c.encodeBody(e, layout.Whole, frame.Body); err != nil {
		return nil, err
	}
	w.End()
	return w.Finish(buffer)
}

func (c *Content) encodeHeader(e *xsd.Encoder, headers []Header, attrs []xsd.Attr) error {
	startWith(e.Writer(), c.Version.Name("Header"), attrs)
	for _, h := range headers {
		if h.Element == nil {
			return errors.New("a header has no element")
		}
		if err := e.Encode(h.Element, h.attrs(c.Version)...); err != nil {
			return err
		}
	}
	e.Writer().End()
	return nil
}

func (h Header) attrs(v Version) (attrs []xsd.Attr) {
	if h.MustUnderstand {
		attrs = append(attrs, xsd.Attr{Name: v.Name("mustUnderstand"), Value: v.pick("1", "true")})
	}
	if h.Role != "" {
		attrs = append(attrs, xsd.Attr{Name: v.Name(v.pick("actor", "role")), Value: h.Role})
	}
	if h.Relay && v == V12 {
		attrs = append(attrs, xsd.Attr{Name: v.Name("relay"), Value: "true"})
	}
	return attrs
}

func (c *Content) encodeBody(e *xsd.Encoder, whole bool, attrs []xsd.Attr) (err error) {
	if c.Fault == nil && c.Body != nil && whole {
		return e.Encode(c.Body, attrs...)
	}
	startWith(e.Writer(), c.Version.Name("Body"), attrs)
	switch {
	case c.Fault != nil:
		err = c.Fault.encode(e, c.Version)
	case c.Body != nil:
		err = e.Encode(c.Body, encodingStyle(e, c.Version)...)
	}
	if err == nil {
		e.Writer().End()
	}
	return err
}

func encodingStyle(e *xsd.Encoder, v Version) []xsd.Attr {
	if e.Encoding == "" {
		return nil
	}
	return []xsd.Attr{{Name: v.Name("encodingStyle"), Value: e.Encoding}}
}
