package encode

import (
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// children are the fields of a struct, or of one item of its group.
type children struct {
	*Encoder
	owner bind.Ref
	item  int // as in a [model.Step]
	notes *model.Notes
}

func (c *children) write(fields []*model.Field) error {
	owner, text := c.owner, c.text
	if c.notes != nil || c.Encoding != "" {
		text = nil // so that no leaf takes a short cut
	}
	for _, f := range fields {
		held := f.At(owner, 0)
		if held == nil && !f.Has(bind.NilPointer) {
			continue
		}
		if text != nil && f.Leaf != nil && !f.Has(bind.Fixed|bind.Repeated) {
			written := true
			switch value := held.(type) { // the two commonest values are spared a call
			case *string:
				text.Leaf(f.Leaf, *value)
			case *bool:
				text.Leaf(f.Leaf, strconv.FormatBool(*value))
			default:
				written = c.writeLeaf(f, held)
			}
			if written && text.Err() == nil { // or else writeField gives the error its place
				continue
			}
		}
		if err := c.writeField(f, held, text != nil && f.Leaf != nil && !f.Has(bind.Fixed)); err != nil {
			return err
		}
	}
	return nil
}

// writeField writes each occurrence of a field, of which the first is held.
func (c *children) writeField(f *model.Field, held bind.Ref, isLeaf bool) error {
	for at := 0; ; at++ {
		if isLeaf && c.writeLeaf(f, held) {
			if err := c.text.Err(); err != nil {
				c.path.Push(f, c.item, at)
				return err
			}
		} else if present, err := c.writeOccurrence(f, held, at); err != nil || !present {
			return err
		}
		if !f.Repeated() {
			return nil
		}
		if held = f.At(c.owner, at+1); held == nil {
			return nil
		}
	}
}

func (c *children) writeInOrder(ordered []model.Child) error {
	for _, child := range ordered {
		c.item = child.Item
		if _, err := c.writeOccurrence(child.Field, child.Held, child.Index); err != nil {
			return err
		}
	}
	return nil
}

// writeLeaf is a short cut for other common values. It reports whether it has written the element.
func (c *children) writeLeaf(f *model.Field, value bind.Ref) bool {
	var digits [24]byte
	switch value := f.Type.Underlying(value).(type) {
	case *string:
		c.text.Leaf(f.Leaf, *value)
	case *bool:
		c.text.Leaf(f.Leaf, strconv.FormatBool(*value))
	case *int32:
		c.text.Leaf(f.Leaf, string(strconv.AppendInt(digits[:0], int64(*value), 10)))
	case *int64:
		c.text.Leaf(f.Leaf, string(strconv.AppendInt(digits[:0], *value, 10)))
	default:
		text, ok := f.Type.Schema.Values.Text(value)
		if ok {
			c.text.Leaf(f.Leaf, text)
		}
		return ok
	}
	return true
}

func (c *children) writeOccurrence(f *model.Field, held bind.Ref, at int) (present bool, err error) {
	switch f.Kind {
	case bind.Text:
		c.out.Text(*held.(*string))
		return true, nil
	case bind.Group:
		members := children{Encoder: c.Encoder, owner: held, item: at + 1, notes: c.notes}
		return true, members.write(f.Members)
	}
	o, err := f.Occurrence(held)
	if err == nil && o.Type == nil {
		return false, nil
	}
	step := c.path.Push(f, c.item, at)
	if err == nil {
		err = (&element{Encoder: c.Encoder, Occurrence: o, field: f, name: f.QName(), notes: c.notes.Below(step)}).write()
	}
	if err == nil {
		c.path.Pop()
	}
	return true, err
}
