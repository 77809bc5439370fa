package soap

import (
	"cmp"
	"fmt"
	"mime"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// partList gathers the MIME parts of a message while its envelope is encoded.
type partList struct {
	packaging
	given Attachments // as the user gave them
	all   Attachments // the same with their final IDs, and then those of binary fields
	// hasPlaceholders is set once a field has stood for one of the given attachments.
	hasPlaceholders bool
	err             error
	// offer is the method attach. It is kept, with the list, so that a message allocates neither.
	offer func(data []byte, contentType string) (href string)
}

var partLists = sync.Pool{New: func() any {
	l := new(partList)
	l.offer = l.attach
	return l
}}

func borrowPartList(form packaging, given Attachments) *partList {
	l := partLists.Get().(*partList)
	l.packaging, l.given = form, given
	return l
}

func (l *partList) release() {
	*l = partList{offer: l.offer}
	partLists.Put(l)
}

func (l *partList) isMTOM() bool {
	return l.form == byInclude || (l.form == inline && l.hasPlaceholders)
}

// attach is offered the value of each binary field, with its xmime:contentType. It returns the URI of the value's part, or
// nothing to have it written as base64.
func (l *partList) attach(data []byte, contentType string) (href string) {
	if reference, isPlaceholder := cutPlaceholder(data); isPlaceholder {
		return l.resolve(reference, contentType)
	}
	if l.form == inline || len(data) < max(l.minSize, 1) || len(l.all)+1 >= defaultParts {
		return ""
	}
	a := NewAttachment(asHeaderValue(contentType), data)
	l.all = append(l.all, a)
	return a.URI()
}

func (l *partList) resolve(reference, contentType string) (href string) {
	i := l.given.index(reference)
	if i < 0 {
		l.err = fmt.Errorf("a field holds the placeholder of the attachment %.200q, which is not sent with the message", reference)
		return ""
	}
	l.hasPlaceholders, l.all[i].ContentType = true, cmp.Or(l.all[i].ContentType, asHeaderValue(contentType))
	return l.all[i].URI()
}

// asHeaderValue returns nothing for text that is not a media type, which the attribute still carries.
func asHeaderValue(contentType string) string {
	contentType = xmlchar.Trim(contentType)
	mediaType, _, err := mime.ParseMediaType(contentType)
	if err != nil || !strings.Contains(mediaType, "/") || strings.ContainsFunc(contentType, func(c rune) bool { return c < ' ' || c > '~' }) {
		return ""
	}
	return contentType
}
