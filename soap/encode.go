package soap

import (
	"cmp"
	"errors"
	"sync"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

var encoders = sync.Pool{New: func() any { return new(xsd.Encoder) }}

// encodeStyle is how an envelope is written.
type encodeStyle struct {
	format xsd.Format
	attach func(data []byte) (href string) // is offered each binary value, unless it is nil
	byHref bool
}

// encode uses buffer if the envelope fits.
func (m *Message) encode(buffer []byte, style encodeStyle) ([]byte, error) {
	e := encoders.Get().(*xsd.Encoder)
	defer encoders.Put(e)
	layout := cmp.Or(m.layout, &emptyLayout)
	e.Format, e.Attach, e.AttachByHref, e.Encoding = style.format, style.attach, style.byHref, ""
	defer func() { e.Attach = nil }()
	e.Open(layout.Body.Schema)

	w := e.Writer()
	startWith(w, m.Version.name("Envelope"), m.attrs().envelope)
	for _, n := range namespacesOf(m.attrs().body) {
		w.Bind(n) // a Body of several parts is written as a typed element, which declares none
	}
	if err := m.encodeHeaders(e); err != nil {
		return nil, err
	}
	e.Encoding = layout.encoding(m.Version)
	if err := m.encodeBody(e, layout); err != nil {
		return nil, err
	}
	w.End()
	return w.Finish(buffer)
}

func (m *Message) attrs() *frame { return cmp.Or(m.frame, &emptyFrame) }

func (m *Message) encodeHeaders(e *xsd.Encoder) error {
	if len(m.Headers) == 0 && len(m.attrs().header) == 0 {
		return nil
	}
	startWith(e.Writer(), m.Version.name("Header"), m.attrs().header)
	for _, h := range m.Headers {
		if h.Element == nil {
			return errors.New("a header has no element")
		}
		if err := e.Encode(h.Element, h.attrs(m.Version)...); err != nil {
			return err
		}
	}
	e.Writer().End()
	return nil
}

func (m *Message) encodeBody(e *xsd.Encoder, layout *Layout) (err error) {
	if m.Fault == nil && m.Body != nil && layout.Children != nil {
		return e.Encode(m.Body, m.attrs().body...)
	}
	startWith(e.Writer(), m.Version.name("Body"), m.attrs().body)
	switch {
	case m.Fault != nil:
		err = m.Fault.encode(e, m.Version)
	case m.Body != nil:
		err = e.Encode(m.Body, encodingStyle(e, m.Version)...)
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
	return []xsd.Attr{{Name: v.name("encodingStyle"), Value: e.Encoding}}
}
