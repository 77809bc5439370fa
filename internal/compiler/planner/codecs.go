package planner

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// codecChooser decides which methods for encoding/xml and encoding/json a type gets.
type codecChooser struct {
	goTypes
	options Options
}

func (o Options) methods() plan.StdMethods { return cmp.Or(o.StdMethods, plan.AllMethods) }

// anyImport reports whether the methods of a package that is imported, directly or not, pass a test.
func (o Options) anyImport(test func(plan.StdMethods) bool) bool {
	return slices.ContainsFunc(o.Imports, func(i Import) bool { return test(i.Options.methods()) || i.Options.anyImport(test) })
}

// overrides reports whether a struct must hide methods that it may inherit from an imported base.
func (c codecChooser) overrides(t *survey.Type) bool {
	return c.extendsImported(t) && c.options.anyImport(func(m plan.StdMethods) bool { return m != plan.NoMethods })
}

func isFloat(t plan.Type) bool {
	return t == plan.Type{Name: "float32"} || t == plan.Type{Name: "float64"}
}

// ofSimple returns the methods without which the standard library would spell or read a value wrongly.
func (c codecChooser) ofSimple(t *survey.Type) (codecs []plan.Codec) {
	held := c.storage.Simple(t)
	switch underlying := c.underlyingType(held); {
	case held.Alias:
		return nil
	case isFloat(underlying) || underlying.Form == plan.Slice:
		if c.options.methods().HasXML() {
			codecs = []plan.Codec{plan.MarshalXML, plan.UnmarshalXML, plan.MarshalXMLAttr, plan.UnmarshalXMLAttr}
		}
		if c.options.methods().HasJSON() && (isFloat(underlying) || isFloat(*underlying.Elem)) {
			codecs = append(codecs, plan.MarshalJSON, plan.UnmarshalJSON)
		}
	case c.options.methods().HasXML() && underlying.Name == "string" && c.storage.Values(t).WhiteSpace != datatype.Preserve:
		codecs = []plan.Codec{plan.UnmarshalXML}
	}
	return codecs
}

// ofStruct takes inherited fields too, and a nil type for the item of a group.
// A method yields to a field of its name.
func (c codecChooser) ofStruct(t *survey.Type, members *names.Members, fields []*survey.Field) []plan.Codec {
	var codecs []plan.Codec
	mustOverride := c.overrides(t)
	if c.options.methods().HasXML() || mustOverride {
		codecs = []plan.Codec{plan.MarshalXML, plan.UnmarshalXML}
	}
	if c.options.methods().HasJSON() || mustOverride {
		codecs = append(codecs, c.jsonCodecs(members, fields, t != nil && t.ArrayItem != nil)...)
	}
	return slices.DeleteFunc(codecs, func(codec plan.Codec) bool { return members.Has(string(codec)) })
}

// jsonCodecs returns none if a struct can do without, since they keep a user's struct from embedding it.
func (c codecChooser) jsonCodecs(members *names.Members, fields []*survey.Field, isArray bool) (codecs []plan.Codec) {
	holdsInterface := slices.ContainsFunc(fields, c.holdsInterface)
	if isArray || holdsInterface || slices.ContainsFunc(fields, c.holdsFloat) || c.standsInForImport(fields) {
		codecs = []plan.Codec{plan.MarshalJSON, plan.UnmarshalJSON}
	}
	// In every other case of a missing JSON method, encoding/json fails by itself.
	if holdsInterface && members.Has(string(plan.MarshalJSON)) {
		codecs = append(codecs, plan.RefuseJSON)
	}
	return codecs
}

func (c codecChooser) holdsInterface(f *survey.Field) bool {
	return f.Kind == bind.Element && c.storage.Polymorphic(f.Type)
}

// standsInForImport reports whether fields hold a shared type that needs JSON methods, and whose
// package may have been generated with none.
func (c codecChooser) standsInForImport(fields []*survey.Field) bool {
	if !c.options.anyImport(func(m plan.StdMethods) bool { return m == plan.NoMethods }) {
		return false
	}
	seen := map[*survey.Field]bool{}
	var needsMethods func(f *survey.Field) bool
	needsMethods = func(f *survey.Field) bool {
		if seen[f] {
			return false
		}
		seen[f] = true
		if f.Item != nil {
			return slices.ContainsFunc(f.Item.Fields, needsMethods)
		}
		for t := f.Type; t != nil; t = cmp.Or(t.Item, t.Base) {
			if t.ArrayItem != nil || (t.Builtin && (t.Name.Local == "float" || t.Name.Local == "double")) || slices.ContainsFunc(t.Fields, needsMethods) {
				return true
			}
		}
		return c.holdsInterface(f)
	}
	return slices.ContainsFunc(fields, func(f *survey.Field) bool {
		if f.Type == nil {
			return false
		}
		_, imported := c.shared.Type(f.Type)
		return imported && needsMethods(f)
	})
}

// extendsImported reports whether a struct embeds one of another package, whose methods it must then override.
func (c codecChooser) extendsImported(t *survey.Type) bool {
	if t == nil || t.Embedded() == nil {
		return false
	}
	_, imported := c.shared.Type(t.Embedded())
	return imported || c.extendsImported(t.Embedded())
}

// holdsFloat reports whether a field can be INF or NaN, and has no named type to see to that.
func (c codecChooser) holdsFloat(f *survey.Field) bool {
	t := c.occurrenceType(f)
	return isFloat(t) || (t.Form == plan.Slice && isFloat(*t.Elem))
}

// refuseWrongXML marks a field of each struct that lacks an XML method, or else one that it inherits.
func (c codecChooser) refuseWrongXML(structs []*plan.Struct) {
	if !c.options.methods().HasXML() {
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
