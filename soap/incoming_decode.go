package soap

import (
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
)

// decode returns with an error as much as it had read. That is nil if the document is no envelope.
func (in *incoming) decode(o *Operation) (m *Message, err error) {
	err = in.Parse(func() (_ bool, err error) {
		m, err = in.decodeOnce(o, nil)
		if unfit, ok := errors.AsType[*envelope.UnfitDetail](err); ok { // it has to be kept as raw XML
			if m, err = in.decodeOnce(o, unfit); err == nil {
				m.Deviations = append(m.Deviations, unfit.Deviation())
			}
		}
		return m != nil, err
	})
	return m, err
}

func (in *incoming) decodeOnce(o *Operation, unfit *envelope.UnfitDetail) (_ *Message, err error) {
	layout := o.layout(in.isRequest)
	xml, accessors := in.XML, []accessor.Accessor(nil)
	if len(layout.Attachments) > 0 {
		if err := in.Share.Take(len(xml)); err != nil {
			return nil, err
		}
		xml, accessors = accessor.Remove(xml, in.Limits, layout.hasWrapper(), layout.Attachments)
	}
	var byID map[string][]byte
	if in.streams != nil {
		if byID, err = in.Placeholders(xml); err != nil {
			return nil, err
		}
	} else if in.Multipart || len(in.attachments) > 0 {
		byID = in.attachments.contentByID()
	}
	d := in.Decoder()
	defer d.Release()
	d.Attachments, d.Disposable = byID, in.Disposable
	if err := d.Open(xml, in.Charset); err != nil {
		return nil, err
	}
	content, err := d.Read(in.expected(o, unfit))
	if content == nil {
		return nil, err
	}
	var unclaimed Attachments
	if in.hasAccessors = len(accessors) > 0; in.streams != nil {
		in.hasIncludes = in.streams.expect(d, byID, layout, accessors)
	} else if err == nil && len(in.attachments)+len(accessors) > 0 {
		unclaimed, err = in.unclaimedAttachments(d, layout, accessors)
	}
	m := in.message(d, content, layout)
	m.Attachments = unclaimed
	return m, err
}

func (in *incoming) expected(o *Operation, unfit *envelope.UnfitDetail) envelope.Expected {
	expected := o.expected(in.isRequest)
	expected.Understood, expected.Divert, expected.Unfit = in.understood, in.divert, unfit
	return expected
}

// message joins the content with what was learned before it was decoded.
func (in *incoming) message(d *envelope.Decoder, content *envelope.Content, layout *Layout) *Message {
	m := messageFromWire(content, d.Headers, layout)
	m.Deviations, m.Signer, m.Unsigned = d.Deviations, in.arrival.Signer, in.arrival.Unsigned
	if len(in.Deviations) > 0 {
		m.Deviations = slices.Concat(in.Deviations, d.Deviations)
	}
	if in.Exact && m.frame != nil {
		m.frame = &envelope.Frame{Body: m.frame.Body} // no signature covers the others
	}
	return m
}

// unclaimedAttachments returns those that went into no field, each with the name of its part if it has one.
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
		found.Part = a.Part
	}
	for _, a := range all {
		a = a.withPartAmong(layout.Attachments)
		if (d.Included(a.ID) || d.Included(a.Header.Get("Content-Location"))) && a.Part == "" {
			in.hasIncludes = true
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
