package xsd

import (
	"fmt"
	"io"
	"iter"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// WriteRecords writes a document of any size, as [Records] reads one. The records go at a path such
// as "/Orders/Order", after any that the document has there, and their parent must occur once.
// T is their Go type, and a nil record is xsi:nil. Memory follows the largest record.
//
// A field that comes after the records is read when they have ended, so they can fill in a total.
//
// Everything is validated as it is written. A violation gives a *[ValidationError], and an error of
// records is returned wrapped. After any error w may have the start of the document, but never its end.
func WriteRecords[T any](w io.Writer, document *Document, path string, records iter.Seq2[*T, error], format Format) error {
	source := &recordSource{steps: pathSteps(path), sample: new(T), records: func(yield func(bind.Ref, error) bool) {
		for record, err := range records {
			var value bind.Ref
			if record != nil {
				value = record
			}
			if !yield(value, err) {
				return
			}
		}
	}}
	return source.writeDocument(w, document, path, format)
}

// recordSource is the elements that an Encoder adds at one place of a document.
type recordSource struct {
	steps   []string
	sample  bind.Ref // has the Go type of a record
	records iter.Seq2[bind.Ref, error]
	places  int // how often the place has been reached
}

func (r *recordSource) writeDocument(w io.Writer, document *Document, path string, format Format) error {
	if document == nil || document.schema == nil {
		return fmt.Errorf("records need a document of a generated type: %w", errNoElement)
	}
	// A rehearsal with no records finds a wrong path or type before anything is read or written.
	rehearsal := recordSource{steps: r.steps, sample: r.sample, records: func(func(bind.Ref, error) bool) {}}
	if err := document.send(io.Discard, format, &rehearsal); err != nil {
		return err
	}
	switch rehearsal.places {
	case 0:
		return fmt.Errorf("the path %q leads to no repeated element of this %s; leave out the root's name, and set each parent", path, document.name.Local)
	case 1:
		return writeChecked(w, document, func(out io.Writer) error { return document.send(out, format, r) })
	}
	return fmt.Errorf("the path %q leads to %d places in this %s; give it one of each parent", path, rehearsal.places, document.name.Local)
}

// find gives the field of the element at a path that the records follow, and the one that they
// are occurrences of. The two differ in a repeated group.
func (r *recordSource) find(parents path, fields []*field) (after, of *field) {
	last := len(r.steps) - 1
	if !slices.EqualFunc(parents, r.steps[:last], func(step pathStep, name string) bool { return step.field.stepName() == name }) {
		return nil, nil
	}
	named := func(f *field) bool {
		return (f.Kind == bind.Element || f.Kind == bind.AnyElement) && f.stepName() == r.steps[last]
	}
	for _, f := range fields {
		if i := slices.IndexFunc(f.members, named); i >= 0 && f.repeated() {
			return f, f.members[i]
		}
		if named(f) && f.repeated() {
			return f, f
		}
	}
	return nil, nil
}

// childrenAndRecords is children for the fields of an element, in a document that has records.
func (e *Encoder) childrenAndRecords(fields []*field, owner bind.Ref) error {
	after, of := e.records.find(e.path, fields)
	if after == nil {
		return e.children(fields, owner, 0)
	}
	next := slices.Index(fields, after) + 1
	if err := e.children(fields[:next], owner, 0); err != nil {
		return err
	}
	if err := e.records.checkType(after, of, owner); err != nil {
		return err
	}
	at := 0
	for after.slot(owner, after.number, at) != nil {
		at++
	}
	e.records.places++
	for record, err := range e.records.records {
		if after == of {
			e.path.push(of, 0, at)
		} else {
			e.path.push(of, at+1, 0)
		}
		if err == nil {
			err = e.record(of, record)
		}
		if err != nil {
			return err
		}
		e.path.pop()
		at++
	}
	return e.children(fields[next:], owner, 0)
}

// checkType learns the Go type of an element by adding one to a struct that is then forgotten.
func (r *recordSource) checkType(after, of *field, owner bind.Ref) error {
	holder, t := reflect.New(reflect.TypeOf(owner).Elem()).Interface(), of.typ.ready()
	if after != of {
		holder = after.slot(holder, after.number, bind.Add)
	}
	want := of.add(holder, t)
	if t.iface != nil {
		if id, _ := t.schema.Tables.TypeOf(r.sample); id != "" {
			return nil
		}
	}
	if reflect.TypeOf(want) != reflect.TypeOf(r.sample) {
		return fmt.Errorf("a record of %s is a %T, not a %T", of.stepName(), want, r.sample)
	}
	return nil
}

func (e *Encoder) record(f *field, value bind.Ref) error {
	o := occurrence{value: value, typ: f.typ}
	if value != nil && f.typ.iface != nil {
		if err := o.resolve(); err != nil {
			return err
		}
	}
	if o.isNil = o.value == nil; o.isNil && !f.is(bind.Nillable|bind.NilPointer) {
		return fmt.Errorf("the record is nil, but %s is not nillable", f.stepName())
	}
	outer := e.notes
	e.notes = nil
	err := e.element(f, f.name(), o)
	e.notes = outer
	return err
}
