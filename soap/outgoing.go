package soap

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/outbound"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// binaryForm is where a message puts its xs:base64Binary values.
type binaryForm uint8

const (
	inline binaryForm = iota
	byInclude
	byHref
)

// packaging is the form in which a message is sent.
type packaging struct {
	form    binaryForm
	minSize int
	// accessors has the body point at its MIME parts even if it is literal.
	accessors bool
}

// outgoing is a message that is to be sent.
type outgoing struct {
	*Message
	packaging
	isRequest bool
	action    string // for the Content-Type of SOAP 1.2
	seal      func(context.Context, *Envelope, *Layout) error
}

// pack takes the message from values to the bytes that are sent. It uses buffer if the envelope fits.
func (o outgoing) pack(ctx context.Context, s *settings, buffer []byte) (*outbound.Body, error) {
	parts := partLists.Get().(*partList)
	defer parts.release()
	parts.packaging, parts.given = o.packaging, o.Attachments
	xml, err := o.encodeParts(s, parts, buffer)
	if err != nil {
		return nil, err
	}
	attachments := parts.all
	if len(s.sendHooks) > 0 || o.seal != nil {
		e := &Envelope{XML: xml, Attachments: attachments, Version: o.Version, IsRequest: o.isRequest}
		if err := o.runHooksAndSeal(ctx, s.sendHooks, e); err != nil {
			return nil, err
		}
		xml, attachments = e.XML, e.Attachments
	}
	var others []related.Part
	for _, a := range attachments {
		a = a.withID() // a hook may have added it
		others = append(others, related.Part{ID: a.ID, ContentType: a.ContentType, Header: a.Header, Data: a.Data, Source: a.source()})
	}
	mtom := o.form == byInclude || (o.form == inline && parts.hasPlaceholders)
	return outbound.Pack(xml, others, outbound.Options{MediaType: o.Version.mediaType(), Charset: s.format.Charset, Action: o.action, MTOM: mtom})
}

// encodeParts returns the envelope in UTF-8, and fills parts.
func (o outgoing) encodeParts(s *settings, parts *partList, buffer []byte) ([]byte, error) {
	var accessors []accessor.Accessor
	for _, a := range o.Attachments {
		a = a.withID()
		parts.all = append(parts.all, a)
		if a.Part != "" && o.Fault == nil && (o.accessors || o.layout.Encoded) {
			accessors = append(accessors, accessor.Accessor{Part: a.Part, Href: a.URI()})
		}
	}
	style := envelope.Style{Format: s.format, EmptyHeader: s.emptyHeader, Attach: parts.offer, ByHref: o.form == byHref}
	style.Format.Charset = "" // hooks and signatures work on UTF-8
	xml, err := o.encode(buffer, style)
	if err = cmp.Or(err, parts.err); err != nil || len(accessors) == 0 {
		return xml, err
	}
	return accessor.Add(xml, o.layout.hasWrapper(), accessors)
}

func (o outgoing) runHooksAndSeal(ctx context.Context, hooks []Hook, e *Envelope) error {
	if err := runHooks(ctx, hooks, e); err != nil || o.seal == nil {
		return err
	}
	if i := slices.IndexFunc(e.Attachments, Attachment.isStream); i >= 0 {
		return remedy.SendFromMemory.For(fmt.Errorf("the attachment %.200q is a stream, which cannot be signed or encrypted", e.Attachments[i].ID))
	}
	return o.seal(ctx, e, o.layout)
}

// partList gathers the MIME parts of a message while its envelope is encoded.
type partList struct {
	packaging
	given Attachments // as the user gave them
	all   Attachments // the same with their final IDs, and then those of binary fields
	// hasPlaceholders is set once a field has stood for one of the given attachments.
	hasPlaceholders bool
	err             error
	// offer is the method attach. It is pooled with the list, so that a message allocates neither.
	offer func(data []byte, contentType string) (href string)
}

var partLists = sync.Pool{New: func() any {
	l := new(partList)
	l.offer = l.attach
	return l
}}

func (l *partList) release() {
	*l = partList{offer: l.offer}
	partLists.Put(l)
}

// attach is offered the value of each binary field, with its xmime:contentType. It returns the URI of
// the value's part, or nothing to have it written as base64.
func (l *partList) attach(data []byte, contentType string) (href string) {
	reference, isPlaceholder := cid.CutPlaceholder(data)
	if !isPlaceholder {
		if l.form == inline || len(data) < max(l.minSize, 1) || len(l.all)+1 >= defaultParts {
			return ""
		}
		l.all = append(l.all, NewAttachment(related.AsContentType(contentType), data))
		return l.all[len(l.all)-1].URI()
	}
	i := l.given.index(reference)
	if i < 0 {
		l.err = fmt.Errorf("a field holds the placeholder of the attachment %.200q, which is not sent with the message", reference)
		return ""
	}
	l.hasPlaceholders, l.all[i].ContentType = true, cmp.Or(l.all[i].ContentType, related.AsContentType(contentType))
	return l.all[i].URI()
}
