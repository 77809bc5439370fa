package soap

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// decode gives with an error as much as it had read. That is nil if the document is no envelope.
// A clean message is read once, and another again after its repair.
func (in *incoming) decode(o *Operation, s *settings) (*Message, error) {
	if in.disposable && in.mayRepair(s) {
		in.disposable = isSoundAroundLongText(in.xml, s.limits.xml()) // a repair would need the text
	}
	m, err := in.decodeAnyDetail(o, s)
	if err == nil || (!mayBeRepaired(err) && (m != nil || isCostly(err))) {
		return m, err
	}
	repaired, repairErr := in.repair(s)
	if repairErr != nil {
		return nil, repairErr
	}
	if repaired {
		first := err
		if m, err = in.decodeAnyDetail(o, s); m == nil {
			err = first
		}
	}
	return m, explained(err)
}

// decodeAnyDetail reads a fault again if its detail has to be kept as raw XML.
func (in *incoming) decodeAnyDetail(o *Operation, s *settings) (*Message, error) {
	m, err := in.decodeOnce(o, s, noUnfitDetail)
	if unfit, ok := errors.AsType[*unfitDetail](err); ok {
		if m, err = in.decodeOnce(o, s, unfit.index); err == nil {
			m.Deviations = append(m.Deviations, unfit.problem())
		}
	}
	return m, err
}

// explained names the way out for bytes in a character set that nothing names, and that cannot be guessed.
func explained(err error) error {
	if errors.Is(err, xmlerr.ErrNotUTF8) {
		return remedy.ConvertCharset.For(err)
	}
	return err
}

// isCostly reports whether reading stopped because of its cost, so that it must not be tried again.
func isCostly(err error) bool { return errors.Is(err, ErrLimit) || errors.Is(err, quota.ErrBusy) }

func isMalformed(err error) bool {
	_, malformed := errors.AsType[*xmlio.Error](err)
	return malformed && !isCostly(err)
}

// mayBeRepaired reports whether the XML may be malformed. Many tags that nothing closes look like deep nesting.
func mayBeRepaired(err error) bool { return isMalformed(err) || errors.Is(err, xmlerr.ErrTooDeep) }

func (in *incoming) decodeOnce(o *Operation, s *settings, rawDetailsFrom int) (*Message, error) {
	layout := o.Request
	if !in.isRequest {
		layout = cmp.Or(o.Response, &emptyLayout)
	}
	xml, accessors := in.xml, []accessor.Accessor(nil)
	if len(layout.Attachments) > 0 {
		if err := in.share.Take(len(xml)); err != nil {
			return nil, err
		}
		xml, accessors = accessor.Remove(xml, s.limits.xml(), layout.hasWrapper(), layout.Attachments)
	}
	d := in.decoder(s)
	defer d.release()
	d.operation, d.response, d.rawDetailsFrom = o, !in.isRequest, rawDetailsFrom
	d.Attachments, d.Disposable = in.contentByID(), in.disposable
	err := d.Open(xml, in.Charset)
	if err == nil {
		err = d.Locate(d.envelope(layout))
	}
	if err == nil && len(in.attachments)+len(accessors) > 0 {
		err = in.deliverAttachments(d, accessors)
	}
	in.complete(d)
	return d.message, err
}

// decoder gives one that is set up for the message, and not yet open.
func (in *incoming) decoder(s *settings) *envelopeDecoder {
	d := borrowDecoder()
	d.Mode, d.Limits, d.Exact, d.share = s.mode, s.limits.xml(), in.guarded, in.share
	d.records, d.understood = in.records, s.understood
	if in.received != nil {
		d.Limits.Memory = s.limits.memory() // the decoder's own default would grow with a converted or repaired text
	}
	if !in.guarded {
		d.Mend = s.mender
	}
	return d
}

// complete adds to the message what was learned around its decoding.
func (in *incoming) complete(d *envelopeDecoder) {
	m := d.message
	if m == nil {
		return
	}
	m.Deviations, m.Signer = d.Deviations, in.signer
	if len(in.deviations) > 0 {
		m.Deviations = slices.Concat(in.deviations, d.Deviations)
	}
	if in.guarded && m.frame != nil {
		m.frame = &frame{body: m.frame.body} // no signature covers the others
	}
}

func (in *incoming) contentByID() map[string][]byte {
	if !in.Multipart && len(in.attachments) == 0 {
		return nil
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
	return content
}

// deliverAttachments gives the message the parts that went into no field.
func (in *incoming) deliverAttachments(d *envelopeDecoder, accessors []accessor.Accessor) error {
	m, all := d.message, slices.Clone(in.attachments)
	for _, a := range accessors {
		found := all.Find(a.Href)
		if found == nil {
			return d.Errorf("the message has no attachment %.200q, which is the part %s", a.Href, a.Part)
		}
		if found.Part != "" && found.Part != a.Part {
			all = append(all, *found) // two parts have the same content
			found = &all[len(all)-1]
		}
		found.Part, in.accessors = a.Part, true
	}
	for _, a := range all {
		if name := cmp.Or(partOf(a.ID), a.ID); a.Part == "" && slices.Contains(m.layout.Attachments, name) {
			a.Part = name
		}
		if (d.Included(a.ID) || d.Included(a.Header.Get("Content-Location"))) && a.Part == "" {
			in.includes = true
			continue
		}
		// With no type and no name, it was meant for a field.
		if in.MTOM && a.ContentType == "" && a.Part == "" {
			if err := d.Deviate("no xop:Include refers to the attachment %.200q, and it has no Content-Type", a.ID); err != nil {
				return err
			}
		}
		m.Attachments = append(m.Attachments, a)
	}
	return nil
}
