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
)

// XOP is the media type of the envelope in an MTOM message.
const XOP = "application/xop+xml"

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
	if mediaType, ok := strings.CutSuffix(header, "; charset=utf-8"); ok && (mediaType == "text/xml" || mediaType == "application/soap+xml") {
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
