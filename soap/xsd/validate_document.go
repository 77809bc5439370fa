package xsd

import (
	"cmp"
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/identity"
)

// placedDocument is a document with the path of its root within a message.
type placedDocument struct {
	*Document
	path string
}

// ValidateTogether checks the documents of one message, among which an xs:ID is unique and an
// xs:IDREF can point. Each comes with the path that its problems begin with. It serves package
// soap. The error is a *[ValidationError].
func ValidateTogether(documents iter.Seq2[string, *Document]) error {
	var v validator
	for path, d := range documents {
		switch {
		case d == nil:
		case d.err != nil:
			return d.err
		case d.schema != nil:
			v.schema, v.prefix = d.schema, path
			v.document(d)
		}
	}
	return v.result()
}

// ValidateAs checks a value of the type with the given ID. Generated Validate methods call it.
func (s *Schema) ValidateAs(id string, value bind.Ref, present bool) error {
	if present {
		s, id = s.knowing(id, value)
	}
	v, t := validator{schema: s}, s.typeByID(id)
	if !present {
		v.report("", "", "the value is nil")
		return v.result()
	}
	v.content(&untypedField, occurrence{value: value, typ: t})
	if use := t.rootUse(); v.metIdentity || use.constraints != nil {
		root := rootField(bind.Field{Name: "value"}, t)
		root.exact, root.constraints, v.partial = true, use.constraints, !use.onlyRoot
		v.identified = []placedDocument{{Document: &Document{schema: s, name: root.name(), field: root, value: value}}}
	}
	return v.result()
}

// rootUse is what a value can be held to when only its type is known, and not its element.
type rootUse struct {
	constraints []*identity.Constraint // those of the one element that has the type
	onlyRoot    bool                   // no element of the type lies inside another
}

func (t *typeDef) findRootUse() (use rootUse) {
	if t.complexTable == nil {
		return use
	}
	var elements []*field
	for _, f := range t.schema.elements {
		if f.typ == t {
			elements = append(elements, f)
		}
	}
	if len(elements) == 0 {
		return use
	}
	nested := slices.ContainsFunc(t.schema.Tables.Complex, func(other *bind.Complex) bool {
		return other.Is&bind.Parts == 0 && slices.ContainsFunc(other.Fields, func(f bind.Field) bool { return f.Type == t.complexTable.ID })
	})
	if len(elements) == 1 && (!nested || t.name.Local == "") {
		use.constraints = elements[0].constraints
	}
	use.onlyRoot = !nested
	return use
}

func (v *validator) document(d *Document) {
	v.notes, v.metIdentity = d.notes, false
	if o, err := d.occurrence(); err != nil {
		v.report("", "", "%v", err)
	} else {
		v.element(d.field, o)
	}
	if v.metIdentity && d.encoding == literal { // references of SOAP encoding repeat what the message said once
		v.identified = append(v.identified, placedDocument{d, v.prefix})
	}
}

func (v *validator) result() error {
	if v.identified != nil && !v.stopped {
		v.checkIdentity()
	}
	if len(v.violations) == 0 {
		return nil
	}
	return &ValidationError{Violations: v.violations}
}

// checkIdentity takes any other problem that it meets, such as a limit, only if the walk cannot
// have reported it already.
func (v *validator) checkIdentity() {
	walkFoundNothing := len(v.violations) == 0
	raw := newRawChecker(v.schema, func(p Problem) {
		if walkFoundNothing {
			v.add(func() Problem { return p })
		}
	})
	raw.check.identity.Report = func(at identity.Place, value, reason string) {
		v.add(func() Problem { return Problem{Path: at.Path, Value: value, Reason: reason} })
	}
	for _, d := range v.identified {
		raw.schema = d.schema
		raw.checkDocument(d.Document, d.field, func() Problem { return Problem{Path: cmp.Or(d.path, "/")} })
	}
	if !v.partial {
		raw.check.identity.Finish()
	}
}
