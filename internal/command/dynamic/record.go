package dynamic

import (
	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// record stands for any generated struct. Its zero value is that of them all.
type record struct {
	// typeID is set if the table of its type made it, as for any record in an interface.
	typeID string
	// fields has a pointer to each occurrence of each field, or [bind.Nil].
	fields [][]bind.Ref
}

// anyRecord stands for any generated interface.
type anyRecord interface{ id() string }

func (r *record) id() string { return r.typeID }

func typeOf(value bind.Ref) (id string, present bool) {
	if r, ok := value.(anyRecord); ok {
		return r.id(), true
	}
	return "", false
}

// cell describes one field of a record.
type cell struct {
	index  int // in record.fields
	access plan.Access
	new    func() bind.Ref
}

// cells are the fields of one type, by their numbers in its table.
type cells []cell

// slot answers as the slot function of a generated struct does.
func (all cells) slot(owner bind.Ref, field, at int) bind.Ref {
	r, c := owner.(*record), &all[field]
	if r.fields == nil {
		r.fields = make([][]bind.Ref, len(all))
	}
	held := &r.fields[c.index]
	if at == bind.Drop && c.access != plan.Direct {
		*held = (*held)[:max(len(*held)-1, 0)]
		return nil
	}
	switch c.access {
	case plan.Direct:
		if *held == nil {
			*held = []bind.Ref{c.new()}
		}
		at = 0
	case plan.ByPointer:
		if at == bind.Add {
			*held = append((*held)[:0], c.new())
		}
		at = 0
	default:
		switch at {
		case bind.Add:
			at, *held = len(*held), append(*held, c.new())
		case bind.AddNil:
			at, *held = len(*held), append(*held, bind.Nil{})
		}
	}
	if at >= len(*held) {
		return nil
	}
	return (*held)[at]
}
