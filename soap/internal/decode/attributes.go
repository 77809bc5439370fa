package decode

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// attributes reads the attributes of the latest start tag into the struct owner.
type attributes struct {
	*Decoder
	typ   *model.Type
	owner bind.Ref

	// nameAttachment is set by read if the element's value is the MIME part that its href names.
	nameAttachment bool
	strays         []*model.Field // the fields that an attribute in the wrong namespace was meant for
	openIDs        int            // how many that matched the wildcard are of type xs:ID
}

func (a *attributes) read() error {
	attrs, required := a.source.Attrs(), int32(0)
	for i := range attrs {
		attr := &attrs[i]
		f := a.typ.Attribute(attr.Space, attr.Local)
		if f == nil {
			var err error
			if f, err = a.undeclared(attr); err != nil {
				return err
			} else if f == nil {
				continue
			}
		}
		if !f.Has(bind.Optional) {
			required++
		}
		if err := a.store(f, attr); err != nil {
			return err
		}
	}
	if a.checker != nil {
		for _, f := range a.typ.Attrs {
			if a.checker.NeedsDefault(f) && !a.has(f) {
				a.checker.Default(f)
			}
		}
		a.checker.OneID(a.typ, a.openIDs)
	}
	if required < a.typ.RequiredAttrs {
		return a.reportMissing()
	}
	return nil
}

func (a *attributes) store(f *model.Field, attr *xmlio.Attr) error {
	var into bind.Ref
	var err error
	// As for a child, there is a short cut for plain text.
	if f.Plain && (a.checker == nil || !a.checker.Active()) && a.owner != nil && len(attr.Value) > 0 && attr.Value[0] > ' ' {
		into = f.At(a.owner, bind.Add)
		if err = lexical.Parse(f.Type, into, attr.Value, nil, &a.texts); err == nil && (a.checker == nil || check.Passes(f.Type, into)) {
			return a.values.Spend(len(attr.Value))
		}
	}
	value := text{Decoder: a.Decoder, declared: f, field: f, typ: f.Type.Ready(), owner: a.owner, offset: attr.Offset}
	switch {
	case err != nil:
		return value.retry(into, attr.Value, err)
	case into != nil:
		return cmp.Or(a.values.Spend(len(attr.Value)), value.check(attr.Value, nil))
	}
	return value.store(attr.Value)
}

func (a *attributes) has(f *model.Field) bool {
	_, present := a.source.Attr(f.Space, f.Name)
	return present
}

// undeclared deals with an attribute that has no field, or returns the field that it was meant for.
func (a *attributes) undeclared(attr *xmlio.Attr) (*model.Field, error) {
	switch t := a.typ; {
	case isInstanceMark(attr):
		if a.checker != nil && a.checker.Assertions.Active() {
			a.addInstanceAttr(attr)
		}
		return nil, nil
	case a.isEncodingMark(attr):
		if local := string(attr.Local); local == "position" || (local == "offset" && bracketed(attr.Value) != "0") {
			return nil, a.Errorf("sparse and partly transmitted arrays are not supported")
		}
		return nil, nil
	case t.AnyAttr != nil && t.AnyAttr.Admits(attr.Space):
		return nil, a.open(attr)
	case attr.Space == ns.Envelope11 || attr.Space == ns.Envelope12:
		return nil, nil // SOAP has a receiver ignore these anywhere but on a header
	case t.Has(bind.Parts) && (attr.Space != "" || bytes.EqualFold(attr.Local, []byte("id"))):
		return nil, nil // no schema describes the element around the parts
	case len(a.Path) == 0 && !a.Standalone && attr.Space == ns.SecurityUtility && string(attr.Local) == "Id":
		return nil, nil // a signature needs it on a header, whatever the header's schema says
	case (t == bareType || t.Value != nil) && namesAttachment(attr, a.Attachments):
		a.nameAttachment = true
		return nil, nil
	}
	if f := a.namesake(attr.Local); f != nil {
		return f, a.wrongNamespace("@"+f.Name, "attribute", f, attr.Space)
	}
	if a.problems.Full() {
		return nil, a.kept.Err()
	}
	return nil, a.lose(attr.Offset, "@"+string(attr.Local), attr.Value, "the attribute %s is not in the schema", attrName(attr))
}

// namesake returns the field with a local name, if just one field and one attribute have that name.
func (a *attributes) namesake(local []byte) *model.Field {
	named := func(f *model.Field) bool { return f.Name == string(local) }
	i := slices.IndexFunc(a.typ.Attrs, named)
	if i < 0 || slices.ContainsFunc(a.typ.Attrs[i+1:], named) || slices.Contains(a.strays, a.typ.Attrs[i]) {
		return nil
	}
	a.strays = append(a.strays, a.typ.Attrs[i]) // so that the attributes are searched once for each field
	count := 0
	for _, attr := range a.source.Attrs() {
		if bytes.Equal(attr.Local, local) {
			count++
		}
	}
	if count > 1 {
		return nil
	}
	return a.typ.Attrs[i]
}

// open takes an attribute that the wildcard admits.
func (a *attributes) open(attr *xmlio.Attr) error {
	if a.checker != nil && a.checkOpenAttribute(a.typ.AnyAttr, attr) {
		a.openIDs++
	}
	if a.owner == nil {
		return nil
	}
	var used lexical.Used
	used.Scan(attr.Value, a.source)
	kept := a.schema.Values.Attr(a.typ.AnyAttr.At(a.owner, bind.Add))
	*kept = model.Attr{Name: attrName(attr), Value: string(attr.Value), Namespaces: used.List}
	return a.Spend(attrCost(kept))
}

// checkOpenAttribute reports whether the attribute is an xs:ID.
func (d *Decoder) checkOpenAttribute(wildcard *model.Field, attr *xmlio.Attr) bool {
	return d.checker.OpenAttribute(d.schema, wildcard, attrName(attr), &check.Value{Text: string(attr.Value), Scope: d.scope(), Offset: attr.Offset})
}

func (a *attributes) reportMissing() error {
	for _, f := range a.typ.Attrs {
		if f.Has(bind.Optional) || f.IsImplied() || a.has(f) {
			continue
		}
		if err := a.deviateAt(a.Offset(), "@"+f.Name, nil, "the attribute %s is missing", f.Name); err != nil {
			return err
		}
	}
	return nil
}

// isEncodingMark is false for a reference in a literal message, which must not pass unnoticed.
func (a *attributes) isEncodingMark(attr *xmlio.Attr) bool {
	if ns.IsEncoding(attr.Space) {
		return a.Encoding != "" || string(attr.Local) != "ref"
	}
	return a.Encoding != "" && attr.Space == "" && string(attr.Local) == "id"
}

// hasOwnAttrs reports whether there is an attribute other than those of xsi.
func hasOwnAttrs(attrs []xmlio.Attr) bool {
	return slices.ContainsFunc(attrs, func(attr xmlio.Attr) bool { return !isInstanceMark(&attr) })
}

func isInstanceMark(attr *xmlio.Attr) bool {
	switch string(attr.Local) {
	case "type", "nil", "schemaLocation", "noNamespaceSchemaLocation":
		return attr.Space == ns.Instance
	}
	return false
}

func attrName(attr *xmlio.Attr) model.Name {
	return model.Name{Space: attr.Space, Local: string(attr.Local)}
}
