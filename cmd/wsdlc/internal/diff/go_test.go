package diff_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
)

func goLines(changes []change.Change) (lines []string) {
	for _, c := range changes {
		if c.Impact == change.BreaksGo {
			lines = append(lines, c.Path+": "+c.Message)
		}
	}
	return lines
}

func TestGoTypes(t *testing.T) {
	simple := func(name, definition string) string {
		return `<simpleType name="` + name + `">` + definition + `</simpleType>`
	}
	unit := func(values ...string) string { return simple("Unit", restriction("string", values...)) }
	pet := `<complexType name="Pet">` + sequence(a) + `</complexType>`
	dog := `<complexType name="Dog"><complexContent><extension base="t:Pet">` + sequence(b) + `</extension></complexContent></complexType>`
	home := m(sequence(element("x", "t:Pet"), element("y", "t:Pet"))) + pet
	id := `<attribute name="a" type="int" use="required"/>`
	run(t, schema, goLines, map[string]edit{
		"field added":   edited(m(sequence(a)), m(sequence(a, b))),
		"field removed": edited(m(sequence(a, element("b", "int", optional, `default="1"`))), m(sequence(a)), "M.B: field removed"),
		"field retyped": edited(m(sequence(a)), m(sequence(element("a", "int", optional))), "M.A: the field was int32, and is now *int32"),
		"field respelt": edited(m(sequence(a)), m(sequence(element("A", "int")))),
		"field usurped": edited(m(id), m(sequence(a)+id), "M.A: the field stood for the attribute a, which is now M.AAttr, and stands for the element a"),
		"getter":        replaced(m(sequence(element("a", "int", optional, `default="1"`))), []string{`default="1"`, ""}, "M.AOrDefault: method removed"),
		"alias": edited(m(sequence(element("a", "decimal"))),
			m(sequence(element("a", "t:Amount")))+simple("Amount", restriction("decimal"))),
		"type removed":     edited(a+unit("enumeration=m"), a, "Unit: type removed"),
		"type renamed":     replaced(home, []string{"Pet", "Animal"}, "M.X: the field was Pet, and is now Animal (and in 1 more place)", "Pet: type removed"),
		"first derived":    edited(home, home+dog, "M.X: the field was Pet, and is now AnyPet (and in 1 more place)"),
		"moved to base":    replaced(pet+dog, []string{a, a + b, b, ""}, "Dog.B: field removed: it is now in the embedded Pet, which a composite literal must name"),
		"underlying":       replaced(unit(), []string{"string", "int"}, "Unit: the type was string, and is now int32"),
		"element removed":  edited(a+b, a, "BElement: element variable removed"),
		"constant added":   edited(unit("enumeration=m"), unit("enumeration=m", "enumeration=s")),
		"constant removed": edited(unit("enumeration=m", "enumeration=s"), unit("enumeration=m"), "UnitS: constant removed"),
		"constant respelt": edited(unit("enumeration=m"), unit("enumeration=M"), `UnitM: the value was "m", and is now "M"`),
		"constant usurped": edited(unit("enumeration=m"), unit("enumeration=m", "enumeration=M"),
			`UnitM: the constant stood for "m", which is now UnitM2, and stands for "M"`),
	})
}

func TestGoServices(t *testing.T) {
	plain := echo(m(""))
	run(t, asIs, goLines, map[string]edit{
		"method":    replaced(plain, []string{"Echo", "Repeat"}, "ShopClient.Echo: method removed"),
		"signature": replaced(plain, []string{`<output message="t:M"/>`, ""}, "ShopClient.Echo: the method was func(*M) (*M, error), and is now func(*M) error"),
		"client":    replaced(plain, []string{`"Shop"`, `"Store"`, `"t:Shop"`, `"t:Store"`}, "ShopClient: interface removed"),
		"address":   replaced(plain, []string{"com/1", "com/2"}),
		"namespace": replaced(plain, []string{"urn:t", "urn:u"}),
	})
}
