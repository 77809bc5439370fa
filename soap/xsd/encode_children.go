package xsd

import (
	"strconv"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (e *Encoder) children(fields []*field, owner bind.Ref, item int) error {
	unmarked := e.notes == nil && e.Encoding == ""
	for _, f := range fields {
		for at := 0; at == 0 || f.repeated(); at++ {
			if f.leaf != nil && unmarked && !f.is(bind.Fixed) {
				value := f.slot(owner, f.number, at)
				if value == nil {
					break
				}
				if e.plainLeaf(f, value) {
					if err := e.writer.Err(); err != nil {
						e.path.push(f, item, at)
						return err
					}
					continue
				}
			}
			present, err := e.occurrence(f, owner, item, at)
			if err != nil {
				return err
			}
			if !present {
				break
			}
		}
	}
	return nil
}

// plainLeaf is a short cut for the commonest values. It reports whether it has written the element.
func (e *Encoder) plainLeaf(f *field, value bind.Ref) bool {
	var digits [24]byte
	switch p := f.typ.ready().underlying(value).(type) {
	case *string:
		e.writer.Leaf(f.leaf, *p)
	case *bool:
		e.writer.PlainLeaf(f.leaf, strconv.FormatBool(*p))
	case *int32:
		e.writer.PlainLeaf(f.leaf, string(strconv.AppendInt(digits[:0], int64(*p), 10)))
	case *int64:
		e.writer.PlainLeaf(f.leaf, string(strconv.AppendInt(digits[:0], *p, 10)))
	default:
		return false
	}
	return true
}

func (e *Encoder) occurrence(f *field, owner bind.Ref, item, at int) (present bool, err error) {
	if f.Kind == bind.Group || f.Kind == bind.Text {
		value := f.slot(owner, f.number, at)
		if text, ok := value.(*string); ok {
			e.writer.Text(*text)
		} else if value != nil {
			err = e.children(f.members, value, at+1)
		}
		return value != nil, err
	}
	o, err := f.load(owner, at)
	if err == nil && o.typ == nil {
		return false, nil
	}
	e.path.push(f, item, at)
	if err == nil {
		outer := e.notes
		e.notes = outer.at(e.path[len(e.path)-1])
		err = e.element(f, f.name(), o)
		e.notes = outer
	}
	if err == nil {
		e.path.pop()
	}
	return true, err
}
