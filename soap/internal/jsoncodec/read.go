package jsoncodec

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Options are how JSON is read.
type Options struct {
	// KnownKeys makes a key that is unknown or repeated an error.
	KnownKeys bool
	// AllKeys makes an error of a required key that is missing, and of a string that XML cannot carry.
	AllKeys       bool
	Depth, Memory int
	Reserve       func(bytes int) error
}

type reader struct {
	*scanner
	Options
	budget  budget.Budget
	missing *model.Problems // nil if missing keys do not matter
	path    path
	depth   int
	seen    []bool // a stack, with an entry for each member of each open object
}

func newReader(s *scanner, options Options) *reader {
	return &reader{scanner: s, Options: options, budget: budget.New("the decoded values", options.Memory, options.Reserve)}
}

// Unmarshal reads into a value of type t as encoding/json does: a field that has no key stays as it is.
func Unmarshal(text []byte, t *model.Type, into bind.Ref, options Options) error {
	s, err := newScanner(text)
	if err != nil {
		return err
	}
	r := newReader(s, options)
	if err = r.findMarks(r.budget.Spend); err == nil {
		err = r.value(t.Schema.Untyped, t, into)
	}
	return asStandard(r.path.locate(err))
}

// Decode reads the value of root, whose Field is set. It returns the required keys that are missing.
func Decode(text []byte, root *model.Root, options Options) (missing []model.Problem, err error) {
	s, err := newFileScanner(text)
	if err != nil {
		return nil, &Error{Err: err}
	}
	r := newReader(s, options)
	if err := r.findMarks(r.budget.Spend); err != nil {
		return nil, &Error{Err: err}
	}
	r.missing = &model.Problems{Budget: &r.budget}
	if root.Nil, err = r.isNil(root.Field); err == nil && r.peek() == 'n' {
		_, err = root.Occurrence()
	} else if err == nil {
		root.Field.Type.Ready()
		root.Value = root.Field.NewValue()
		err = r.typed(root.Field, root.Value)
	}
	root.UnwrapInterface()
	return r.missing.Take(), r.path.locate(err)
}

// value reads a value of type t, which the element f has.
func (r *reader) value(f *model.Field, t *model.Type, into bind.Ref) error {
	switch {
	case r.peek() == 'n':
		r.skip()
		setNil(into)
		return nil
	case t.Has(bind.Array):
		lexical.MakeEmpty(into)
		return r.occurrences(t.Content[0], into, into)
	case t.ComplexTable != nil:
		return r.object(f, t, into, r.KnownKeys)
	case t.IsList():
		lexical.MakeEmpty(into)
		add := func() bind.Ref { return t.Slot(into, bind.Add) }
		return r.array(t.Item, into, add, func() error { return r.value(f, t.Item, add()) })
	}
	return r.leaf(t, t.Underlying(into))
}

// setNil does what null does in encoding/json: nothing, to a value that cannot be nil.
func setNil(value bind.Ref) {
	held := reflect.Indirect(reflect.ValueOf(value))
	if kind := held.Kind(); kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Interface {
		held.SetZero()
	}
}

func (r *reader) object(f *model.Field, t *model.Type, owner bind.Ref, knownKeys bool) error {
	if r.peek() != '{' {
		return r.mismatch(owner, "an object")
	}
	levels := 1
	if f.Kind == bind.Group {
		levels = 0 // it is no element
	}
	if r.depth += levels; r.depth > r.Depth {
		return r.tooDeep()
	}
	o, isNil, outer := objectOf(t, owner), r.marked(NilKey) != nil, len(r.seen)
	r.seen = append(r.seen, make([]bool, len(o.members))...)
	seen := r.seen[outer:]
	for r.enter(); r.more(); {
		key := unquote(r.skip())
		switch m := o.find(key); {
		case key == typeKey:
			if named := r.skip(); unquote(named) != t.ID {
				return &Error{Err: fmt.Errorf("the %q is %.80s, but only a %s fits here", typeKey, named, t.ID), key: new(key)}
			}
		case m == nil && knownKeys && key != NilKey:
			return &Error{Err: o.unknownKey(key, t), key: new(key)}
		case m == nil:
			r.skip()
		case r.KnownKeys && seen[m.number]:
			return &Error{Err: fmt.Errorf("the key %q is given twice", m.key), key: &m.key}
		default:
			seen[m.number] = true
			r.path.push(step{owner: t.ID, key: m.key})
			if err := r.member(m, owner, isRequired(m, f, isNil)); err != nil {
				return err
			}
			r.path.pop()
		}
	}
	for i := range o.members {
		if m := &o.members[i]; r.missing != nil && !seen[i] && isRequired(m, f, isNil) {
			r.path.push(step{owner: t.ID, key: m.key})
			if err := r.reportMissing("the required key is missing"); err != nil {
				return err
			}
			r.path.pop()
		}
	}
	r.depth, r.seen = r.depth-levels, r.seen[:outer]
	return nil
}

func (r *reader) tooDeep() error {
	return fmt.Errorf("%w: the objects nest more than %d deep", xmlio.ErrLimit, r.Depth)
}

// isRequired reports whether an object needs a key for a member. It stands for the element f, which may be nil.
func isRequired(m *member, f *model.Field, isNil bool) bool {
	switch {
	case m.Has(bind.Optional) || m.Kind == bind.Text || m.Kind == bind.AnyAttribute || lexical.RequiresFixed(m.Field):
		return false
	case m.Kind == bind.Value && f.Has(bind.Default|bind.Fixed):
		return false
	}
	return !isNil || m.Kind == bind.Attribute
}

func (r *reader) reportMissing(reason string) error {
	if r.AllKeys {
		return errors.New(reason)
	}
	r.missing.Add(func() model.Problem { return model.Problem{Path: r.path.String(), Reason: reason} })
	return r.budget.Err()
}

func (r *reader) member(m *member, owner bind.Ref, required bool) error {
	t := m.Type.Ready()
	switch {
	case r.peek() == 'n' && (m.Repeated() || !m.Wrapped()):
		r.skip()
		setNil(m.address(owner))
		// Go's nil is also the empty list, empty binary data, and a nil element.
		if isEmpty := t.IsList() || t.IsBinary() || m.Has(bind.NilPointer); r.missing != nil && required && (m.Repeated() || !isEmpty) {
			return r.reportMissing("the value is null, but its element is required and not nillable")
		}
		return nil
	case m.Repeated():
		lexical.MakeEmpty(m.address(owner))
		return r.occurrences(m.Field, owner, m.address(owner))
	}
	if err := r.budget.Spend(t.Size); err != nil {
		return err
	}
	into := m.At(owner, 0)
	if into == nil {
		into = m.At(owner, bind.Add)
	}
	return r.occurrence(m.Field, into)
}
