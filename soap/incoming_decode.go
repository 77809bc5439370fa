package soap

import (
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
)

// decode returns with an error as much as it had read. That is nil if the document is no envelope.
// A clean message is read once, and another again after its repair.
func (in *incoming) decode(o *Operation, s *settings) (*Message, error) {
	if in.disposable && in.mayRepair(s) {
		in.disposable = isSoundAroundLongText(in.xml, s.limits.xml()) // a repair would need the text
	}
	m, err := in.decodeAnyDetail(o, s)
	if err == nil || (!envelope.MayBeRepaired(err) && (m != nil || envelope.IsCostly(err))) {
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
	m, err := in.decodeOnce(o, s, nil)
	if unfit, ok := errors.AsType[*envelope.UnfitDetail](err); ok {
		if m, err = in.decodeOnce(o, s, unfit); err == nil {
			m.Deviations = append(m.Deviations, unfit.Deviation())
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

func (in *incoming) decodeOnce(o *Operation, s *settings, unfit *envelope.UnfitDetail) (*Message, error) {
	layout := o.layout(in.isRequest)
	xml, accessors := in.xml, []accessor.Accessor(nil)
	if len(layout.Attachments) > 0 {
		if err := in.share.Take(len(xml)); err != nil {
			return nil, err
		}
		xml, accessors = accessor.Remove(xml, s.limits.xml(), layout.hasWrapper(), layout.Attachments)
	}
	byID, err := in.contentByID(xml, s)
	if err != nil {
		return nil, err
	}
	d := in.decoder(s)
	defer d.Release()
	d.Attachments, d.Disposable = byID, in.disposable
	if err := d.Open(xml, in.Charset); err != nil {
		return nil, err
	}
	expected := in.expected(o, s)
	expected.Unfit = unfit
	content, err := d.Read(expected)
	var attachments Attachments
	if in.streams != nil {
		in.expectStreams(d, byID, layout, accessors)
	} else if err == nil && len(in.attachments)+len(accessors) > 0 {
		attachments, err = in.unclaimedAttachments(d, layout, accessors)
	}
	m := in.message(d, content, o)
	if m != nil {
		m.Attachments = attachments
	}
	return m, err
}

func (in *incoming) expected(o *Operation, s *settings) envelope.Expected {
	expected := o.expected(in.isRequest)
	if expected.Understood = s.understood; in.records != nil {
		expected.Divert = in.records.divert
	}
	return expected
}

// decoder returns one that is set up for the message, and not yet open.
func (in *incoming) decoder(s *settings) *envelope.Decoder {
	d := envelope.Borrow(in.share)
	d.Mode, d.Limits, d.Exact = s.mode, s.limits.xml(), in.guarded
	if in.received != nil {
		d.Limits.Memory = s.limits.memory() // the decoder's own default would grow with a converted or repaired text
	}
	if !in.guarded {
		d.Mend = s.mender
	}
	return d
}

// message joins the content, which can be nil, with what was learned around its decoding.
func (in *incoming) message(d *envelope.Decoder, content *envelope.Content, o *Operation) *Message {
	if content == nil {
		return nil
	}
	m := messageFromWire(content, d.Headers, o.layout(in.isRequest))
	m.Deviations, m.Signer, m.Unsigned = d.Deviations, in.arrival.Signer, in.arrival.Unsigned
	if len(in.deviations) > 0 {
		m.Deviations = slices.Concat(in.deviations, d.Deviations)
	}
	if in.guarded && m.frame != nil {
		m.frame = &envelope.Frame{Body: m.frame.Body} // no signature covers the others
	}
	return m
}

func (in *incoming) repairedOutline(s *settings) (envelope.Outline, error) {
	o, err := in.outline(s)
	if (envelope.IsCostly(err) && !envelope.MayBeRepaired(err)) || (err == nil && o.Root.Local == "Envelope") {
		return o, err
	}
	if repaired, err := in.repair(s); err != nil {
		return o, err
	} else if repaired {
		return in.outline(s)
	}
	return o, explained(err)
}

func (in *incoming) outline(s *settings) (envelope.Outline, error) {
	d := in.decoder(s)
	defer d.Release()
	if err := d.Open(in.xml, in.Charset); err != nil {
		return envelope.Outline{}, err
	}
	return d.Outline()
}
