package xsd

import (
	"strconv"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (e *Encoder) children(fields []*field, owner bind.Ref, item int) error {
	unmarked := e.notes == nil && e.Encoding == ""
	for _, f := range fields {
		if unmarked && f.leaf != nil && !f.is(bind.Fixed|bind.Repeated) {
			value := f.slot(owner, f.number, 0)
			if value == nil {
				continue
			}
			// The two commonest values are spared a call.
			written := true
			switch p := value.(type) {
			case *string:
				e.writer.Leaf(f.leaf, *p)
			case *bool:
				e.writer.Leaf(f.leaf, strconv.FormatBool(*p))
			default:
				written = e.plainLeaf(f, value)
			}
			if err := e.writer.Err(); err != nil {
				e.path.push(f, item, 0)
				return err
			}
			if written {
				continue
			}
		}
		if err := e.occurrences(f, owner, item, unmarked && f.leaf != nil && f.repeated()); err != nil {
			return err
		}
	}
	return nil
}

// occurrences tries the short cut for each, if they are leaves.
func (e *Encoder) occurrences(f *field, owner bind.Ref, item int, leaves bool) error {
	at := 0
	for ; leaves && e.plainLeaf(f, f.slot(owner, f.number, at)); at++ {
		if err := e.writer.Err(); err != nil {
			e.path.push(f, item, at)
			return err
		}
	}
	for ; at == 0 || f.repeated(); at++ {
		if present, err := e.occurrence(f, owner, item, at); err != nil || !present {
			return err
		}
	}
	return nil
}

// plainLeaf is a short cut for the commonest values. It reports whether it has written the element.
func (e *Encoder) plainLeaf(f *field, value bind.Ref) bool {
	if f.typ.simpleTable != nil && value != nil {
		value = f.typ.ready().underlying(value)
	}
	var text string
	switch p := value.(type) {
	case *string:
		text = *p
	case *bool:
		text = strconv.FormatBool(*p)
	case *int32:
		e.integerLeaf(f, int64(*p))
		return true
	case *int64:
		e.integerLeaf(f, *p)
		return true
	case *Decimal:
		text = p.String()
	case *DateTime:
		text = p.String()
	case *Date:
		text = p.String()
	default:
		return false
	}
	e.writer.Leaf(f.leaf, text)
	return true
}

func (e *Encoder) integerLeaf(f *field, n int64) {
	var digits [24]byte
	e.writer.Leaf(f.leaf, string(strconv.AppendInt(digits[:0], n, 10)))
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
