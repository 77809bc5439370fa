package xsd

import (
	"iter"

	"github.com/wsdlc/wsdlc/soap/internal/validate"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Validate checks the value against the schema. The error is a *[ValidationError].
func (d *Document) Validate() error { return Validator{}.Validate(d) }

// Validator checks values as [Document.Validate] does, with more or fewer rules.
type Validator struct {
	// RefuseUnset makes a violation of each decimal, date, time or duration that still has its zero
	// value, and so would be written as 0 or 0001-01-01. One that was set to those passes. A plain
	// Go number cannot show the difference.
	RefuseUnset bool
	// Skip names local elements that count as valid whatever they hold, and as present where they are
	// required. It serves for what is added later, such as a signature.
	Skip []QName
	// Memory limits the bytes of the violations, keys and IDs that are kept. Zero means no limit.
	// Passing it gives an error that matches [xmlio.ErrLimit].
	Memory int
	// Reserve, if set, is asked for those bytes in steps. Its error ends validation.
	// It is plumbing for package soap.
	Reserve func(bytes int) error
}

// Validate checks a document. Unless a limit is passed, the error is a *[ValidationError].
func (v Validator) Validate(document *Document) error {
	if document.isRaw() || document.err != nil {
		return document.err
	}
	validator := validate.New(validate.Options(v))
	validator.Root(&document.root, "")
	return asValidationError(validator.Finish())
}

// ValidateTogether checks the documents of one message, among which an xs:ID is unique and an
// xs:IDREF can point. Each comes with the path that its problems begin with.
//
// It is plumbing for package soap.
func (v Validator) ValidateTogether(documents iter.Seq2[string, *Document]) error {
	validator := validate.New(validate.Options(v))
	for path, d := range documents {
		switch {
		case d == nil:
		case d.err != nil:
			return d.err
		case !d.isRaw():
			validator.Root(&d.root, path)
		}
	}
	return asValidationError(validator.Finish())
}

// ValidateTogether checks the documents of one message.
//
// Deprecated: It was plumbing for package soap. Use the Validate method of a soap.Message.
func ValidateTogether(documents iter.Seq2[string, *Document]) error {
	return Validator{}.ValidateTogether(documents)
}

// ValidateAs checks a value of the type with the given ID.
//
// It is plumbing for generated Validate methods.
func (s *Schema) ValidateAs(id string, value bind.Ref, present bool) (invalid error) {
	if !present {
		return &ValidationError{Violations: []Problem{{Path: "/", Reason: "the value is nil"}}}
	}
	_ = view{s, id}.orExtension(value, func(v view) error { // the error is among the violations
		validator := validate.New(validate.Options{})
		if invalid = asValidationError(validator.OfType(v.schema.Model(), v.typ(), value)); validator.Foreign != nil {
			return validator.Foreign
		}
		return nil
	})
	return invalid
}
