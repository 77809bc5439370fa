// Package outbound takes an encoded envelope to the body of an HTTP message: it converts the
// character set, joins MIME parts, and makes the Content-Type. It knows nothing of operations.
package outbound

import (
	"fmt"
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
)

// Options say how an envelope is sent.
type Options struct {
	MediaType string
	// Charset is empty for UTF-8.
	Charset string
	// Action goes into the Content-Type of SOAP 1.2.
	Action string
	MTOM   bool
}

// Pack returns the body that carries an envelope, which is in UTF-8, and its attachments.
func Pack(envelope []byte, attachments []related.Part, o Options) (*Body, error) {
	b, label, action := &Body{Envelope: envelope, plain: envelope}, "utf-8", ""
	encoder, err := charset.NewEncoder(o.Charset)
	if encoder != nil {
		label = encoder.Name
		b.plain, err = encoder.Convert(envelope, true)
	}
	if err != nil {
		return nil, err
	}
	if o.MediaType == related.SOAP12 && o.Action != "" {
		action = "; action=" + transport.QuoteAction(o.Action)
	}
	if o.MediaType == related.SOAP11 && encoder == nil {
		b.ContentType = related.SOAP11 + "; charset=utf-8" // a constant, so the usual message allocates nothing
	} else {
		b.ContentType = o.MediaType + "; charset=" + label + action
	}
	if !o.MTOM && len(attachments) == 0 {
		return b, nil
	}

	root := related.Part{ID: cid.New(), ContentType: b.ContentType, Data: b.plain}
	rootType, startInfo := o.MediaType, ""
	if o.MTOM {
		inner := strconv.Quote(o.MediaType + action)
		rootType, startInfo = related.XOP, "; start-info="+inner
		root.ContentType = related.XOP + "; charset=" + label + "; type=" + inner
	}
	boundary, pieces, err := related.Join(append([]related.Part{root}, attachments...))
	if err != nil {
		return nil, err
	}
	b.ContentType = fmt.Sprintf(`multipart/related; type="%s"; boundary="%s"; start="<%s>"%s%s`, rootType, boundary, root.ID, startInfo, action)
	b.plain, b.pieces = nil, pieces
	return b, nil
}
