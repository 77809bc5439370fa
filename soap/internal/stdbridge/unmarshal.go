package stdbridge

import (
	"encoding/xml"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Element is one from encoding/xml, as a document that stands alone.
type Element struct {
	Name model.Name
	XML  []byte
	// Encoded says that it has attributes of SOAP encoding.
	Encoded bool
}

// Read reads to the end of the element that has just started.
func Read(d *xml.Decoder, start xml.StartElement) (*Element, error) {
	// The root declares only the outer prefixes that the values could use, since all that are in
	// scope may be far more than the element itself. Which those are is known at its end.
	scope, tokens := stdxml.Scope(d, start), []xml.Token{start}
	var open []map[string]string // what each open element declares
	shadowed := map[string]int{}
	use := func(text []byte) {
		for prefix := range lexical.PrefixesIn(text) {
			if uri, bound := stdxml.Lookup(d, string(prefix)); bound && shadowed[string(prefix)] == 0 {
				scope[string(prefix)] = uri
			}
		}
	}
	for token := tokens[0]; ; {
		switch t := token.(type) {
		case xml.StartElement:
			open = append(open, stdxml.Declarations(t))
			for prefix := range open[len(open)-1] {
				shadowed[prefix]++
			}
			for _, attr := range t.Attr {
				use([]byte(attr.Value))
			}
		case xml.CharData:
			use(t)
		case xml.EndElement:
			for prefix := range open[len(open)-1] {
				shadowed[prefix]--
			}
			if open = open[:len(open)-1]; len(open) == 0 {
				return rewrite(tokens, scope)
			}
		}
		var err error
		if token, err = d.Token(); err != nil {
			return nil, err
		}
		tokens = append(tokens, xml.CopyToken(token))
	}
}

func rewrite(tokens []xml.Token, scope map[string]string) (element *Element, err error) {
	var w xmlio.Writer
	w.Reset(nil)
	element = &Element{Name: model.Name(tokens[0].(xml.StartElement).Name)}
	for i := 0; i < len(tokens) && w.Err() == nil; i++ {
		switch t := tokens[i].(type) {
		case xml.StartElement:
			if i > 0 {
				scope = stdxml.Declarations(t)
			}
			element.start(&w, t, scope)
		case xml.EndElement:
			w.End()
		case xml.CharData:
			w.Text(string(t))
		}
	}
	element.XML, err = w.Finish(nil)
	return element, err
}

func (e *Element) start(w *xmlio.Writer, start xml.StartElement, declarations map[string]string) {
	var declared []xmlio.Namespace
	for _, prefix := range slices.Sorted(maps.Keys(declarations)) {
		declared = append(declared, xmlio.Namespace{Prefix: prefix, URI: declarations[prefix]})
	}
	w.StartWith(model.Name(start.Name), declared)
	for _, attr := range start.Attr {
		if _, declares := stdxml.Declared(attr.Name); !declares {
			w.Attr(model.Name(attr.Name), attr.Value)
			e.Encoded = e.Encoded || attr.Name.Space == ns.Encoding11
		}
	}
}
