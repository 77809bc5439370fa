package envelope

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

var xmlLang = xsd.QName{Space: ns.XML, Local: "lang"}

// Codes returns the code and subcodes as a version of SOAP has them.
func (f *Fault) Codes(v Version) []xsd.QName {
	code := cmp.Or(f.Code, v.Name(v.pick("Server", "Receiver")))
	_, standard := VersionOf(code.Space)
	general, _, refined := strings.Cut(code.Local, ".")
	switch {
	case v == V11 && len(f.Subcodes) > 0:
		return f.Subcodes[:1]
	case code.Space == v.Space() || (v == V11 && !standard):
	case BlamesSender(f.Code) && !refined:
		code = v.Name(v.pick("Client", "Sender"))
	case BlamesSender(f.Code):
		return slices.Concat([]xsd.QName{v.Name("Sender"), code}, f.Subcodes)
	case !standard || refined:
		return slices.Concat([]xsd.QName{v.Name("Receiver"), code}, f.Subcodes)
	case general == "MustUnderstand" || general == "VersionMismatch":
		code = v.Name(general)
	default:
		code = v.Name(v.pick("Server", "Receiver"))
	}
	return append([]xsd.QName{code}, f.Subcodes...)
}

func (f *Fault) encode(e *xsd.Encoder, v Version) error {
	w := e.Writer()
	w.Start(v.Name("Fault"))
	detail := xsd.QName{Local: "detail"}
	if v == V12 {
		f.encodeHead12(w)
		detail = v.Name("Detail")
	} else {
		f.encodeHead11(w)
	}
	if f.Detail != nil || f.DetailText != "" {
		startWith(w, detail, f.DetailAttrs)
		w.Text(f.DetailText)
		for _, entry := range f.Detail {
			if entry == nil {
				continue
			}
			if err := e.Encode(entry, encodingStyle(e, v)...); err != nil {
				return err
			}
		}
		w.End()
	}
	w.End()
	return nil
}

func (f *Fault) encodeHead11(w *xmlio.Writer) {
	writeCode(w, xsd.QName{Local: "faultcode"}, f.Codes(V11)[0])
	writeText(w, xsd.QName{Local: "faultstring"}, f.Reason, f.Language)
	if f.Node != "" {
		writeText(w, xsd.QName{Local: "faultactor"}, f.Node, "")
	}
}

func (f *Fault) encodeHead12(w *xmlio.Writer) {
	const v = V12
	codes, name := f.Codes(v), "Code"
	for _, code := range codes {
		w.Start(v.Name(name))
		writeCode(w, v.Name("Value"), code)
		name = "Subcode"
	}
	for range codes {
		w.End()
	}
	w.Start(v.Name("Reason"))
	for _, text := range append([]Translation{{f.Reason, f.Language}}, f.Translations...) {
		writeText(w, v.Name("Text"), text.Reason, cmp.Or(text.Language, "en"))
	}
	w.End()
	if f.Node != "" {
		writeText(w, v.Name("Node"), f.Node, "")
	}
	if f.Role != "" {
		writeText(w, v.Name("Role"), f.Role, "")
	}
}

func writeCode(w *xmlio.Writer, element, code xsd.QName) {
	w.Start(element)
	if code.Space == "" {
		w.Text(code.Local) // servers send such codes as 500, which are no XML names
	} else {
		w.Text(w.Qualify(code))
	}
	w.End()
}

func writeText(w *xmlio.Writer, element xsd.QName, text, language string) {
	w.Start(element)
	if language != "" {
		w.Attr(xmlLang, language)
	}
	w.Text(text)
	w.End()
}
