package xsd

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// arrayShape is what the start tag of a SOAP-encoded array says of its items.
type arrayShape struct {
	item QName
	size string // the dimensions, or empty if they are not stated
}

func bracketed(value []byte) string {
	return string(bytes.TrimSuffix(xmlchar.Trim(value[bytes.LastIndexByte(value, '[')+1:]), []byte{']'}))
}

func (d *Decoder) readArrayShape() (shape arrayShape) {
	r := &d.reader
	itemType, _ := r.Attr(ns.Encoding12, "itemType")
	size, _ := r.Attr(ns.Encoding12, "arraySize")
	if both, found := r.Attr(ns.Encoding11, "arrayType"); found {
		itemType, size = both[:max(bytes.LastIndexByte(both, '['), 0)], both
	}
	shape.item, _ = r.Resolve(itemType) // there is none for an array of arrays
	if shape.size = bracketed(size); strings.Trim(shape.size, "0123456789, ") != "" {
		shape.size = ""
	}
	return shape
}

// array reads the items, and holds them to the stated size.
func (d *Decoder) array(t *typeDef, owner bind.Ref) error {
	shape, offset := d.readArrayShape(), d.reader.Offset()
	if strings.ContainsAny(shape.size, ", ") && owner != nil {
		if err := d.note(&Any{Text: shape.size}); err != nil {
			return err
		}
	}
	items, count := t.content[0], 0
	for {
		token, err := d.reader.NextTag()
		switch {
		case err != nil:
		case token == xmlio.Text:
			err = d.lose(offset, "", d.reader.Text(), "text is not allowed in an array")
		case token == xmlio.Start:
			d.implied = shape.item
			d.implyByName(false)
			if d.diversion != nil && d.diversion.takes(d.path, items) {
				err = d.divert(items, t.new(), 0, count)
			} else {
				err = d.step(items, owner, 0, count)
			}
			d.implied, count = QName{}, count+1
		case product(shape.size) != count && strings.Trim(shape.size, ", ") != "":
			return d.deviate(offset, "", nil, "the array has %d items, and says that it has [%.80s]", count, shape.size)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// implyByName takes an element's name for that of its type: a built-in one or, if the element
// is independent, any that the schema has.
func (d *Decoder) implyByName(independent bool) {
	if d.reader.Space() == ns.Encoding11 || (independent && d.schema != nil && d.schema.typeByName(d.reader.Name()) != nil) {
		d.implied = d.reader.Name()
	}
}

// takeImplied gives the type that SOAP encoding implies for the element at hand, once.
func (d *Decoder) takeImplied() (name QName) {
	name, d.implied = d.implied, QName{}
	return name
}

// checkNotSparse refuses the attributes of a sparse or partly transmitted array.
func (d *Decoder) checkNotSparse(a *xmlio.Attr) error {
	if local := string(a.Local); local == "position" || (local == "offset" && bracketed(a.Value) != "0") {
		return d.Errorf("sparse and partly transmitted arrays are not supported")
	}
	return nil
}

func product(dimensions string) int {
	total := 1
	for dimension := range strings.FieldsSeq(strings.ReplaceAll(dimensions, ",", " ")) {
		n, _ := strconv.Atoi(dimension)
		total *= n
	}
	return total
}
