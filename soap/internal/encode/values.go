package encode

import (
	"cmp"
	"maps"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// writeText writes the element's value, which is of the simple type t.
func (e *element) writeText(t *model.Type, value bind.Ref) error {
	value = lexical.OrFixed(e.field, t, value)
	if t.Primitive == datatype.Base64Binary {
		if data, ok := t.Underlying(value).(*[]byte); ok {
			e.writeBinary(*data)
			return nil
		}
	}
	text, err := lexical.Format(t, value, e.out)
	e.out.Text(text)
	return err
}

func (e *element) writeBinary(data []byte) {
	var href string
	if e.Attach != nil {
		href = e.Attach(data, e.contentType())
	}
	switch {
	case href == "":
		e.out.Base64(data)
	case e.AttachByHref:
		e.out.Attr(model.Name{Local: "href"}, href)
	default:
		e.out.Verbatim()
		e.out.StartWith(model.Name{Space: ns.XOP, Local: "Include"}, nil)
		e.out.Attr(model.Name{Local: "href"}, href)
		e.out.End()
	}
}

// contentType returns the element's xmime:contentType, or "".
func (e *element) contentType() string {
	if !e.Type.HasAttrs() {
		return ""
	}
	written := maps.Collect(lexical.Attributes(e.Occurrence))
	for _, space := range [...]string{"http://www.w3.org/2005/05/xmlmime", "http://www.w3.org/2004/11/xmlmime"} {
		if text, found := written[model.Name{Space: space, Local: "contentType"}]; found {
			return text
		}
		if f := e.Type.Attribute(space, []byte("contentType")); f != nil {
			return f.Value // its default, if it has one
		}
	}
	return ""
}

// markArray writes the type and the number of the items of a SOAP-encoded array.
func (e *element) markArray(dimensions *model.Raw) {
	if e.Nil {
		return
	}
	items := e.Type.Content[0]
	count := items.Count(e.Value)
	size := strconv.Itoa(count)
	if dimensions != nil && lexical.ArraySize(*dimensions.Text) == count {
		size = *dimensions.Text
	}
	item, ranks := items.Type.Ready(), ""
	for ; item.Has(bind.Array) && item.Name.Local == ""; item = item.Content[0].Type.Ready() {
		ranks += "[]"
	}
	itemType := lexical.QualifyType(cmp.Or(nearestName(item), item.Schema.AnyType.Name), e.out.Qualify)
	if e.Encoding == ns.Encoding12 {
		if ranks == "" {
			e.out.Attr(model.Name{Space: ns.Encoding12, Local: "itemType"}, itemType)
		}
		e.out.Attr(model.Name{Space: ns.Encoding12, Local: "arraySize"}, strings.ReplaceAll(size, ",", " "))
		return
	}
	e.out.Attr(raw.TypeAttr, e.out.Qualify(model.Name{Space: ns.Encoding11, Local: "Array"}))
	e.out.Attr(model.Name{Space: ns.Encoding11, Local: "arrayType"}, itemType+ranks+"["+size+"]")
}

// nearestName returns what SOAP encoding calls a type, which may be a simple one with no name.
func nearestName(t *model.Type) model.Name {
	for t.Name.Local == "" && t.Simple != nil {
		t = t.Base
	}
	return t.Name
}
