package xmlio

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
)

// MarshalXML writes the name for encoding/xml as prefix:local, in an element that declares the prefix.
func (n Name) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	place := stdxml.PlaceOf(e)
	var w Writer
	w.Reset(nil)
	w.SetFormat(Format{NoDeclaration: true})
	if start.Name.Space == "" {
		start.Name.Space = place.Default
	}
	w.Start(Name(start.Name))
	for _, attr := range start.Attr {
		if _, declares := stdxml.Declared(attr.Name); !declares {
			w.Attr(Name(attr.Name), attr.Value)
		}
	}
	if n != (Name{}) {
		w.Text(w.Qualify(n))
	}
	w.End()
	text, err := w.Finish(nil)
	if err != nil {
		return err
	}
	return stdxml.Copy(e, text, stdxml.Copying{Place: place})
}

// UnmarshalXML reads prefix:local from encoding/xml, or the form of [Name.String].
func (n *Name) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	scope := stdxml.Scope(d, start)
	scope["xml"] = ns.XML
	var text string
	if err := d.DecodeElement(&text, &start); err != nil {
		return err
	}
	if text = xmlchar.Trim(text); text == "" || strings.HasPrefix(text, "{") {
		return n.UnmarshalText([]byte(text))
	}
	prefix, local, valid := xmlchar.SplitQName(text)
	if prefix != "" && scope[prefix] == "" {
		scope[prefix], _ = stdxml.Lookup(d, prefix) // Scope leaves out those of ancestors that have many
	}
	if !valid || (prefix != "" && scope[prefix] == "") {
		return fmt.Errorf("reading %s: %.80q is not a name with a declared prefix", start.Name.Local, text)
	}
	*n = Name{Space: scope[prefix], Local: local}
	return nil
}

// MarshalXMLAttr refuses a name that has a namespace, since an attribute cannot declare its prefix.
func (n Name) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	if n.Space != "" {
		return xml.Attr{}, stdxml.ErrPrefixInAttribute
	}
	return xml.Attr{Name: name, Value: n.Local}, nil
}

// UnmarshalXMLAttr refuses a name that has a prefix, since encoding/xml does not give its namespace.
func (n *Name) UnmarshalXMLAttr(attr xml.Attr) error {
	text := xmlchar.Trim(attr.Value)
	if strings.Contains(text, ":") && !strings.HasPrefix(text, "{") {
		return stdxml.ErrPrefixInAttribute
	}
	return n.UnmarshalText([]byte(text))
}
