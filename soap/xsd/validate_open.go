package xsd

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Open content is what the schema leaves to a wildcard or to xs:anyType. It is always checked as
// XML, in one pass: from the document, or from the encoded form of the Any that holds it.

var laxWildcard = field{Field: bind.Field{Kind: bind.AnyElement, Is: bind.Lax | bind.Except}, typ: anyType}

// checkWildcard checks an element that matched a wildcard, against its declaration if it has one.
func (d *Decoder) checkWildcard(wildcard *field) error {
	r := &d.reader
	declaration := d.schema.link().elements[r.Name()]
	_, typed := r.Attr(ns.Instance, "type")
	switch {
	case wildcard.is(bind.Skip):
		return r.Skip()
	case declaration != nil && declaration.is(bind.Abstract):
		d.violate(r.Offset(), "", "", "the element %s is abstract", r.Name())
	case declaration == nil && !typed && !wildcard.is(bind.Lax) && !d.schema.Tables.Open:
		d.violate(r.Offset(), "", "", "the wildcard is strict, and the schema declares no element %s", r.Name())
		return r.Skip()
	}
	return d.element(cmp.Or(declaration, &untypedField), nil)
}

// checkOpen checks an element of type xs:anyType or xs:anySimpleType.
func (d *Decoder) checkOpen(f *field) error {
	if id, refers := d.reference(f.typ); refers {
		return d.follow(id, func() error { return d.checkOpen(f) })
	}
	t := d.openType(f)
	isNil, absent, err := d.nilMark(f)
	switch {
	case err != nil:
		return err
	case t == nil || absent:
		return d.reader.Skip()
	case t == anyType:
		return d.checkLax(f, isNil)
	case t.simple != nil:
		return d.attributedSimple(f, t, t, QName{}, nil, isNil)
	}
	return d.concrete(f, t, nil, isNil)
}

// openType applies xsi:type. It gives nil if there is nothing to check the element against.
func (d *Decoder) openType(f *field) *typeDef {
	r, name := &d.reader, d.takeImpliedOpen()
	text, typed := r.Attr(ns.Instance, "type")
	var err error
	if typed {
		name, err = r.Resolve(text)
	} else if name.Local == "" {
		return f.typ
	}
	switch t := d.schema.typeByName(name); {
	case t == nil && d.schema.Tables.Open:
	case err != nil:
		d.violate(r.Offset(), "@xsi:type", string(text), "%v", err)
	case t == nil:
		d.violate(r.Offset(), "@xsi:type", name.String(), "the schema has no type %s", name)
	case !t.substitutes(f.typ, f):
		d.violate(r.Offset(), "@xsi:type", name.String(), "the type %s cannot stand for %s here", name, f.typ.name.Local)
	default:
		return t
	}
	return nil
}

// checkLax checks whatever the schema declares among an element's attributes and descendants.
func (d *Decoder) checkLax(f *field, isNil bool) error {
	r := &d.reader
	for i := range r.Attrs() {
		d.checkOpenAttribute(&laxWildcard, &r.Attrs()[i])
	}
	if isNil && f != &untypedField {
		return d.nilContent(f, anyType)
	}
	for {
		token, err := r.Next()
		if err != nil || token == xmlio.End {
			return err
		}
		if token == xmlio.Text {
			if f.is(bind.Fixed) {
				d.checkFixedContent(f, r.Text())
			}
			continue
		}
		if f.is(bind.Fixed) {
			d.checkFixedContent(f, nil)
		}
		d.path.push(d.check.openStep(len(d.path), r.Name().Local), 0, 0)
		if err := d.checkWildcard(&laxWildcard); err != nil {
			return err
		}
		d.path.pop()
	}
}

func (c *checker) openStep(depth int, name string) *field {
	for len(c.openSteps) <= depth {
		c.openSteps = append(c.openSteps, new(field))
	}
	c.openSteps[depth].Name = name
	return c.openSteps[depth]
}

func (d *Decoder) checkOpenAttribute(wildcard *field, a *xmlio.Attr) {
	name := attrName(a)
	declaration, reason := d.schema.openAttribute(wildcard, name)
	switch {
	case reason != "":
		d.violate(a.Offset, "@"+name.Local, string(a.Value), "%s", reason)
	case declaration != nil:
		d.checkValue(&simpleValue{declared: declaration, typ: declaration.typ.ready(), offset: a.Offset}, a.Value, &d.reader)
	case d.check.identity.Active() && !isInstanceMark(a) && !wildcard.is(bind.Skip):
		d.check.identity.Attribute(name, datatype.Builtin("anySimpleType"), string(a.Value), nil)
	}
}

// checkOneID holds an element to one xs:ID, where a wildcard has let in an attribute of that type.
func (d *Decoder) checkOneID(t *typeDef) {
	isID := func(f *field) bool { return f != nil && f.typ.ready().simple.Builtin == "ID" }
	count := 0
	for i := range d.reader.Attrs() {
		if a := &d.reader.Attrs()[i]; t.attribute(a) == nil {
			if declaration, _ := d.schema.openAttribute(t.anyAttr, attrName(a)); isID(declaration) {
				count++
			}
		}
	}
	if count > 1 || (count == 1 && slices.ContainsFunc(t.attrs, isID)) {
		d.violate(d.reader.Offset(), "", "", "the element can have only one attribute of type ID")
	}
}

// openAttribute gives the declaration to check an attribute of a wildcard against, or why it is not allowed.
func (s *Schema) openAttribute(wildcard *field, name QName) (declaration *field, reason string) {
	switch declaration = s.link().attributes[name]; {
	case !wildcard.admits(name.Space):
		return nil, fmt.Sprintf("the attribute %s is not allowed here", name)
	case wildcard.is(bind.Skip):
		return nil, ""
	case declaration == nil && !wildcard.is(bind.Lax) && !s.Tables.Open && name.Space != ns.XML:
		return nil, fmt.Sprintf("the wildcard is strict, and the schema declares no attribute %s", name)
	}
	return declaration, ""
}

// storeAndCheckOpen reads open content into an Any, and then checks that.
func (d *Decoder) storeAndCheckOpen(f *field, owner bind.Ref) error {
	c, a := d.check, f.slot(owner, f.number, bind.Add).(*Any)
	origin := d.problem(d.reader.Offset(), "", "", "")
	if err := d.openElement(f, a); err != nil || (!c.identity.Active() && d.schema.needsNoCheck(f, a)) {
		return err
	}
	if c.raw == nil {
		c.raw = newRawChecker(d.schema, c.violation)
		c.raw.check.identity = c.identity
	}
	c.identity.Here = c.raw.decoder.here
	c.raw.checkAny(f, a, func() Problem { return origin })
	c.identity.Here = d.here
	return d.checkIdentityCost()
}
