package soap

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/quota"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// decode gives with an error as much as it had read. That is nil if the document is no envelope.
// It reads the message again after a repair, or to keep the detail of a fault as raw XML.
func (in *incoming) decode(o *Operation, s *settings) (*Message, error) {
	if in.disposable && in.mayRepair(s) {
		in.disposable = isSoundAroundLongText(in.xml, s.limits.xml()) // a repair would need the text
	}
	m, err := in.decodeOnce(o, s, noUnfitDetail)
	if err != nil && (m == nil || isMalformed(err)) && !isCostly(err) && in.repair(s) {
		first := err
		if m, err = in.decodeOnce(o, s, noUnfitDetail); m == nil {
			return nil, first
		}
	}
	if unfit, ok := errors.AsType[*unfitDetail](err); ok {
		if m, err = in.decodeOnce(o, s, unfit.index); err == nil {
			m.Deviations = append(m.Deviations, unfit.problem())
		} else if isMalformed(err) && in.repair(s) {
			return in.decode(o, s)
		}
	}
	return m, err
}

// isCostly reports whether reading stopped because of its cost, so that it must not be tried again.
func isCostly(err error) bool { return errors.Is(err, ErrLimit) || errors.Is(err, quota.ErrBusy) }

func isMalformed(err error) bool {
	_, malformed := errors.AsType[*xmlio.Error](err)
	return malformed && !isCostly(err)
}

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
	if err == nil {
		err = in.deliverAttachments(d, accessors)
	}
	in.complete(d)
	return d.message, err
}

// decoder gives one that is set up for the message, and not yet open.
func (in *incoming) decoder(s *settings) *envelopeDecoder {
	d := borrowDecoder()
	d.Mode, d.Limits, d.Exact, d.share = s.mode, s.limits.xml(), in.guarded, in.share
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
	if m.Deviations, m.Signer = d.Deviations, in.signer; len(in.deviations) > 0 {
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
		if d.Included(a.ID) && a.Part == "" {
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

func (in *incoming) mayRepair(s *settings) bool {
	return s.mode == xsd.Lenient && !in.guarded && !in.repaired && in.unreadable == nil
}

// repair reports whether it has made the envelope well-formed.
func (in *incoming) repair(s *settings) bool {
	if !in.mayRepair(s) {
		return false
	}
	in.repaired = true
	if in.share.Take(len(in.xml)+min(4*len(in.xml), repair.MaxGrowth)) != nil {
		return false
	}
	mended, repairs := repair.XML(in.xml, "Envelope")
	for _, r := range repairs {
		in.deviations = append(in.deviations, xsd.Problem{Path: "/", Line: r.Line, Column: r.Column, Value: r.Value, Reason: r.Reason})
	}
	if len(repairs) > 0 {
		in.xml = mended
	}
	return len(repairs) > 0
}

// isSoundAroundLongText reports whether one text fills most of a document, and all else is well-formed.
func isSoundAroundLongText(document []byte, limits xmlio.Limits) bool {
	middle := len(document) / 2
	lastTag := bytes.LastIndexByte(document[:middle], '<')
	if length := middle - lastTag + bytes.IndexByte(document[middle:], '<'); length <= middle {
		return false
	}
	var r xmlio.Reader
	r.Reset(document, xmlio.Options{Limits: limits, OnForbiddenReference: func(int, string) {}})
	err := r.Root()
	for depth := 1; err == nil && depth > 0; {
		var token xmlio.Token
		switch token, err = r.NextTag(); {
		case err != nil || token == xmlio.Text:
		case token == xmlio.End:
			depth--
		case r.Offset() != lastTag || !skipsRawContent(&r):
			depth++
		}
	}
	return err == nil && r.Finish() == nil
}

func skipsRawContent(r *xmlio.Reader) bool {
	_, skipped := r.RawContent()
	return skipped
}
