package encode

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Records are elements that are added at one place of a value as it is written.
type Records struct {
	// Path is as the user gave it, and Steps are the names that lead from the root to a record.
	Path  string
	Steps []string
	// Sample has the Go type of a record.
	Sample bind.Ref
	All    iter.Seq2[Record, error]

	// before is what precedes the records, as it was when it was written. Their end compares it again.
	before *outline
	places int // how often their place has been reached
}

// Record is one of [Records]. A nil Value is xsi:nil.
type Record struct {
	Value bind.Ref
	// Records, if not nil, are added inside this one.
	Records *Records
}

// checkUnchanged returns an error if what stands before the record's own records has changed since it was written.
func (r Record) checkUnchanged() error {
	if r.Records == nil {
		return nil
	}
	return r.Records.before.checkUnchanged()
}

// Prepare must come before root is written with these records. It finds a wrong path or type
// before any record is read.
func (r *Records) Prepare(root *model.Root) error {
	o, err := root.Occurrence()
	if err != nil {
		return err
	}
	return r.prepare(element{Occurrence: o, field: root.Field, name: root.Name}, nil)
}

func (r *Records) prepare(parent element, path model.Path) (err error) {
	if r.before, err = newOutline(parent, path, r); err != nil {
		return err
	}
	switch places := r.before.records.places; places {
	case 0:
		return fmt.Errorf("the path %q leads to no repeated element of this %s; start it with a child of %[2]s, and set each parent", r.Path, parent.name.Local)
	case 1:
		return nil
	default:
		return fmt.Errorf("the path %q leads to %d places in this %s; give it one of each parent", r.Path, places, parent.name.Local)
	}
}

// find returns the field of the element at a path that the records follow, and the one that they
// are occurrences of. The two differ in a repeated group.
func (r *Records) find(parents model.Path, fields []*model.Field) (after, of *model.Field) {
	last := len(r.Steps) - 1
	if !parents.Leads(r.Steps[:last]) {
		return nil, nil
	}
	named := func(f *model.Field) bool {
		return (f.Kind == bind.Element || f.Kind == bind.AnyElement) && f.StepName() == r.Steps[last]
	}
	for _, f := range fields {
		if i := slices.IndexFunc(f.Members, named); i >= 0 && f.Repeated() {
			return f, f.Members[i]
		}
		if named(f) && f.Repeated() {
			return f, f
		}
	}
	return nil, nil
}

// checkType learns the Go type of an element by adding one to a struct that is then forgotten.
func (r *Records) checkType(parent *model.Type, after, of *model.Field) error {
	spare, t := parent.New(), of.Type.Ready()
	if after != of {
		spare = after.At(spare, bind.Add)
	}
	if t.Interface != nil {
		if id, _ := t.Schema.Tables.TypeOf(r.Sample); id != "" {
			return nil
		}
	}
	if want := of.Add(spare); reflect.TypeOf(want) != reflect.TypeOf(r.Sample) {
		return fmt.Errorf("a record of %s is a %T, not a %T", of.StepName(), want, r.Sample)
	}
	return nil
}

// writeWithRecords is write for all the fields of a struct of type t, which may be where the records go.
// It takes a copy, so that the children of other elements stay on the stack.
func (c children) writeWithRecords(t *model.Type) error {
	r := c.Records
	after, of := r.find(c.path, t.Content)
	if after == nil {
		return c.write(t.Content)
	}
	next := slices.Index(t.Content, after) + 1
	if err := c.write(t.Content[:next]); err != nil {
		return err
	}
	if err := r.checkType(t, after, of); err != nil {
		return err
	}
	r.places++
	at := after.Count(c.owner)
	var previous Record
	for record, err := range r.All {
		if err == nil && record.Value != previous.Value { // one struct may serve each record in turn
			err = previous.checkUnchanged()
		}
		previous = record
		if after == of {
			c.path.Push(of, 0, at)
		} else {
			c.path.Push(of, at+1, 0)
		}
		if err == nil {
			err = c.writeRecord(of, record)
		}
		if err != nil {
			return err
		}
		c.path.Pop()
		at++
	}
	if err := cmp.Or(previous.checkUnchanged(), r.before.checkUnchanged()); err != nil {
		return err
	}
	return c.write(t.Content[next:])
}

func (c *children) writeRecord(f *model.Field, record Record) error {
	o, err := model.Occurrence{Value: record.Value, Type: f.Type}.Concrete()
	if err != nil {
		return err
	}
	if o.Nil = o.Value == nil; o.Nil && !f.CanBeNil() {
		return fmt.Errorf("the record is nil, but %s is not nillable", f.StepName())
	}
	e := element{Encoder: c.Encoder, Occurrence: o, field: f, name: f.QName()}
	if record.Records != nil {
		if err := record.Records.prepare(e, c.path); err != nil {
			return err
		}
	}
	outer := c.Records
	c.Records = record.Records
	err = e.write()
	c.Records = outer
	return err
}
