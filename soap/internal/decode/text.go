package decode

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// text is the simple value of an element or an attribute.
type text struct {
	*Decoder
	declared *model.Field // the element or the attribute
	field    *model.Field // what holds the value in owner: the same, or the simple content of its type
	typ      *model.Type
	owner    bind.Ref
	offset   int
	named    *model.Type // the simple type that an xsi:type gives it, or nil
	spelling *string     // where a note wants the text as it is written, or nil
}

// text returns the element's value, which is of type t and goes in a field of owner.
func (e element) text(field *model.Field, t *model.Type, owner bind.Ref) *text {
	return &text{Decoder: e.Decoder, declared: e.field, field: field, typ: t, owner: owner, offset: e.Offset()}
}

// read reads an element's value, up to its end tag.
func (v *text) read() error {
	switch t := v.typ; {
	case t.Scoped:
		return v.readScoped()
	case t.Primitive == datatype.Base64Binary && v.Reader != nil && t.Enumeration == nil && !t.Simple.HasPattern():
		// Base64 checks its own characters, and is indifferent to the kind of line break.
		if content, ok := v.Reader.RawContent(); ok && v.mayOverwrite(content) {
			return v.storeInPlace(content)
		} else if ok {
			return v.store(content)
		}
	}
	content, token, err := v.source.Content()
	switch {
	case err != nil:
		return err
	case token == xmlio.Start:
		return v.readAroundChild(content)
	}
	return v.store(content)
}

// store parses content into the field, and checks it if the decoder validates.
func (v *text) store(content []byte) error {
	t, f, kind := v.typ, v.declared, "attribute"
	var scope lexical.Scope
	if t.Scoped || v.named != nil {
		scope = v.source
	}
	if f.Kind != bind.Attribute {
		if kind = "element"; len(content) == 0 && f.Has(bind.Default|bind.Fixed) {
			content, scope = []byte(f.Value), nil
		}
	}
	if v.spelling != nil {
		*v.spelling = string(content)
	}
	if v.owner != nil {
		if needsText(t) && len(xmlchar.Trim(content)) == 0 {
			return v.deviateAt(v.offset, check.Step(f), content, "the %s is empty, want a %s", kind, t.Simple.Builtin)
		}
		if err := v.values.Spend(textCost(t, content, scope)); err != nil {
			return err
		}
		into := v.field.Add(v.owner)
		if err := lexical.Parse(t, into, content, scope, &v.texts); err != nil {
			return v.retry(into, content, err)
		}
		if lexical.OrFixed(f, t, into) != into {
			// Encoding and Validate would take this value for one that was left to be filled in.
			return v.deviateAt(v.offset, check.Step(f), content, check.NotFixed, content, f.Value)
		}
		if v.checker != nil && v.named == nil && v.checker.NeedsOnlyType(f, t) && !t.Scoped && check.Passes(t, into) {
			return nil
		}
	}
	switch {
	case v.checker == nil:
		return nil
	case scope == nil:
		return v.check(content, nil)
	}
	return v.check(content, v.scope())
}

func (v *text) check(content []byte, scope datatype.Scope) error {
	v.checker.Value(&check.Value{Field: v.declared, Type: v.typ, Named: v.named, Text: v.texts.Keep(content), Scope: scope, Offset: v.offset})
	return v.checker.Err()
}

// scope returns the namespaces in force, in the form that checking takes.
func (in *input) scope() datatype.Scope {
	from := in.source
	return func(prefix string) (string, bool) { return from.Lookup([]byte(prefix)) }
}

// needsText reports whether the empty string is never a value of a type's primitive.
func needsText(t *model.Type) bool {
	switch t.Primitive {
	case datatype.None, datatype.String, datatype.AnyURI, datatype.HexBinary, datatype.Base64Binary:
		return false
	}
	return true
}

// mayOverwrite reports whether base64 can be decoded over the document. That holds for one value at
// most, and for none that may have to be read again: to be mended, or because there are references.
func (v *text) mayOverwrite(content []byte) bool {
	if !v.Disposable || v.Encoding != "" || v.checker != nil || v.document == nil || len(content) <= len(v.document)/2 {
		return false
	}
	if !v.mayRepair() && v.Mend == nil {
		return true
	}
	return datatype.IsBase64(content) && !slices.ContainsFunc([]string{`"#`, `'#`, ns.Serialization, ns.Encoding12}, func(sign string) bool {
		return bytes.Contains(v.document, []byte(sign))
	})
}

func (v *text) storeInPlace(content []byte) error {
	into := v.field.Add(v.owner)
	data, ok := v.typ.Underlying(into).(*[]byte)
	if !ok {
		return v.refuse(v.offset, "", content, lexical.Parse(v.typ, into, content, nil, nil))
	}
	start := []byte(lexical.Excerpt(xmlchar.Trim(content)))
	v.Reader.GiveAway()
	if *data, ok = datatype.DecodeBase64InPlace(content); !ok {
		return v.refuse(v.offset, "", start, lexical.Invalid(start, v.typ.Simple.Builtin))
	}
	if len(*data) < len(v.document)/4 {
		*data = bytes.Clone(*data) // it was mostly white space, and must not keep the document alive
	}
	return nil
}

// readScoped stores the value before the end tag takes its namespaces out of scope.
func (v *text) readScoped() error {
	token, err := v.source.Next()
	switch {
	case err != nil:
		return err
	case token == xmlio.Start:
		if err := v.refuseChild(); err != nil {
			return err
		}
		return v.skipChildAndParent()
	case token == xmlio.End:
		return v.store(nil)
	}
	if err := v.store(v.source.Text()); err != nil {
		return err
	}
	_, err = v.remainingText()
	return err
}

func (v *text) refuseChild() error {
	return v.refuse(v.Offset(), "", nil, fmt.Errorf("found the element %.200s, want a %s", v.source.Name(), v.typ.Simple.Builtin))
}

// readAroundChild goes on from the first child of an element that should have none.
func (v *text) readAroundChild(before []byte) error {
	switch primitive := v.typ.Primitive; {
	case v.at(ns.XOP, "Include") && (v.Attachments != nil || primitive == datatype.Base64Binary):
		return v.readInclude(before)
	case !v.Lenient:
		if err := v.skipUnexpected(notInSimpleValue); err != nil {
			return err
		}
		return v.source.Skip()
	case primitive == datatype.String && !v.Exact:
		return v.readMarkup()
	case primitive == datatype.String || !v.source.IsEmpty():
		return v.refuseChild() // the value, or part of it, may be in the child
	}
	before = bytes.Clone(before)
	if err := v.skipUnexpected(notInSimpleValue); err != nil {
		return err
	}
	after, err := v.remainingText()
	switch {
	case err != nil:
		return err
	case len(xmlchar.Trim(before)) > 0 && len(xmlchar.Trim(after)) > 0:
		return v.refuse(v.offset, "", before, fmt.Errorf("an element stands in the middle of a %s", v.typ.Simple.Builtin))
	}
	return v.store(append(before, after...))
}

// readMarkup takes for a string what its sender forgot to escape.
func (v *text) readMarkup() error {
	markup, err := v.source.Markup()
	if err == nil {
		err = v.deviateAt(v.offset, "", nil, "the string holds markup, which was kept as text")
	}
	if err != nil {
		return err
	}
	return v.store(bytes.ReplaceAll(markup, []byte("\r\n"), []byte("\n")))
}
