package check

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// OpenAttribute checks an attribute that has matched a wildcard, against its declaration if the
// schema has one. It reports whether that makes it an xs:ID. Only the text and its place are read of v.
func (c *Checker) OpenAttribute(s *model.Schema, wildcard *model.Field, name model.Name, v *Value) (isID bool) {
	switch declaration := s.Attribute(name); {
	case !wildcard.AdmitsName(name, declaration != nil):
		c.reportAt(v.Offset, "@"+name.Local, v.Text, "the attribute %s is not allowed here", name)
	case wildcard.Has(bind.Skip):
	case declaration != nil:
		v.Field, v.Type = declaration, declaration.Type.Ready()
		c.Value(v)
		return declaresID(declaration)
	case !wildcard.Has(bind.Lax) && !s.Tables.Open && name.Space != ns.XML:
		c.reportAt(v.Offset, "@"+name.Local, v.Text, "the wildcard is strict, and the schema declares no attribute %s", name)
	case c.Active() && name.Space != ns.Instance:
		c.identity.Attribute(name, datatype.Builtin("anySimpleType"), v.Text, nil)
	}
	c.Assertions.Attribute(name, predicate.Value{Text: v.Text})
	return false
}

// OneID holds an element of type t to one xs:ID, where its wildcard has let in some of that type.
// XML Schema 1.1 allows any number.
func (c *Checker) OneID(t *model.Type, letIn int) {
	if (letIn > 1 || (letIn == 1 && slices.ContainsFunc(t.Attrs, declaresID))) && !t.Schema.Tables.XSD11 {
		c.Report("", "", "the element can have only one attribute of type ID")
	}
}

func declaresID(f *model.Field) bool { return f.Type.Ready().Simple.Builtin == "ID" }

// OpenElement checks a child that a wildcard of the type parent has taken. In XML Schema 1.1, its
// own type must agree with that of any element that parent declares with the same name.
func (c *Checker) OpenElement(parent *model.Type, wildcard *model.Field, name, xsiType model.Name) {
	s, local := parent.Schema, parent.LocalElement(name)
	if local == nil || wildcard.Has(bind.Skip) {
		return
	}
	t := s.TypeByName(xsiType)
	if global := s.Element(name); t == nil && global != nil && !global.Chooses {
		t = global.Type.Ready()
	}
	if t != nil && !t.Substitutes(local.Type.Ready(), s.Untyped) {
		c.Report(name.Local, "", "the element %s has the type %s here, but the content model declares it as %s", name, t.ID, local.Type.ID)
	}
}
