package xsd

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// diversion takes the elements at one path out of a document as they are decoded.
type diversion struct {
	path  string
	steps []string
	root  *Document
	// deliver takes a record as its field holds it, and the value inside that.
	deliver func(held bind.Ref, record occurrence, invalid error) error
	pending []Problem // the violations that have not been delivered
}

func newDiversion[T any](path string, each func(record *T, invalid error) error) *diversion {
	return &diversion{path: path, steps: pathSteps(path), deliver: func(held bind.Ref, record occurrence, invalid error) error {
		if whole, ok := held.(*T); ok {
			return each(whole, invalid)
		}
		if record.isNil && record.value != nil && !reflect.ValueOf(record.value).Elem().IsZero() {
			return fmt.Errorf("a nil record at %s has attributes, which a nil pointer would lose; read the records as an xsd.Nillable", path)
		}
		if record.isNil || record.value == nil {
			return each(nil, invalid)
		}
		switch value := record.value.(type) {
		case *T:
			return each(value, invalid)
		case T:
			return each(&value, invalid)
		}
		return fmt.Errorf("a record at %s is a %T, not a %T", path, record.value, (*T)(nil))
	}}
}

func pathSteps(path string) []string { return strings.Split(strings.Trim(path, "/"), "/") }

// Divert is [Records] for the next element that an open decoder reads, as package soap needs it
// for a body. In [Strict] mode the first violation ends decoding, as does an error of each.
func Divert[T any](d *Decoder, path string, each func(*T) error) {
	d.startDiversion(newDiversion(path, func(record *T, invalid error) error {
		if invalid != nil {
			return invalid
		}
		return each(record)
	}))
}

func (d *Decoder) startDiversion(v *diversion) {
	d.diversion = v
	d.validateAsRead(func(p Problem) {
		if d.Mode == Strict {
			v.pending = addProblem(v.pending, func() Problem { return p })
		} else {
			d.Deviations = addProblem(d.Deviations, func() Problem { return p })
		}
	})
	d.check.finish = v.deliverPending
}

// begin refuses a path that leads nowhere, which would else give no records and no error.
func (v *diversion) begin(root *Document) error {
	v.root = root
	t, parent := root.field.typ.ready(), root.name.Local
	for _, step := range v.steps {
		var names []string
		var found *field
		for i := 0; t.layout != nil && i < len(t.terms); i++ {
			if names = append(names, t.terms[i].stepName()); names[i] == step {
				found = t.terms[i].field
			}
		}
		switch {
		case found != nil:
			t, parent = found.typ.ready(), step
		case t.iface != nil:
			return nil // a derived type may have it
		default:
			return fmt.Errorf("the path %q leads nowhere: %s has no child %q, but %q", v.path, parent, step, names)
		}
	}
	return nil
}

// takes reports whether the child f of the element at a path is a record.
func (v *diversion) takes(parents path, f *field) bool {
	if len(parents)+1 != len(v.steps) || f.stepName() != v.steps[len(parents)] {
		return false
	}
	for i, step := range parents {
		if step.field.stepName() != v.steps[i] {
			return false
		}
	}
	return true
}

func (v *diversion) takeViolations() error {
	if v.pending == nil {
		return nil
	}
	invalid := &ValidationError{Violations: v.pending}
	v.pending = nil
	return invalid
}

func (v *diversion) deliverPending() error {
	if invalid := v.takeViolations(); invalid != nil {
		return v.deliver(nil, occurrence{}, invalid)
	}
	return nil
}

// divertChild counts a record in its parent, and reads it into a struct that is then forgotten.
func (d *Decoder) divertChild(s *filling, at place) error {
	holder, count := s.typ.new(), &d.counts[s.counts+at.index]
	item, index := 0, int(*count)
	if group := s.content[at.index]; at.member != notInGroup {
		holder, item, index = group.slot(holder, group.number, bind.Add), index+1, 0
	}
	s.latest, s.inItem = at, false
	*count++
	return d.divert(s.fieldAt(at), holder, item, index)
}

func (d *Decoder) divert(f *field, holder bind.Ref, item, index int) error {
	v, spent, notes := d.diversion, d.spent(), d.notes
	if err := v.deliverPending(); err != nil {
		return err
	}
	d.notes = nil
	d.path.push(f, item, index)
	if err := d.element(f, holder); err != nil {
		return err
	}
	d.path.pop()
	d.credit, d.notes = d.granted-spent, notes
	held := f.slot(holder, f.number, 0)
	record, err := f.occurrenceOf(held)
	if err != nil || record.typ == nil {
		return err // or lenient decoding found no value in it
	}
	return v.deliver(held, record, v.takeViolations())
}
