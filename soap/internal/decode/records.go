package decode

import (
	"fmt"

	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Record is what [Records] delivers. It is an element, the violations outside any record, or both.
type Record struct {
	// Held is the element as its field holds it, and Occurrence what is inside that.
	Held bind.Ref
	model.Occurrence
	// Violations are those since the previous delivery. Lenient decoding has them among its deviations instead.
	Violations []model.Problem
}

// Records takes the elements at one path out of a document as they are decoded.
type Records struct {
	path       string
	steps      []string
	deliver    func(Record) error
	violations model.Problems
	begun      bool
	stopped    bool // deliver has returned an error, which is passed on as it is
}

// Divert has the next root validated as it is read, and the elements at path given to deliver
// and left out of it. If path is nil, only violations are delivered.
func (d *Decoder) Divert(path *string, deliver func(Record) error) {
	r := &Records{violations: model.Problems{Budget: &d.kept}}
	r.deliver = func(record Record) error {
		err := deliver(record)
		r.stopped = err != nil
		return err
	}
	if path != nil {
		r.path, r.steps = *path, model.SplitPath(*path)
	}
	problems := &r.violations
	if d.Lenient {
		problems = &d.Deviations
	}
	d.records, d.checker = r, new(check.Checker).Init(&d.Cursor, problems)
}

// begin is called at each root. It refuses a path that leads nowhere, which would otherwise give no records and no error.
// Like the next two methods, it can be called on nil.
func (r *Records) begin(root *model.Root) error {
	if r == nil {
		return nil
	}
	if r.begun { // the records were those of an earlier root
		r.steps = nil
	}
	r.begun = true
	t, parent := root.Field.Type.Ready(), root.Name.Local
	for _, step := range r.steps {
		var names []string
		var found *model.Field
		for i := 0; t.Layout != nil && i < len(t.Terms); i++ {
			if names = append(names, t.Terms[i].StepName()); names[i] == step {
				found = t.Terms[i].Field
			}
		}
		switch {
		case found != nil:
			t, parent = found.Type.Ready(), step
		case t.Interface != nil:
			return nil // a derived type may have it
		default:
			return fmt.Errorf("the path %q leads nowhere: %s has no child %q, but %q", r.path, parent, step, names)
		}
	}
	return nil
}

// lieBelow reports whether the records lie deeper than a path.
func (r *Records) lieBelow(path model.Path) bool { return r != nil && len(path) < len(r.steps) }

// take reports whether the child f of the element at a path is a record.
func (r *Records) take(parents model.Path, f *model.Field) bool {
	return r != nil && len(parents)+1 == len(r.steps) && f.StepName() == r.steps[len(parents)] && parents.Leads(r.steps[:len(parents)])
}

func (r *Records) deliverViolations() error {
	if violations := r.violations.Release(); violations != nil {
		return r.deliver(Record{Violations: violations})
	}
	return nil
}

// readRecord reads the child at hand into a struct that is then forgotten, and delivers it.
func (d *Decoder) readRecord(target model.Target, implied *model.Name) error {
	r, spent, notes := d.records, d.values.Spent(), d.root.Notes
	if err := r.deliverViolations(); err != nil {
		return err
	}
	d.root.Notes = nil
	if err := d.readTarget(target, implied); err != nil {
		return err
	}
	d.root.Notes = notes
	d.values.Refund(d.values.Spent() - spent)
	held := target.Field.At(target.Owner, 0)
	record, err := target.Field.Occurrence(held)
	if err != nil || record.Type == nil {
		return err // or lenient decoding has found no value in it
	}
	return r.deliver(Record{Held: held, Occurrence: record, Violations: r.violations.Release()})
}
