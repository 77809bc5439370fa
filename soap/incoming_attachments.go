package soap

import (
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
)

// contentByID returns what the decoder puts in the fields that refer to attachments.
func (in *incoming) contentByID(xml []byte, s *settings) (map[string][]byte, error) {
	if in.streams != nil {
		return in.placeholders(xml, s)
	}
	if !in.Multipart && len(in.attachments) == 0 {
		return nil, nil
	}
	content := make(map[string][]byte, len(in.attachments))
	for _, a := range in.attachments {
		if a.ID != "" {
			content[a.ID] = a.Data
		}
	}
	for _, a := range in.attachments {
		location := a.Header.Get("Content-Location")
		if _, taken := content[location]; location != "" && !taken {
			content[location] = a.Data
		}
	}
	return content, nil
}

// unclaimedAttachments returns the parts that went into no field.
func (in *incoming) unclaimedAttachments(d *envelope.Decoder, layout *Layout, accessors []accessor.Accessor) (unclaimed Attachments, _ error) {
	all := slices.Clone(in.attachments)
	for _, a := range accessors {
		found := all.Find(a.Href)
		if found == nil {
			return nil, d.Errorf("the message has no attachment %.200q, which is the part %s", a.Href, a.Part)
		}
		if found.Part != "" && found.Part != a.Part {
			all = append(all, *found) // two parts have the same content
			found = &all[len(all)-1]
		}
		found.Part, in.accessors = a.Part, true
	}
	for _, a := range all {
		a = a.namedAsOneOf(layout.Attachments)
		if (d.Included(a.ID) || d.Included(a.Header.Get("Content-Location"))) && a.Part == "" {
			in.includes = true
			continue
		}
		// With no type and no name, it was meant for a field.
		if in.MTOM && a.ContentType == "" && a.Part == "" {
			if err := d.Deviate("no xop:Include refers to the attachment %.200q, and it has no Content-Type", a.ID); err != nil {
				return nil, err
			}
		}
		unclaimed = append(unclaimed, a)
	}
	return unclaimed, nil
}
