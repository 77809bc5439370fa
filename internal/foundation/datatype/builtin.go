package datatype

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Builtin returns a built-in simple type by its local name, or nil.
func Builtin(name string) *Type { return builtins()[name] }

// BuiltinNames lists the built-in simple types.
func BuiltinNames() []string { return slices.Sorted(maps.Keys(builtins())) }

var builtins = sync.OnceValue(func() map[string]*Type { return newBuiltins(false) })

// newBuiltins returns the types that both versions of XML Schema have.
func newBuiltins(xsd11 bool) map[string]*Type {
	root := &Type{Builtin: "anySimpleType", XSD11: xsd11}
	isFloat := func(s string) bool { _, ok := parseFloat(s, 64, xsd11); return ok }
	types := map[string]*Type{"anySimpleType": root}
	primitive := func(name string, p Primitive, lexical func(string) bool) {
		types[name] = &Type{Builtin: name, Base: root, Primitive: p, WhiteSpace: Collapse, lexical: lexical, XSD11: xsd11}
	}
	derive := func(name, base string, facets Facets, lexical func(string) bool) {
		t := Restrict(types[base], facets)
		if t.Builtin = name; lexical != nil {
			t.lexical = lexical
		}
		types[name] = t
	}

	primitive("string", String, nil)
	types["string"].WhiteSpace = Preserve
	primitive("anyURI", AnyURI, isURI)
	primitive("QName", QName, nil)
	primitive("NOTATION", QName, nil)
	primitive("boolean", Boolean, func(s string) bool { _, ok := ParseBool(s); return ok })
	primitive("decimal", Decimal, func(s string) bool { _, ok := ParseNumber(s); return ok })
	primitive("float", Float, isFloat)
	primitive("double", Double, isFloat)
	primitive("hexBinary", HexBinary, isHex)
	primitive("base64Binary", Base64Binary, IsBase64[string])
	primitive("duration", Duration, func(s string) bool { _, ok := ParseSpan(s); return ok })
	for name, p := range map[string]Primitive{
		"dateTime": DateTime, "date": Date, "time": Time, "gYearMonth": GYearMonth,
		"gYear": GYear, "gMonthDay": GMonthDay, "gMonth": GMonth, "gDay": GDay,
	} {
		primitive(name, p, func(s string) bool { _, ok := parseMoment(s, p, xsd11); return ok })
	}

	derive("normalizedString", "string", Facets{WhiteSpace: "replace"}, nil)
	derive("token", "normalizedString", Facets{WhiteSpace: "collapse"}, nil)
	derive("language", "token", Facets{}, func(s string) bool { return language().MatchString(s) })
	derive("NMTOKEN", "token", Facets{}, func(s string) bool { return s != "" && isName("_"+s) })
	derive("Name", "token", Facets{}, isName)
	derive("NCName", "Name", Facets{}, xmlchar.IsNCName)
	for _, name := range []string{"ID", "IDREF", "ENTITY"} {
		derive(name, "NCName", Facets{}, nil)
	}
	for name, item := range map[string]string{"NMTOKENS": "NMTOKEN", "IDREFS": "IDREF", "ENTITIES": "ENTITY"} {
		t := Restrict(List(types[item]), Facets{MinLength: "1"})
		t.Builtin, t.Base = name, root
		types[name] = t
	}

	derive("integer", "decimal", Facets{}, IsInteger)
	types["integer"].Integer = true
	for _, t := range [][4]string{
		{"nonPositiveInteger", "integer", "", "0"},
		{"negativeInteger", "nonPositiveInteger", "", "-1"},
		{"nonNegativeInteger", "integer", "0", ""},
		{"positiveInteger", "nonNegativeInteger", "1", ""},
		{"long", "integer", "-9223372036854775808", "9223372036854775807"},
		{"int", "long", "-2147483648", "2147483647"},
		{"short", "int", "-32768", "32767"},
		{"byte", "short", "-128", "127"},
		{"unsignedLong", "nonNegativeInteger", "0", "18446744073709551615"},
		{"unsignedInt", "unsignedLong", "0", "4294967295"},
		{"unsignedShort", "unsignedInt", "0", "65535"},
		{"unsignedByte", "unsignedShort", "0", "255"},
	} {
		derive(t[0], t[1], Facets{MinInclusive: t[2], MaxInclusive: t[3]}, nil)
		types[t[0]].steps = types[t[0]].steps[:1] // each range lies within its base's
	}
	return types
}

var language = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)
})

func isName(s string) bool { return xmlchar.IsNCName(strings.ReplaceAll(s, ":", "_")) }

func isHex(s string) bool {
	return len(s)%2 == 0 && strings.Trim(s, "0123456789abcdefABCDEF") == ""
}

// isURI refuses only what no escaping can turn into a URI reference.
func isURI(s string) bool {
	if strings.Count(s, "#") > 1 {
		return false
	}
	for i := range len(s) {
		if s[i] == '%' && (i+2 >= len(s) || !isHex(s[i+1:i+3])) {
			return false
		}
	}
	end := strings.IndexAny(s, ":/?#")
	if end < 0 || s[end] != ':' {
		return true
	}
	const letters = "abcdefghijklmnopqrstuvwxyz"
	scheme := strings.ToLower(s[:end])
	return end > 0 && strings.Contains(letters, scheme[:1]) && strings.Trim(scheme, letters+"0123456789+-.") == ""
}
