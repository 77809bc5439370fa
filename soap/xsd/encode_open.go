package xsd

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var errTooDeep = errors.New("the value contains itself, or nests too deeply")

// open writes an Any under the name that the schema gives it, or else under its own.
func (e *Encoder) open(name QName, a *Any, depth int) error {
	w := &e.writer
	name = cmp.Or(name, a.Name)
	switch {
	case !xmlchar.IsNCName(name.Local) || name.Space == ns.XMLNS:
		return fmt.Errorf("%.80q is not the name of an XML element", name)
	case depth > maxDepth:
		return errTooDeep
	}
	w.StartWith(name, a.Namespaces)
	e.verbatim()
	if len(e.Format.Prefixes) > 0 {
		e.keepRawUnqualified(name, a)
	}
	if depth == 0 {
		e.extraAttrs()
	}
	var marks []*field
	if a.Type != (QName{}) {
		w.Attr(xsiType, w.Qualify(a.Type))
		marks = append(marks, &field{Field: bind.Field{Space: ns.Instance, Name: "type"}})
	}
	if a.Nil {
		w.Attr(xsiNil, "true")
		marks = append(marks, &field{Field: bind.Field{Space: ns.Instance, Name: "nil"}})
	}
	if err := e.openAttrs(a.Attrs, marks); err != nil {
		return err
	}
	if depth == 0 {
		e.extra = nil
	}
	w.Text(a.Text)
	for i := range a.Children {
		if err := e.open(QName{}, &a.Children[i], depth+1); err != nil {
			return err
		}
		w.Text(a.Children[i].Tail)
	}
	w.End()
	return w.Err()
}

// keepRawUnqualified keeps the Format's default namespace away from words in raw XML that were
// read under none, since they may be names. An element that the Format wants without a prefix
// gets one for that only if its type says that it holds a name.
func (e *Encoder) keepRawUnqualified(name QName, a *Any) {
	prefix, chosen := e.Format.Prefixes[name.Space]
	if a.Type != (QName{Space: ns.Schema, Local: "QName"}) && (len(a.Namespaces) == 0 || (chosen && prefix == "")) {
		return
	}
	if _, hasDefault := scopeOf(a.Namespaces)(""); hasDefault {
		return
	}
	keepUnqualified(a.Text, nil, &e.writer)
	for _, attr := range a.Attrs {
		keepUnqualified(attr.Value, nil, &e.writer)
	}
}

// openAttrs writes attributes that the caller named, on an element that has the declared ones too.
func (e *Encoder) openAttrs(attrs []Attr, declared []*field) error {
	if len(attrs) == 0 {
		return nil
	}
	written := make(map[QName]bool, len(attrs))
	for _, f := range declared {
		written[f.name()] = true
	}
	for _, a := range attrs {
		switch {
		case !xmlchar.IsNCName(a.Name.Local) || a.Name == QName{Local: "xmlns"} || a.Name.Space == ns.XMLNS:
			return fmt.Errorf("%.80q is not the name of an XML attribute", a.Name)
		case written[a.Name]:
			return fmt.Errorf("the attribute %s is given twice, or has a field of its own", a.Name)
		case !e.replaced(a.Name):
			e.writer.Attr(a.Name, inScope(a.Value, a.Namespaces, &e.writer))
		}
		written[a.Name] = true
	}
	return nil
}

// arrayMarks writes the type and size of the items of a SOAP-encoded array.
func (e *Encoder) arrayMarks(o occurrence, dimensions *Any) {
	if o.isNil {
		return
	}
	w, items, count := &e.writer, o.typ.content[0], 0
	for items.slot(o.value, items.number, count) != nil {
		count++
	}
	size := strconv.Itoa(count)
	if dimensions != nil && product(dimensions.Text) == count {
		size = dimensions.Text
	}
	item, ranks := items.typ.ready(), ""
	for ; item.is(bind.Array) && item.name.Local == ""; item = item.content[0].typ.ready() {
		ranks += "[]"
	}
	itemType := w.Qualify(cmp.Or(item.nearestName(), anyType.name))
	if e.Encoding == ns.Encoding12 {
		if ranks == "" {
			w.Attr(QName{Space: ns.Encoding12, Local: "itemType"}, itemType)
		}
		w.Attr(QName{Space: ns.Encoding12, Local: "arraySize"}, strings.ReplaceAll(size, ",", " "))
		return
	}
	w.Attr(xsiType, w.Qualify(QName{Space: ns.Encoding11, Local: "Array"}))
	w.Attr(QName{Space: ns.Encoding11, Local: "arrayType"}, itemType+ranks+"["+size+"]")
}
