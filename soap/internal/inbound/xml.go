package inbound

import (
	"bytes"
	"errors"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Decoder returns a decoder that is set up but not yet open. The caller must release it.
func (o *Options) Decoder() *envelope.Decoder {
	d := envelope.Borrow(o.Share)
	d.Mode, d.Limits, d.Exact = o.Mode, o.Limits, o.Exact
	if !o.Exact {
		d.Mend = o.Mender
	}
	return d
}

// Parse calls read, which parses XML and reports whether it has found an envelope. If it has not, or
// the XML is malformed, lenient mode repairs XML and calls read again. So a clean message is read once.
func (b *Body) Parse(read func() (isEnvelope bool, err error)) error {
	isEnvelope, err := read()
	if !envelope.MayBeRepaired(err) && (isEnvelope || envelope.IsCostly(err)) {
		return err
	}
	if repaired, repairErr := b.repair(); repairErr != nil {
		return repairErr
	} else if repaired {
		if isEnvelope, again := read(); isEnvelope || again == nil || envelope.IsCostly(again) {
			err = again
		}
	}
	if errors.Is(err, xmlerr.ErrNotUTF8) { // nothing names its character set, and that cannot be guessed
		return remedy.ConvertCharset.For(err)
	}
	return err
}

// Outline reads as far as the first child of the envelope's Body.
func (b *Body) Outline() (o envelope.Outline, err error) {
	err = b.Parse(func() (_ bool, err error) {
		d := b.Decoder()
		defer d.Release()
		if err = d.Open(b.XML, b.Charset); err == nil {
			o, err = d.Outline()
		}
		return o.Root.Local == "Envelope", err
	})
	return o, err
}

// Malformed reads all of XML, and returns an error if it is not well-formed and cannot be repaired.
func (b *Body) Malformed() error {
	if b.wellFormed {
		return nil
	}
	err := b.Parse(func() (bool, error) {
		d := b.Decoder()
		defer d.Release()
		err := d.Open(b.XML, b.Charset)
		if err == nil {
			err = d.Reader().Skip()
		}
		if err == nil {
			err = d.Reader().Finish()
		}
		return true, d.Locate(err)
	})
	if !envelope.IsMalformed(err) {
		return nil
	}
	return err
}

// IsMadeUp reports whether a namespace is one that a repair has given to an undeclared prefix.
func (b *Body) IsMadeUp(space string) bool {
	return b.triedRepair && strings.HasPrefix(space, repair.Undeclared)
}

func (b *Body) mayRepair() bool {
	return b.Mode == xsd.Lenient && !b.Exact && !b.triedRepair && b.Unreadable == nil
}

// repair reports whether it has made XML well-formed. It tries only once.
func (b *Body) repair() (bool, error) {
	if !b.mayRepair() {
		return false, nil
	}
	b.triedRepair = true
	label, cost := b.Charset, len(b.XML)+min(4*len(b.XML), repair.MaxGrowth)
	if declared := charset.DeclaredAfterJunk(b.XML); declared != "" {
		label, cost = declared, cost+2*charset.Growth*len(b.XML)
	}
	if err := b.Share.Take(cost); err != nil {
		return false, err
	}
	var mended []byte
	var repairs []repair.Repair
	if text, err := xmlio.ToUTF8(b.XML, label); err == nil {
		mended, repairs = repair.XML(text, "Envelope")
	}
	for _, r := range repairs {
		b.Deviations = append(b.Deviations, xsd.Problem{Path: "/", Line: r.Line, Column: r.Column, Value: r.Value, Reason: r.Reason})
	}
	if len(repairs) > 0 {
		b.XML, b.Charset = mended, "utf-8"
	}
	return len(repairs) > 0, nil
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
