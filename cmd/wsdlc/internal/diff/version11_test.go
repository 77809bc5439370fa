package diff_test

import "testing"

func TestVersion11(t *testing.T) {
	asserting := func(test string) string { return m(`<attribute name="a" type="int"/><assert test="` + test + `"/>`) }
	choosing := func(test, typeName string) string {
		return m(sequence(`<element name="e"><alternative test="` + test + `" type="` + typeName + `"/></element>`))
	}
	open := func(mode, attributes string) string {
		return m(`<openContent mode="` + mode + `"><any processContents="skip" ` + attributes + `/></openContent>`)
	}
	simple := func(definition string) string {
		return `<element name="m"><simpleType>` + definition + `</simpleType></element>`
	}
	run(t, echo, wireLines, map[string]edit{
		"another assertion": edited(asserting("@a"), asserting("@a = 1"), `wire/safe m: assertion "@a = 1" added`, `safe/risky m: assertion "@a" removed`),
		"zone":              edited(simple(restriction("date")), simple(restriction("date", "explicitTimezone=required")), "wire/safe m: explicitTimezone required added"),
		"new type":          edited(simple(restriction("dateTimeStamp")), simple(restriction("dateTime")), "safe/risky m: explicitTimezone required removed", "safe/safe m: the type was xs:dateTimeStamp, and is now xs:dateTime"),
		"another test":      edited(choosing("@a", "int"), choosing("@b", "int"), "wire/wire m/e: the tests that choose the type differ, and cannot be compared"),
		"another type":      edited(choosing("@a", "long"), choosing("@a", "int"), "wire/safe m/e(if @a): the type was xs:long, and is now xs:int"),
		"opened":            edited(m(""), open("suffix", ""), "safe/risky m/*: open content added"),
		"suffix":            edited(open("interleave", ""), open("suffix", ""), "wire/safe m/*: open content can now stand only at the end"),
		"excluded":          edited(open("suffix", ""), open("suffix", `notQName="t:x"`), "wire/safe m/*: the wildcard now refuses {urn:t}x"),
	})
}
