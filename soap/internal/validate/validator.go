// Package validate checks Go values against their schema. It walks them in the order in which they
// would be written, with the matcher and the [check.Checker] that a decoder has.
package validate

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Options are those of an xsd.Validator.
type Options struct {
	RefuseUnset bool
	Skip        []model.Name
	Memory      int
	Reserve     func(bytes int) error
}

// Validator checks the documents of one message, among which an xs:ID is unique.
type Validator struct {
	Options
	// Foreign is the first violation that is a value of a type which the schema does not know.
	Foreign *model.ForeignError

	checker  check.Checker
	at       model.Cursor
	problems model.Problems
	kept     budget.Budget
	schema   *model.Schema
	raw      *decode.RawChecker
	tooDeep  bool
	err      error // of a limit
}

// New returns a validator that has found nothing yet.
func New(options Options) *Validator {
	v := &Validator{Options: options, kept: check.NewBudget(cmp.Or(options.Memory, math.MaxInt), options.Reserve)}
	v.problems.Budget = &v.kept
	v.checker.Init(&v.at, &v.problems)
	return v
}

// Root checks a document, whose problems have paths that begin with prefix.
func (v *Validator) Root(root *model.Root, prefix string) {
	v.schema, v.at.Prefix, v.checker.SkipIdentity = root.Schema, prefix, root.Encoding != ""
	if o, err := root.Occurrence(); err != nil {
		v.reportError(err)
	} else {
		(&element{Validator: v, Occurrence: o, field: root.Field, notes: root.Notes}).check()
	}
}

// OfType checks a value whose element is not known, and returns what [Validator.Finish] does. The value may
// be part of a document, so an xs:IDREF must find its xs:ID only if no element of the type lies inside another.
func (v *Validator) OfType(s *model.Schema, t *model.Type, value bind.Ref) ([]model.Problem, error) {
	used := usageOf(t)
	v.schema = s
	e := element{Validator: v, Occurrence: model.Occurrence{Value: value, Type: t}, field: s.Untyped}
	if used.keyed != nil {
		v.checker.Start(model.Name{Local: "value"}, used.keyed, nil)
	}
	if e.checkContent(); used.keyed != nil && !v.stopped() {
		v.checker.End()
	}
	if used.onlyRoot {
		return v.Finish()
	}
	return v.result()
}

// Finish returns the violations, or the error of a limit.
func (v *Validator) Finish() ([]model.Problem, error) {
	if !v.stopped() {
		v.checker.Finish()
	}
	return v.result()
}

func (v *Validator) result() ([]model.Problem, error) {
	if err := cmp.Or(v.err, v.checker.Err()); err != nil {
		return nil, err
	}
	return v.problems.Take(), nil
}

func (v *Validator) stopped() bool { return v.tooDeep || v.err != nil || v.problems.Full() }

func (v *Validator) reportError(err error) {
	if foreign, ok := errors.AsType[*model.ForeignError](err); ok && v.Foreign == nil {
		v.Foreign = foreign
	}
	v.checker.Report("", "", "%v", err)
}

// usage is what a value can be held to when only its type is known, and not its element.
type usage struct {
	keyed    *model.Field // has the constraints of the one element that has the type, if there are any
	onlyRoot bool         // no element of the type lies inside another
}

func usageOf(t *model.Type) usage {
	type usageKey struct{ *model.Type }
	return model.Memo(t.Schema, usageKey{t}, func() (found usage) {
		var elements []*model.Field
		for f := range t.Schema.Elements() {
			if f.Type == t && t.ComplexTable != nil {
				elements = append(elements, f)
			}
		}
		if len(elements) == 0 {
			return found
		}
		nested := slices.ContainsFunc(t.Schema.Tables.Complex, func(other *bind.Complex) bool {
			return other.Is&bind.Parts == 0 && slices.ContainsFunc(other.Fields, func(f bind.Field) bool { return f.Type == t.ID })
		})
		if len(elements) == 1 && elements[0].Keyed && (!nested || t.Name.Local == "") {
			found.keyed = model.NewRootField(&bind.Field{Constraints: elements[0].Constraints}, t)
		}
		found.onlyRoot = !nested
		return found
	})
}
