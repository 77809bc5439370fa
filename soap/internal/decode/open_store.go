package decode

import (
	"encoding/base64"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Open content is what the schema leaves to a wildcard or to xs:anyType. It is stored as raw XML.

// storeOpen reads the element into a tree. That cannot tell xsi:nil="false" from no xsi:nil, so
// where the element is not nillable this is refused here, and not by validation.
func (e element) storeOpen(into model.Raw) error {
	if mark, marked := e.source.Attr(ns.Instance, "nil"); marked && e.field.Kind == bind.Element && !e.field.CanBeNil() {
		if isNil, _ := datatype.ParseBool(xmlchar.Trim(mark)); !isNil {
			if err := e.Deviate(notNillable); err != nil {
				return err
			}
		}
	}
	return rawElement{e, into}.read()
}

// rawElement is an element of open content, with the tree that it goes in.
type rawElement struct {
	element
	into model.Raw
}

func (e rawElement) read() error {
	r, into := e.source, e.into
	name := r.Name()
	if id, refers := e.reference(); refers {
		err := e.follow(id, func(target element) error { return rawElement{target, into}.read() })
		*into.Name = name
		return err
	}
	*into.Name, *into.Namespaces, *into.Type = name, r.Declared(), e.impliedOpenType()
	used := e.rawAttributes(into)
	used.Add(r.Prefix(), r)
	for text, count := into.Text, 0; ; count++ {
		token, err := e.readText(text, &used)
		if err == nil && token == xmlio.End {
			*into.Namespaces = used.List
			return e.values.Spend(rawCost(into))
		}
		if err == nil {
			err = e.values.SpendOnItem(count, budget.Raw)
		}
		if err != nil {
			return err
		}
		child := rawElement{element{Decoder: e.Decoder, field: e.field}, into.Child(bind.Add)}
		if err := child.read(); err != nil {
			return err
		}
		text = child.into.Tail
	}
}

// impliedOpenType returns the type that SOAP encoding implies, unless that says nothing.
func (e element) impliedOpenType() model.Name {
	if e.implied == nil || *e.implied == e.schema.AnyType.Name || e.implied.Local == "ur-type" {
		return model.Name{}
	}
	return *e.implied
}

// readText reads up to the next child or the end tag. An xop:Include stands for its attachment in base64.
func (e rawElement) readText(into *string, used *lexical.Used) (xmlio.Token, error) {
	var text strings.Builder
	for r := e.source; ; {
		token, err := r.Next()
		switch {
		case err != nil:
		case token == xmlio.Text:
			if text.Write(r.Text()); len(xmlchar.Trim(r.Text())) > 0 {
				used.Add(nil, r)
				used.Scan(r.Text(), r)
			}
		case token == xmlio.Start && e.Attachments != nil && e.at(ns.XOP, "Include"):
			err = e.includeAsText(&text)
		default:
			*into = text.String()
			return token, e.values.Spend(text.Cap())
		}
		if err != nil {
			return 0, err
		}
	}
}

func (e rawElement) includeAsText(text *strings.Builder) error {
	if before := text.String(); before != "" && xmlchar.IsSpace(before[0]) {
		text.Reset()
		text.WriteString(xmlchar.Trim(before)) // what stood around it was indentation
	}
	data, err := e.attachment()
	if err != nil {
		return err
	}
	text.WriteString(base64.StdEncoding.EncodeToString(data))
	return e.source.Skip()
}

// rawAttributes copies the attributes to a tree, and returns its namespaces with those that they use.
// An xsi:type or xsi:nil that cannot be read is kept as a plain attribute.
func (e element) rawAttributes(into model.Raw) lexical.Used {
	r, used := e.source, lexical.Used{List: *into.Namespaces}
	attrs := r.Attrs()
	for i := range attrs {
		attr := &attrs[i]
		if e.Encoding != "" && e.references.isMark(attr) {
			continue
		}
		if attr.Space == ns.Instance {
			if name, err := r.Resolve(attr.Value); err == nil && string(attr.Local) == "type" {
				*into.Type = name
				continue
			}
			if isNil, valid := datatype.ParseBool(xmlchar.Trim(attr.Value)); valid && string(attr.Local) == "nil" {
				*into.Nil = isNil
				continue
			}
		}
		*into.Attr(bind.Add) = model.Attr{Name: attrName(attr), Value: string(attr.Value)}
		used.Add(nil, r)
		used.Add(attr.Prefix, r)
		used.Scan(attr.Value, r)
	}
	return used
}
