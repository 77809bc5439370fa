package encode

import (
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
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
	w := c.quickWriter()
	for _, f := range fields {
		held := f.At(c.owner, 0)
		if held == nil && !f.Has(bind.NilPointer) {
			continue
		}
		if w != nil && f.Leaf && !f.Repeated() {
			// This is writeLeaf for the commonest values, which are spared a call.
			switch value := f.Type.Underlying(held).(type) {
			case *string:
				if w.Leaf(f.Tags, *value); w.Err() == nil {
					continue
				}
			case *bool:
				w.Bool(f.Tags, *value)
				continue
			case *int32:
				w.Int(f.Tags, int64(*value))
				continue
			default:
				if writeLeaf(w, f, held) && w.Err() == nil {
					continue
				}
			}
		}
		if err := c.writeField(f, held); err != nil { // which also gives the error of a leaf its place
			return err
		}
	}
	return nil
}

// quickWriter returns the writer of XML text, or nil if no child may take a short cut.
func (c *children) quickWriter() *xmlio.Writer {
	if c.notes != nil || c.Encoding != "" {
		return nil
	}
	return c.text
}

// writeField writes each occurrence of a field, of which the first is held.
func (c *children) writeField(f *model.Field, held bind.Ref) (err error) {
	w := c.quickWriter()
	bare := w != nil && f.Bare() && c.Records == nil && c.Depth == 0 && len(c.path) < model.MaxDepth
	for at := 0; ; at++ {
		switch {
		case bare:
			err = c.writeBare(f, held, at)
		case w == nil || !f.Leaf || !writeLeaf(w, f, held):
			err = c.writeOccurrence(f, held, at)
		case w.Err() != nil:
			c.path.Push(f, c.item, at)
			err = w.Err()
		}
		if err != nil || !f.Repeated() {
			return err
		}
		if held = f.At(c.owner, at+1); held == nil {
			return nil
		}
	}
}

func (c *children) writeInOrder(ordered []model.Child) error {
	for _, child := range ordered {
		c.item = child.Item
		if err := c.writeOccurrence(child.Field, child.Held, child.Index); err != nil {
			return err
		}
	}
	return nil
}

// writeLeaf is a short cut for the common simple values. It reports whether it has written the element.
func writeLeaf(w *xmlio.Writer, f *model.Field, value bind.Ref) bool {
	switch value := f.Type.Underlying(value).(type) {
	case *string:
		w.Leaf(f.Tags, *value)
	case *bool:
		w.Bool(f.Tags, *value)
	case *int32:
		w.Int(f.Tags, int64(*value))
	case *int64:
		w.Int(f.Tags, *value)
	default:
		text, ok := f.Type.Schema.Values.Text(value)
		if ok {
			w.Leaf(f.Tags, text)
		}
		return ok
	}
	return true
}

func (c *children) writeOccurrence(f *model.Field, held bind.Ref, at int) error {
	switch f.Kind {
	case bind.Text:
		c.out.Text(*held.(*string))
		return nil
	case bind.Group:
		members := children{Encoder: c.Encoder, owner: held, item: at + 1, notes: c.notes}
		return members.write(f.Members)
	}
	o, err := f.Occurrence(held)
	if err == nil && o.Type == nil {
		return nil
	}
	step := c.path.Push(f, c.item, at)
	if err == nil {
		err = (&element{Encoder: c.Encoder, Occurrence: o, field: f, name: f.QName(), notes: c.notes.Below(step)}).write()
	}
	if err == nil {
		c.path.Pop()
	}
	return err
}

// writeBare is what [element.write] would come to for a [model.Field.Bare] element.
func (c *children) writeBare(f *model.Field, value bind.Ref, at int) error {
	c.path.Push(f, c.item, at)
	c.text.Open(f.Tags)
	f.Type.Spell()
	if err := (&children{Encoder: c.Encoder, owner: value}).write(f.Type.Content); err != nil {
		return err
	}
	c.text.End()
	c.path.Pop()
	return nil
}
