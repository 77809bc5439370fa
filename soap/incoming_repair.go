package soap

import (
	"bytes"

	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (in *incoming) mayRepair(s *settings) bool {
	return s.mode == xsd.Lenient && !in.guarded && !in.repaired && in.unreadable == nil
}

// repair reports whether it has made the envelope well-formed. It tries only once.
func (in *incoming) repair(s *settings) (bool, error) {
	if !in.mayRepair(s) {
		return false, nil
	}
	in.repaired = true
	label, cost := in.Charset, len(in.xml)+min(4*len(in.xml), repair.MaxGrowth)
	if declared := charset.DeclaredAfterJunk(in.xml); declared != "" {
		label, cost = declared, cost+2*charset.Growth*len(in.xml)
	}
	if err := in.share.Take(cost); err != nil {
		return false, err
	}
	var mended []byte
	var repairs []repair.Repair
	if text, err := xmlio.ToUTF8(in.xml, label); err == nil {
		mended, repairs = repair.XML(text, "Envelope")
	}
	for _, r := range repairs {
		in.deviations = append(in.deviations, xsd.Problem{Path: "/", Line: r.Line, Column: r.Column, Value: r.Value, Reason: r.Reason})
	}
	if len(repairs) > 0 {
		in.xml, in.Charset = mended, "utf-8"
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
