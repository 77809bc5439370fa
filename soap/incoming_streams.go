package soap

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// readEnvelopeOnly reads a multipart message as far as the end of its envelope, and leaves the rest
// to in.streams. If the message does not suit that, or in.mayStream declines, it leaves in as it
// was and returns a reader of the whole body. Reading that reports whatever is wrong.
func (in *incoming) readEnvelopeOnly(r io.Reader, header http.Header, s *settings) (whole io.Reader) {
	budget := body.Budget{Size: s.limits.size(), Share: in.share}
	recorder, trial := body.NewRecorder(r, budget), *in
	if trial.openStreams(recorder, header, s, budget) && in.mayStream(&trial) {
		recorder.Stop()
		*in = trial
		return nil
	}
	return recorder.Replay()
}

// openStreams reports whether the first part is the envelope, and has been read.
func (in *incoming) openStreams(r io.Reader, header http.Header, s *settings, budget body.Budget) bool {
	content, err := body.Decompress(r, body.Encoding(header.Get("Content-Encoding")))
	if err != nil {
		return false
	}
	parts, err := related.Splitter{MaxParts: s.limits.parts(), Share: in.share}.NewStream(content, in.Boundary, s.limits.stream())
	if err != nil {
		return false
	}
	root, content, err := parts.Next()
	if err != nil || (in.Start != "" && root.ID != in.Start) {
		return false
	}
	buffer, err := body.Read(content, -1, budget)
	if root.Data = buffer.Bytes; err != nil || !in.IsRoot(root) {
		return false
	}
	budget.Size -= len(root.Data)
	in.received, in.xml, in.streams = root.Data, root.Data, &Streams{parts: parts, budget: budget}
	in.Complete(related.ParseContentType(root.ContentType))
	if in.convert(s.mode) != nil {
		return false
	}
	for href := range accessor.References(in.xml, s.limits.xml()) {
		if withoutCID(href) == href {
			return false // it names a Content-Location, which has no placeholder
		}
	}
	return true
}

// placeholders returns one for each attachment that the envelope may refer to, by its key in
// [xsd.Decoder.Attachments]. Malformed XML is left to the decoder.
func (in *incoming) placeholders(xml []byte, s *settings) (map[string][]byte, error) {
	found := map[string][]byte{}
	for href := range accessor.References(xml, s.limits.xml()) {
		id := withoutCID(href)
		if found[id] != nil {
			continue
		}
		if len(found) >= s.limits.parts() {
			return nil, remedy.RaiseParts.For(fmt.Errorf("%w: the envelope refers to more than %d attachments", ErrLimit, len(found)))
		}
		if err := in.share.Take(2 * len(href)); err != nil {
			return nil, err
		}
		found[id] = placeholderForID(id)
	}
	return found, nil
}

// expectStreams notes which attachments the decoded envelope needs.
func (in *incoming) expectStreams(d *envelope.Decoder, placeholders map[string][]byte, layout *Layout, accessors []accessor.Accessor) {
	streams := in.streams
	streams.declared, streams.named, streams.expected = layout.Attachments, accessors, nil
	for _, id := range slices.Sorted(maps.Keys(placeholders)) {
		if reference, _ := cutPlaceholder(placeholders[id]); d.Included(id) {
			streams.expected, in.includes = append(streams.expected, reference), true
		}
	}
	for _, a := range accessors {
		streams.expected, in.accessors = append(streams.expected, a.Href), true
	}
}
