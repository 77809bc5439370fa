package xsd

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// simpleValue says where the text of an element or an attribute goes.
type simpleValue struct {
	declared *field // the element or the attribute
	field    *field // the one that holds the value: the same, or the simple content of its type
	typ      *typeDef
	owner    bind.Ref
	offset   int
}

// step gives what leads to the value from the element at hand.
func (v *simpleValue) step() string {
	if v.declared.Kind == bind.Attribute {
		return "@" + v.declared.Name
	}
	return ""
}

// simple reads the text of the element f, which is of type t, into the field target.
func (d *Decoder) simple(f *field, t *typeDef, target *field, owner bind.Ref) error {
	v := simpleValue{declared: f, field: target, typ: t, owner: owner, offset: d.reader.Offset()}
	switch {
	case d.byHref:
		return d.attachmentValue(v, d.attachmentByHref)
	case t.scoped:
		return d.scopedSimple(v)
	case t.primitive == datatype.Base64Binary && t.values == nil && !t.simple.HasPattern():
		// Base64 checks its own characters, and is indifferent to the kind of line break.
		if text, ok := d.reader.RawContent(); ok {
			if d.mayOverwrite(text) {
				return d.storeInPlace(v, text)
			}
			return d.value(v, text, &d.reader)
		}
	}
	text, token, err := d.reader.Content()
	switch {
	case err != nil:
		return err
	case token == xmlio.Start:
		return d.simpleWithChildren(v, text)
	}
	return d.value(v, text, &d.reader)
}

// value stores text, and checks it if the decoder validates.
func (d *Decoder) value(v simpleValue, text []byte, scope *xmlio.Reader) error {
	t, kind := v.typ, "attribute"
	if v.declared.Kind != bind.Attribute {
		if kind = "element"; len(text) == 0 && v.declared.is(bind.Default|bind.Fixed) {
			text, scope = []byte(v.declared.Value), nil
		}
		if d.spelling != nil {
			d.spelling.Text, d.spelling = string(text), nil
		}
	}
	if v.owner != nil {
		if t.needsText() && len(xmlchar.Trim(text)) == 0 {
			return d.deviate(v.offset, v.step(), text, "the %s is empty, want a %s", kind, t.simple.Builtin)
		}
		if err := d.Spend(t.costOf(text, scope)); err != nil {
			return err
		}
		into := v.field.add(v.owner, t)
		if err := t.parse(into, text, scope, &d.texts); err != nil {
			return d.mend(v, into, text, err)
		}
		if v.declared.orFixed(t, into) != into {
			// Encoding and Validate would take this value for one that was left to be filled in.
			return d.deviate(v.offset, v.step(), text, notTheFixedValue, text, v.declared.Value)
		}
	}
	if d.check == nil {
		return nil
	}
	if d.checkValue(&v, text, scope); t.holdsID {
		return d.checkIdentityCost()
	}
	return nil
}

// mayOverwrite holds for one value at most, and for none that may have to be read again: to be
// mended, or because the document has references.
func (d *Decoder) mayOverwrite(text []byte) bool {
	if !d.Disposable || d.Encoding != "" || d.check != nil || d.document == nil || len(text) <= len(d.document)/2 {
		return false
	}
	if !d.mayRepair() && d.Mend == nil {
		return true
	}
	return datatype.IsBase64(text) && !slices.ContainsFunc([]string{`"#`, `'#`, ns.Serialization, ns.Encoding12}, func(sign string) bool {
		return bytes.Contains(d.document, []byte(sign))
	})
}

func (d *Decoder) storeInPlace(v simpleValue, text []byte) error {
	into := v.field.add(v.owner, v.typ)
	data, ok := v.typ.underlying(into).(*[]byte)
	if !ok {
		return d.refuse(v.offset, "", text, v.typ.parse(into, text, nil, nil))
	}
	start := excerpt(xmlchar.Trim(text))
	d.reader.GiveAway()
	if *data, ok = datatype.DecodeBase64InPlace(text); !ok {
		return d.refuse(v.offset, "", []byte(start), invalid(start, v.typ.simple.Builtin))
	}
	if len(*data) < len(d.document)/4 {
		*data = bytes.Clone(*data) // it was mostly white space, and must not keep the document alive
	}
	return nil
}

// scopedSimple reads a value before the end tag takes its namespaces out of scope.
func (d *Decoder) scopedSimple(v simpleValue) error {
	token, err := d.reader.Next()
	switch {
	case err != nil:
		return err
	case token == xmlio.Start:
		if err := d.refuseChild(v); err != nil {
			return err
		}
		return d.skipChildAndParent()
	case token == xmlio.End:
		return d.value(v, nil, &d.reader)
	}
	if err := d.value(v, d.reader.Text(), &d.reader); err != nil {
		return err
	}
	_, err = d.textAlone()
	return err
}

func (d *Decoder) skipChildAndParent() error {
	if err := d.reader.Skip(); err != nil {
		return err
	}
	return d.reader.Skip()
}

func (d *Decoder) refuseChild(v simpleValue) error {
	return d.refuse(d.reader.Offset(), "", nil, fmt.Errorf("found the element %.200s, want a %s", d.reader.Name(), v.typ.simple.Builtin))
}

// simpleWithChildren goes on from the first child of an element that should have none.
func (d *Decoder) simpleWithChildren(v simpleValue, before []byte) error {
	switch {
	case d.atInclude() && (d.Attachments != nil || v.typ.primitive == datatype.Base64Binary):
		if len(xmlchar.Trim(before)) > 0 {
			return d.Errorf("the element has both text and an xop:Include")
		}
		return d.attachmentValue(v, d.include)
	case d.Mode == Strict:
		if err := d.unexpected(notInSimpleValue); err != nil {
			return err
		}
		return d.reader.Skip()
	case v.typ.primitive == datatype.String && !d.Exact:
		return d.markupValue(v)
	case v.typ.primitive == datatype.String || !d.reader.IsEmpty():
		return d.refuseChild(v) // the value, or part of it, may be in the child
	}
	text := bytes.Clone(before)
	if err := d.unexpected(notInSimpleValue); err != nil {
		return err
	}
	after, err := d.textAlone()
	switch {
	case err != nil:
		return err
	case len(xmlchar.Trim(text)) > 0 && len(xmlchar.Trim(after)) > 0:
		return d.refuse(v.offset, "", text, fmt.Errorf("an element stands in the middle of a %s", v.typ.simple.Builtin))
	}
	return d.value(v, append(text, after...), &d.reader)
}

// markupValue takes for a string what its sender forgot to escape.
func (d *Decoder) markupValue(v simpleValue) error {
	markup, err := d.reader.Markup()
	if err == nil {
		err = d.deviate(v.offset, "", nil, "the string holds markup, which was kept as text")
	}
	if err != nil {
		return err
	}
	return d.value(v, bytes.ReplaceAll(markup, []byte("\r\n"), []byte("\n")), &d.reader)
}

const notInSimpleValue = "is not allowed inside a simple value"

// textAlone reads up to the end tag of an element that should have no more children.
func (d *Decoder) textAlone() ([]byte, error) {
	var gathered []byte
	for {
		text, token, err := d.reader.Content()
		if err != nil || (token == xmlio.End && gathered == nil) {
			return text, err
		}
		if gathered = append(gathered, text...); token == xmlio.End {
			return gathered, nil
		}
		if err := d.unexpected(notInSimpleValue); err != nil {
			return nil, err
		}
	}
}
