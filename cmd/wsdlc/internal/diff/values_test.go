package diff_test

import (
	"fmt"
	"strings"
	"testing"
)

// restriction takes facets as name=value.
func restriction(base string, facets ...string) string {
	text := `<restriction base="` + base + `">`
	for _, facet := range facets {
		name, value, _ := strings.Cut(facet, "=")
		text += fmt.Sprintf(`<%s value="%s"/>`, name, value)
	}
	return text + `</restriction>`
}

func TestSimpleTypes(t *testing.T) {
	r := restriction
	list := func(item string) string { return `<list><simpleType>` + item + `</simpleType></list>` }
	union := func(members ...string) string {
		return `<union><simpleType>` + strings.Join(members, `</simpleType><simpleType>`) + `</simpleType></union>`
	}
	x, xy := r("string", "enumeration=x"), r("string", "enumeration=x", "enumeration=y")
	wrap := func(definition string) string {
		return echo(`<element name="m"><simpleType>` + definition + `</simpleType></element>`)
	}
	run(t, wrap, wireLines, map[string]edit{
		"wider integer":    edited(r("int"), r("long"), "safe/wire m: the type was xs:int, and is now xs:long"),
		"narrower integer": edited(r("int"), r("unsignedShort"), "wire/safe m: the type was xs:int, and is now xs:unsignedShort"),
		"signed":           edited(r("positiveInteger"), r("integer"), "safe/risky m: the type was xs:positiveInteger, and is now xs:integer"),
		"to decimal":       edited(r("integer"), r("decimal"), "safe/wire m: the type was xs:integer, and is now xs:decimal"),
		"to double":        edited(r("int"), r("double"), "safe/wire m: the type was xs:int, and is now xs:double"),
		"to string":        edited(r("date"), r("string"), "safe/wire m: the type was xs:date, and is now xs:string"),
		"from string":      edited(r("string"), r("date"), "wire/safe m: the type was xs:string, and is now xs:date"),
		"unrelated":        edited(r("date"), r("dateTime"), "wire/wire m: the type was xs:date, and is now xs:dateTime"),
		"name":             edited(r("NCName"), r("NMTOKEN"), "safe/risky m: the type was xs:NCName, and is now xs:NMTOKEN"),
		"white space":      edited(r("string"), r("string", "whiteSpace=collapse"), "risky/risky m: whiteSpace was preserve, and is now collapse"),

		"value added":      edited(x, xy, `safe/risky m: values added: "y"`),
		"value removed":    edited(xy, x, `wire/safe m: values removed: "y"`),
		"values reordered": edited(xy, r("string", "enumeration=y", "enumeration=x")),
		"value respelt":    edited(r("int", "enumeration=1"), r("int", "enumeration=01")),
		"now listed":       edited(r("string"), xy, `wire/safe m: the values are now limited to "x", "y"`),
		"no longer listed": edited(xy, r("string", "maxLength=1"), "safe/risky m: the values are no longer limited to a list"),
		"listed, as integers": edited(r("decimal", "enumeration=7", "enumeration=19"), r("int", "enumeration=7", "enumeration=19"),
			`wire/safe m: a value can no longer be written as "19.0"`, "safe/safe m: the type was xs:decimal, and is now xs:int"),
		"listed, as larger integers": edited(r("int", "enumeration=7"), r("long", "enumeration=7"), "safe/safe m: the type was xs:int, and is now xs:long"),

		"shorter":         edited(r("string", "maxLength=9"), r("string", "maxLength=5"), "wire/safe m: maxLength was 9, and is now 5"),
		"longer":          edited(r("string", "maxLength=9"), r("string", "maxLength=10"), "safe/risky m: maxLength was 9, and is now 10"),
		"minLength":       edited(r("string"), r("string", "minLength=1"), "wire/safe m: minLength was 0, and is now 1"),
		"length":          edited(r("hexBinary", "length=2"), r("hexBinary", "length=3"), "wire/risky m: length was 2, and is now 3"),
		"length respelt":  edited(r("string", "length=2"), r("string", "minLength=2", "maxLength=2")),
		"lower minimum":   edited(r("int", "minInclusive=1"), r("int", "minInclusive=0"), "safe/risky m: minInclusive was 1, and is now 0"),
		"earlier maximum": edited(r("date", "maxInclusive=2030-01-01"), r("date", "maxInclusive=2020-01-01"), "wire/safe m: maxInclusive was 2030-01-01, and is now 2020-01-01"),
		"bound added":     edited(r("decimal"), r("decimal", "maxExclusive=5"), "wire/safe m: maxExclusive 5 added"),
		"bound removed":   edited(r("decimal", "minExclusive=5"), r("decimal"), "safe/risky m: minExclusive 5 removed"),
		"bound opened":    edited(r("decimal", "maxInclusive=5"), r("decimal", "maxExclusive=5.0"), "wire/safe m: the limit was maxInclusive 5, and is now maxExclusive 5.0"),
		"bound respelt":   edited(r("int", "maxInclusive=5"), r("int", "maxExclusive=6")),
		"digits":          edited(r("decimal", "totalDigits=5"), r("decimal", "totalDigits=6"), "safe/risky m: totalDigits was 5, and is now 6"),
		"fraction":        edited(r("decimal", "fractionDigits=3"), r("decimal", "fractionDigits=2"), "wire/safe m: fractionDigits was 3, and is now 2"),
		"implied digits":  edited(r("byte"), r("byte", "totalDigits=3"), "safe/safe m: totalDigits 3 added"),

		"pattern added":    edited(r("string"), r("string", "pattern=a+"), "wire/safe m: pattern a+ added"),
		"pattern widened":  edited(r("string", "pattern=[A-Z]{3}"), r("string", `pattern=\p{L}{3,4}`), `safe/risky m: pattern was [A-Z]{3}, and is now \p{L}{3,4}`),
		"pattern narrowed": edited(r("string", "pattern=[Aa]b"), r("string", "pattern=Ab"), "wire/safe m: pattern was [Aa]b, and is now Ab"),
		"pattern respelt":  edited(r("string", "pattern=a", "pattern=b[0-9][0-9]*"), r("string", "pattern=b[0-9]+|a")),
		"implied length":   edited(r("string", "pattern=a{3}"), r("string", "pattern=a{3}", "maxLength=3"), "safe/safe m: maxLength 3 added"),
		"pattern too hard": edited(r("string", "pattern=[ab]*a[ab]{30}"), r("string", "pattern=[ab]*a[ab]{29}[ab]c?"),
			"wire/risky m: pattern was [ab]*a[ab]{30}, and is now [ab]*a[ab]{29}[ab]c?"),
		"larger count":    edited(r("string", `pattern=\w{1,140}`), r("string", `pattern=\w{1,200}`), `safe/risky m: pattern was \w{1,140}, and is now \w{1,200}`),
		"smaller count":   edited(r("string", `pattern=\w{1,9000}`), r("string", `pattern=\w{1,4000}`), `wire/safe m: pattern was \w{1,9000}, and is now \w{1,4000}`),
		"nested counts":   edited(r("string", `pattern=(\w{1,35} ?){1,5}`), r("string", `pattern=(\w{1,70} ?){1,6}`), `safe/risky m: pattern was (\w{1,35} ?){1,5}, and is now (\w{1,70} ?){1,6}`),
		"count and shape": edited(r("string", `pattern=\p{L}\w{0,900}`), r("string", `pattern=\w{1,950}`), `safe/risky m: pattern was \p{L}\w{0,900}, and is now \w{1,950}`),

		"items":             edited(list(x), list(xy), `safe/risky m: in the items of the list, values added: "y"`),
		"to list":           edited(r("int"), list(r("int")), "safe/wire m: the type was xs:int, and is now a list of xs:int"),
		"members reordered": edited(union(r("int"), x), union(x, r("int"))),
		"member added":      edited(r("int"), union(r("int"), r("date")), "safe/wire m: the type was xs:int, and is now a union of xs:date, xs:int"),
		"member removed":    edited(union(r("int"), r("date")), union(r("int")), "wire/safe m: the type was a union of xs:date, xs:int, and is now a union of xs:int"),
		"member changed":    edited(union(r("int"), xy), union(r("int"), x), `wire/safe m: in a member of the union, values removed: "y"`),
		"members split":     edited(union(r("int"), xy), union(r("int"), x, r("string", "enumeration=y"))),
	})
}

func TestSharedSimpleTypeIsReportedOnce(t *testing.T) {
	was := m(sequence(element("a", "t:Code"), element("b", "t:Code"), element("c", "t:Derived"))) +
		`<simpleType name="Code">` + restriction("string", "maxLength=9") + `</simpleType>` +
		`<simpleType name="Derived">` + restriction("t:Code", "minLength=1") + `</simpleType>`
	run(t, echo, wireLines, map[string]edit{"facet": replaced(was, []string{"9", "5"}, "wire/safe m/a: maxLength was 9, and is now 5")})
}
