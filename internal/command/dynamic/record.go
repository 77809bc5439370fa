package dynamic

import (
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// record stands for any generated struct. Its zero value is that of them all.
type record struct {
	// typeID is set if the table of its type made it, as for any record in an interface.
	typeID string
	// fields has, for each field that is present, a pointer to its value or to its [occurrences].
	fields []bind.Ref
}

// occurrences has a pointer to each value of a repeated field, or [bind.Nil].
type occurrences []bind.Ref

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
	// isText marks a string that is always present.
	isText bool
}

// cells are the fields of one type, by their numbers in its table.
type cells []cell

// slot answers as the slot function of a generated struct does.
func (all cells) slot(owner bind.Ref, field, at int) bind.Ref {
	r, c := owner.(*record), &all[field]
	if r.fields == nil {
		r.fields = all.newFields()
	}
	held := &r.fields[c.index]
	switch {
	case c.access != plan.Direct && c.access != plan.ByPointer:
		return c.occurrence(held, at)
	case c.access == plan.Direct && *held == nil, c.access == plan.ByPointer && at == bind.Add:
		*held = c.new()
	case c.access == plan.ByPointer && at == bind.Drop:
		*held = nil
	}
	return *held
}

// newFields returns the fields of an empty record. The strings that it always has share one allocation.
func (all cells) newFields() []bind.Ref {
	count := 0
	for i := range all {
		if all[i].isText {
			count++
		}
	}
	fields, texts := make([]bind.Ref, len(all)), make([]string, count)
	for i := range all {
		if all[i].isText {
			fields[all[i].index], texts = &texts[0], texts[1:]
		}
	}
	return fields
}

// occurrence is the slot of a repeated field.
func (c *cell) occurrence(held *bind.Ref, at int) bind.Ref {
	if *held == nil {
		if at != bind.Add && at != bind.AddNil {
			return nil
		}
		*held = new(occurrences)
	}
	list := (*held).(*occurrences)
	switch at {
	case bind.Drop:
		*list = (*list)[:max(len(*list)-1, 0)]
		return nil
	case bind.Add:
		at = len(*list)
		*list = append(*list, c.new())
	case bind.AddNil:
		at = len(*list)
		*list = append(*list, bind.Nil{})
	}
	if at >= len(*list) {
		return nil
	}
	return (*list)[at]
}
