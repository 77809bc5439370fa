package soap

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// Attachment is a MIME part that is sent beside the envelope.
type Attachment struct {
	// Part names the WSDL part that the attachment carries, if the binding is mime:multipartRelated.
	// Its Content-ID is then made from that name.
	Part string
	// ID is the Content-ID, without angle brackets. If it is empty, one is made when it is sent.
	ID string
	// ContentType is sent as application/octet-stream if it is empty.
	ContentType string
	// Header has any other MIME fields, such as Content-Disposition.
	Header http.Header
	// Data is the content, unless Stream is set.
	Data []byte
	// Stream is content that is not held in memory: see [NewStream] and [Streams].
	// To read an attachment of either kind, use [Attachment.Reader].
	Stream io.Reader
}

// NewAttachment returns an attachment with a new ID, so that a field can refer to it by its
// [Attachment.URI].
func NewAttachment(contentType string, data []byte) Attachment {
	return Attachment{ID: cid.New(), ContentType: contentType, Data: data}
}

// URI returns the cid: URI of the attachment, which is the value for a field of type swaRef.
func (a Attachment) URI() string { return cid.URI(a.ID) }

// Attachments are the attachments of one message, in order.
type Attachments []Attachment

// Find returns the attachment that a reference names, or nil. The reference is the name of a part,
// a cid: URI, a Content-ID or a Content-Location.
func (list Attachments) Find(reference string) *Attachment {
	if i := list.index(reference); i >= 0 {
		return &list[i]
	}
	return nil
}

func (list Attachments) index(reference string) int {
	if reference = strings.TrimSpace(reference); reference == "" {
		return -1
	}
	written := cid.FromURI(reference)
	id := cid.Unescape(written)
	for _, matches := range []func(Attachment) bool{
		func(a Attachment) bool { return a.Part == reference },
		func(a Attachment) bool { return a.ID != "" && a.ID == id },
		func(a Attachment) bool { return a.ID != "" && (a.ID == written || cid.Unescape(a.ID) == id) }, // some toolkits do not escape it
		func(a Attachment) bool {
			return cid.Part(a.ID) == reference || a.Header.Get("Content-Location") == reference
		},
	} {
		if i := slices.IndexFunc(list, matches); i >= 0 {
			return i
		}
	}
	return -1
}

// contentByID returns what the decoder puts in the fields that refer to the attachments.
func (list Attachments) contentByID() map[string][]byte {
	content := make(map[string][]byte, len(list))
	for _, a := range list {
		if a.ID != "" {
			content[a.ID] = a.Data
		}
	}
	for _, a := range list {
		location := a.Header.Get("Content-Location")
		if _, taken := content[location]; location != "" && !taken {
			content[location] = a.Data
		}
	}
	return content
}

func attachmentOf(part related.Part) Attachment {
	return Attachment{ID: part.ID, ContentType: part.ContentType, Header: part.Header, Data: part.Data}
}

// withPartAmong returns the attachment with Part set, if its ID names one of the parts of a binding.
func (a Attachment) withPartAmong(parts []string) Attachment {
	if name := cmp.Or(cid.Part(a.ID), a.ID); a.Part == "" && slices.Contains(parts, name) {
		a.Part = name
	}
	return a
}

// withID returns the attachment with the ID that it is sent under.
func (a Attachment) withID() Attachment {
	switch {
	case a.Part != "" && cid.Part(a.ID) != a.Part:
		a.ID = cid.NewForPart(a.Part)
	case a.ID == "":
		a.ID = cid.New()
	}
	return a
}

// WithAttachments sends attachments with a request. Their data must not change while a call is under way.
func WithAttachments(attachments ...Attachment) CallOption {
	attachments = slices.Clone(attachments)
	for i, a := range attachments {
		attachments[i] = a.tracked()
	}
	return callOption(func(s *clientSettings) { s.attachments = slices.Concat(s.attachments, attachments) })
}

// ReadAttachments stores in *into the attachments of the response, or of a fault, other than those that went
// into binary fields. For attachments that are too large for memory, use [ReadStreams].
func ReadAttachments(into *Attachments) CallOption {
	return callOption(func(s *clientSettings) {
		s.takesAttachments = true
		s.addReader(func(response *Response) error {
			if into != nil {
				*into = response.Attachments
			}
			return nil
		})
	})
}

// RequestAttachments returns the attachments of the request that a method is serving, other than those that
// went into binary fields. Outside a handler it returns nil. A method that [WithStreams] names must use
// [RequestStreams] instead.
func RequestAttachments(ctx context.Context) Attachments {
	if call := serverCallOf(ctx); call != nil {
		return call.request.Attachments
	}
	return nil
}

// AddResponseAttachment adds an attachment to the response, or the fault, that a method is about to return.
// Outside a handler it does nothing.
func AddResponseAttachment(ctx context.Context, attachment Attachment) {
	call := serverCallOf(ctx)
	if call == nil {
		return
	}
	attachment = attachment.tracked()
	call.closeLater(attachment)
	call.mutex.Lock()
	defer call.mutex.Unlock()
	call.attachments = append(call.attachments, attachment)
}
