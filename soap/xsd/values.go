package xsd

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// values gives the engine its way into the value types. See [model.Values].
type values struct{}

func (values) Parse(into bind.Ref, text string, t *datatype.Type) (ok bool, err error) {
	if t.XSD11 && t.Primitive >= datatype.DateTime {
		return parseMoment11(into, text, t)
	}
	switch p := into.(type) {
	case *Decimal:
		*p, err = ParseDecimal(text)
	case *DateTime:
		*p, err = ParseDateTime(text)
	case *Date:
		*p, err = ParseDate(text)
	case *PartialDate:
		if *p, err = ParsePartialDate(text); err != nil || p.kind != t.Primitive {
			err = lexical.Invalid(text, t.Builtin)
		}
	default:
		return false, nil
	}
	return true, err
}

// parseMoment11 is Parse for the dates of XML Schema 1.1, which has a year 0000.
func parseMoment11(into bind.Ref, text string, t *datatype.Type) (ok bool, err error) {
	if _, valid := datatype.ParseMoment11(text, t.Primitive); !valid {
		text, err = "", lexical.Invalid(text, t.Builtin)
	}
	switch p := into.(type) {
	case *DateTime:
		*p = DateTime{text}
	case *Date:
		*p = Date{text}
	case *PartialDate:
		*p = PartialDate{text, t.Primitive}
	default:
		return false, nil
	}
	return true, err
}

func (values) Text(value bind.Ref) (string, bool) {
	switch p := value.(type) {
	case *Decimal:
		return p.String(), true
	case *DateTime:
		return p.String(), true
	case *Date:
		return p.String(), true
	case *Time:
		return p.String(), true
	case *Duration:
		return p.String(), true
	}
	return "", false
}

func (values) Nillable(wrapper bind.Ref, at int) (bind.Ref, *bool) {
	return wrapper.(nillable).slot(at)
}

func (values) Scoped(value bind.Ref) *model.ScopedText {
	scoped, _ := value.(*ScopedText)
	return (*model.ScopedText)(scoped)
}

func (values) Attr(value bind.Ref) *model.Attr {
	attr, _ := value.(*Attr)
	return (*model.Attr)(attr)
}

func (values) Raw(value bind.Ref) model.Raw {
	a, _ := value.(*Any)
	if a == nil {
		return model.Raw{}
	}
	return model.Raw{Name: &a.Name, Type: &a.Type, Nil: &a.Nil, Text: &a.Text, Tail: &a.Tail, Namespaces: &a.Namespaces, RawLists: (*rawLists)(a)}
}

func (values) NewRaw() bind.Ref { return new(Any) }

type rawLists Any

func (a *rawLists) Attr(at int) *model.Attr { return values{}.Attr(bind.Many(&a.Attrs, at)) }
func (a *rawLists) Child(at int) model.Raw  { return values{}.Raw(bind.Many(&a.Children, at)) }
