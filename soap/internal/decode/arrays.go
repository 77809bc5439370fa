package decode

import (
	"bytes"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// arrayShape returns what the start tag of a SOAP-encoded array says of its items: their type,
// which an array of arrays lacks, and the dimensions, if it states them.
func arrayShape(r source) (item model.Name, size string) {
	itemType, _ := r.Attr(ns.Encoding12, "itemType")
	dimensions, _ := r.Attr(ns.Encoding12, "arraySize")
	if both, found := r.Attr(ns.Encoding11, "arrayType"); found {
		itemType, dimensions = both[:max(bytes.LastIndexByte(both, '['), 0)], both
	}
	item, _ = r.Resolve(itemType)
	if size = bracketed(dimensions); strings.Trim(size, "0123456789, ") != "" {
		size = ""
	}
	return item, size
}

func bracketed(value []byte) string {
	return string(bytes.TrimSuffix(xmlchar.Trim(value[bytes.LastIndexByte(value, '[')+1:]), []byte{']'}))
}

// array reads the items of a SOAP-encoded array, and holds them to the stated size.
func (e element) array(t *model.Type, owner bind.Ref) error {
	offset := e.Offset()
	itemType, size := arrayShape(e.source)
	if strings.ContainsAny(size, ", ") && owner != nil {
		note := e.newRaw()
		*note.Text = size
		if err := e.keepNote(note); err != nil {
			return err
		}
	}
	for count := 0; ; {
		token, err := e.source.NextTag()
		switch {
		case err != nil:
		case token == xmlio.Text:
			err = e.lose(offset, "", e.source.Text(), "text is not allowed in an array")
		case token == xmlio.Start:
			err = e.arrayItem(t, model.Target{Field: t.Content[0], Owner: owner, Index: count}, &itemType)
			count++
		case lexical.ArraySize(size) != count && strings.Trim(size, ", ") != "":
			return e.deviateAt(offset, "", nil, "the array has %d items, and says that it has [%.80s]", count, size)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (e element) arrayItem(array *model.Type, item model.Target, implied *model.Name) error {
	if e.source.Space() == ns.Encoding11 { // its name is that of a built-in type
		implied = new(e.source.Name())
	}
	if e.records.take(e.Path, item.Field) {
		item.Owner = array.New()
		return e.readRecord(item, implied)
	}
	if item.Owner != nil {
		if err := e.values.SpendOnItem(item.Index, item.Field.Type.Ready().Size); err != nil {
			return err
		}
	}
	return e.readTarget(item, implied)
}

// readTarget reads the child at hand, with no short cut.
func (d *Decoder) readTarget(target model.Target, implied *model.Name) error {
	d.Path.Push(target.Field, target.Item, target.Index)
	err := element{Decoder: d, field: target.Field, owner: target.Owner, implied: implied}.read()
	if err == nil {
		d.Path.Pop()
	}
	return err
}
