package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// stdMethods spells the options as --std-methods does.
func (o Options) stdMethods() string {
	switch {
	case o.PlainJSON && o.NoXMLMethods:
		return "none"
	case o.PlainJSON:
		return "xml"
	case o.NoXMLMethods:
		return "json"
	}
	return "json,xml"
}

// anyStdMethods reports whether this package, or one that it imports, may have such methods.
func (o Options) anyStdMethods() bool {
	return !o.PlainJSON || !o.NoXMLMethods || slices.ContainsFunc(o.Imports, func(i Import) bool { return i.Options.anyStdMethods() })
}

func isFloat(t plan.Type) bool {
	return t == plan.Type{Name: "float32"} || t == plan.Type{Name: "float64"}
}

// simpleCodecs are those without which the standard library would spell or read a value wrongly.
func (b *builder) simpleCodecs(t *survey.Type) (codecs []plan.Codec) {
	held := b.storage.Simple(t)
	switch underlying := b.underlyingType(held); {
	case held.Alias:
		return nil
	case isFloat(underlying) || underlying.Form == plan.Slice:
		if !b.options.NoXMLMethods {
			codecs = []plan.Codec{plan.MarshalXML, plan.UnmarshalXML, plan.MarshalXMLAttr, plan.UnmarshalXMLAttr}
		}
		if !b.options.PlainJSON && (isFloat(underlying) || isFloat(*underlying.Elem)) {
			codecs = append(codecs, plan.MarshalJSON, plan.UnmarshalJSON)
		}
	case !b.options.NoXMLMethods && underlying.Name == "string" && b.storage.Values(t).WhiteSpace != datatype.Preserve:
		codecs = []plan.Codec{plan.UnmarshalXML}
	}
	return codecs
}

// structCodecs takes inherited fields too, and a nil type for the item of a group.
// A method yields to a field of its name.
func (b *builder) structCodecs(t *survey.Type, members *names.Members, fields []*survey.Field) []plan.Codec {
	var codecs []plan.Codec
	mustOverride := b.extendsImported(t) && b.options.anyStdMethods()
	if !b.options.NoXMLMethods || mustOverride {
		codecs = []plan.Codec{plan.MarshalXML, plan.UnmarshalXML}
	}
	if !b.options.PlainJSON || mustOverride {
		codecs = append(codecs, b.jsonCodecs(members, fields, t != nil && t.ArrayItem != nil)...)
	}
	return slices.DeleteFunc(codecs, func(c plan.Codec) bool { return members.Has(string(c)) })
}

// jsonCodecs returns none if a struct can do without, since they keep a user's struct from embedding it.
func (b *builder) jsonCodecs(members *names.Members, fields []*survey.Field, isArray bool) (codecs []plan.Codec) {
	holdsInterface := slices.ContainsFunc(fields, func(f *survey.Field) bool { return f.Kind == bind.Element && b.storage.Polymorphic(f.Type) })
	if isArray || holdsInterface || slices.ContainsFunc(fields, b.holdsFloat) {
		codecs = []plan.Codec{plan.MarshalJSON, plan.UnmarshalJSON}
	}
	// In every other case of a missing JSON method, encoding/json fails by itself.
	if holdsInterface && members.Has(string(plan.MarshalJSON)) {
		codecs = append(codecs, plan.RefuseJSON)
	}
	return codecs
}

// extendsImported reports whether a struct embeds one of another package, whose methods it must then override.
func (b *builder) extendsImported(t *survey.Type) bool {
	if t == nil || t.Embedded() == nil {
		return false
	}
	_, imported := b.shared.Type(t.Embedded())
	return imported || b.extendsImported(t.Embedded())
}

// holdsFloat reports whether a field can be INF or NaN, and has no named type to see to that.
func (b *builder) holdsFloat(f *survey.Field) bool {
	t := b.occurrenceType(f)
	return isFloat(t) || (t.Form == plan.Slice && isFloat(*t.Elem))
}

// refuseWrongXML marks a field of each struct that lacks an XML method, or else one that it inherits.
func (b *builder) refuseWrongXML(structs []*plan.Struct) {
	if b.options.NoXMLMethods {
		return
	}
	byID := make(map[string]*plan.Struct, len(structs))
	for _, s := range structs {
		byID[s.Table.ID] = s
	}
	for _, s := range structs {
		if slices.Contains(s.Codecs, plan.MarshalXML) && slices.Contains(s.Codecs, plan.UnmarshalXML) {
			continue
		}
		for s.Embeds != "" && (len(s.Fields) == 0 || s.Fields[0].Access == plan.ViaBase) {
			s = byID[s.Table.Base]
		}
		if len(s.Fields) > 0 {
			s.Fields[0].RefusesXML = true
		}
	}
}
