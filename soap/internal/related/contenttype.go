// Package related reads and writes multipart/related bodies (RFC 2387), in which MTOM and SOAP
// with Attachments travel, and the Content-Type that announces them.
//
// It does not use mime/multipart, which copies each part and cannot tell a body that lacks only
// its closing dashes from one that is cut off.
package related

import (
	"cmp"
	"mime"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// The media types of an envelope: in each version of SOAP, and in an MTOM message.
const (
	SOAP11 = "text/xml"
	SOAP12 = "application/soap+xml"
	XOP    = "application/xop+xml"
)

// ContentType is what a Content-Type says of a message.
type ContentType struct {
	// MediaType, Charset and Action are those of the envelope, also where that is in a part.
	MediaType, Charset, Action string
	Multipart, MTOM            bool
	// Boundary and Start, the Content-ID of the envelope, are those of a multipart message.
	Boundary, Start string
}

// ParseContentType reads what it can of a header.
func ParseContentType(header string) ContentType {
	if mediaType, ok := strings.CutSuffix(header, "; charset=utf-8"); ok && (mediaType == SOAP11 || mediaType == SOAP12) {
		return ContentType{MediaType: mediaType, Charset: "utf-8"}
	}
	mediaType, parameters := parse(header)
	t := ContentType{MediaType: mediaType, Charset: parameters["charset"], Action: parameters["action"]}
	switch mediaType {
	case "multipart/related", "multipart/mixed":
		t.Multipart, t.MTOM = true, strings.EqualFold(parameters["type"], XOP)
		t.Boundary, t.Start = parameters["boundary"], bareID(parameters["start"])
		t.describeEnvelope(cmp.Or(parameters["start-info"], parameters["startinfo"], parameters["type"]))
	case XOP:
		t.MTOM = true
		t.describeEnvelope(parameters["type"])
	}
	return t
}

func (t *ContentType) describeEnvelope(inner string) {
	mediaType, parameters := parse(inner)
	t.MediaType = mediaType
	if mediaType == XOP {
		t.MediaType = ""
	}
	t.Action = cmp.Or(t.Action, parameters["action"])
}

// Complete adds what the Content-Type of the root part says.
func (t *ContentType) Complete(root ContentType) {
	t.MediaType, t.Action = cmp.Or(t.MediaType, root.MediaType), cmp.Or(t.Action, root.Action)
	t.Charset, t.MTOM = cmp.Or(root.Charset, t.Charset), t.MTOM || root.MTOM
}

func parse(text string) (mediaType string, parameters map[string]string) {
	const longest = 8 << 10
	text = text[:min(len(text), longest)]
	mediaType, parameters, err := mime.ParseMediaType(text)
	if err != nil {
		return parseLoosely(text)
	}
	return mediaType, parameters
}

// parseLoosely allows for servers that leave the quotes off a URL or a media type.
func parseLoosely(text string) (mediaType string, parameters map[string]string) {
	mediaType, rest, _ := strings.Cut(text, ";")
	parameters = map[string]string{}
	for parameter := range strings.SplitSeq(rest, ";") {
		key, value, _ := strings.Cut(parameter, "=")
		parameters[strings.ToLower(strings.TrimSpace(key))] = strings.Trim(value, " \t\"")
	}
	return strings.ToLower(strings.TrimSpace(mediaType)), parameters
}

// bareID takes the angle brackets off a Content-ID.
func bareID(header string) string { return strings.Trim(header, "<> \t") }

// AsContentType returns text as it can stand in the header of a part, or nothing if it is not a media type.
func AsContentType(contentType string) string {
	contentType = xmlchar.Trim(contentType)
	mediaType, _, err := mime.ParseMediaType(contentType)
	if err != nil || !strings.Contains(mediaType, "/") || strings.ContainsFunc(contentType, func(c rune) bool { return c < ' ' || c > '~' }) {
		return ""
	}
	return contentType
}
