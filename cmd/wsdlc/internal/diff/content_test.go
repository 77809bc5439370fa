package diff_test

import "testing"

const optional = `minOccurs="0"`

var a, b, c = element("a", "int"), element("b", "string"), element("c", "date")

func TestElements(t *testing.T) {
	children := func(particles ...string) string { return m(sequence(particles...)) }
	withA := func(attributes string) string { return children(element("a", "int", attributes)) }
	run(t, echo, wireLines, map[string]edit{
		"required added":   edited(children(a), children(a, b), "wire/risky m/b: required element added"),
		"optional added":   edited(children(a), children(element("b", "string", optional), a), "safe/risky m/b: optional element added"),
		"first added":      edited(m(""), children(a), "wire/risky m/a: required element added"),
		"required removed": edited(children(a, b), children(a), "wire/wire m/b: required element removed"),
		"optional removed": edited(children(a, element("b", "string", optional)), children(a), "wire/safe m/b: optional element removed"),
		"renamed":          edited(children(a, b), children(a, element("x", "string")), "wire/wire m/b: renamed to x"),
		"replaced":         edited(children(a, b), children(a, c), "wire/wire m/b: required element removed", "wire/risky m/c: required element added"),
		"reordered":        edited(children(a, b, c), children(a, c, b), "wire/wire m/c: now comes before b"),
		"qualified":        edited(children(a), withA(`form="qualified"`), `wire/wire m/a: the namespace was none, and is now "urn:t"`),
		"now optional":     edited(children(a), withA(optional), "safe/wire m/a: now optional"),
		"now required":     edited(withA(optional), children(a), "wire/safe m/a: now required"),
		"now repeated":     edited(children(a), withA(`maxOccurs="unbounded"`), "safe/wire m/a: the occurrence was 1, and is now 1..unbounded"),
		"more":             edited(withA(`maxOccurs="5"`), withA(`maxOccurs="99999"`), "safe/risky m/a: the occurrence was 1..5, and is now 1..99999"),
		"fewer":            edited(withA(`maxOccurs="5"`), withA(`maxOccurs="2"`), "wire/safe m/a: the occurrence was 1..5, and is now 1..2"),
		"nillable":         edited(children(a), withA(`nillable="true"`), "safe/wire m/a: now nillable"),
		"not nillable":     edited(withA(`nillable="true"`), children(a), "wire/safe m/a: no longer nillable"),
		"default changed":  edited(withA(`default="1"`), withA(`default="2"`), `wire/wire m/a: default "1" replaced by default "2"`),
		"default respelt":  edited(withA(`default="1"`), withA(`default="01"`)),
		"default added":    edited(children(a), withA(`default="1"`), `safe/risky m/a: default "1" added`),
		"default removed":  edited(withA(`default="1"`), children(a), `wire/risky m/a: default "1" removed`),
		"fixed added":      edited(children(a), withA(`fixed="1"`), `wire/risky m/a: fixed value "1" added`),
		"fixed loosened":   edited(withA(`fixed="1"`), withA(`default="1"`), `safe/risky m/a: fixed value "1" replaced by default "1"`),
		"mixed":            replaced(children(a), []string{"<complexType", `<complexType mixed="true"`}, "safe/risky m: text between the elements is now allowed"),
		"text to children": edited(element("m", "int"), children(a), "wire/wire m: the content was text, and is now elements"),
		"anyType narrowed": edited(element("m", "anyType"), children(a), "wire/safe m: the type is no longer xs:anyType"),
		"text gains an attribute": edited(element("m", "int"),
			m(`<simpleContent><extension base="int"><attribute name="unit"/></extension></simpleContent>`), "safe/risky m/@unit: optional attribute added"),
	})
}

func TestGroups(t *testing.T) {
	choice := func(particles string) string { return "<choice>" + particles + "</choice>" }
	all := func(particles string) string { return "<all>" + particles + "</all>" }
	maybeA, maybeB := element("a", "int", optional), element("b", "string", optional)
	five := choice(a + b + c + element("d", "int") + element("e", "int") + element("f", "int"))
	run(t, func(content string) string { return echo(m(content)) }, wireLines, map[string]edit{
		"branches reordered": edited(choice(a+b), choice(b+a)),
		"all reordered":      edited(all(a+b), all(b+a)),
		"nested":             edited(sequence(a, b, c), sequence(sequence(a), sequence(b, choice(c)))),
		"factored":           edited(choice(sequence(a, b)+sequence(a, c)), sequence(a, choice(b+c))),
		"branch added":       edited(choice(a+b), choice(a+b+c), "safe/risky m/c: optional element added"),
		"branch removed":     edited(choice(a+b+c), choice(a+b), "wire/safe m/c: optional element removed"),
		"branch grown":       edited(choice(a+b), choice(a+sequence(b, c)), "wire/risky m/c: element added, in a required group or branch"),
		"element to choice":  edited(sequence(a), choice(a+b), "safe/wire m/a: now optional", "safe/risky m/b: optional element added"),
		"optional group added": edited(sequence(a), sequence(a, `<sequence minOccurs="0">`+b+c+`</sequence>`),
			"safe/risky m/b: optional element added", "safe/risky m/c: optional element added"),
		"options to choice": edited(sequence(c, maybeA, maybeB), sequence(c, choice(a+b)), `wire/safe m: the grouping was "a?, b?", and is now "(a | b)"`),
		"choice to options": edited(choice(a+b), sequence(maybeA, maybeB), `safe/wire m: the grouping was "(a | b)", and is now "a?, b?"`),
		"option to choice": edited(sequence(maybeA), choice(a+b),
			"safe/risky m/b: optional element added", `wire/safe m: the grouping was "a?", and is now "(a | b)"`),
		"sequence to all": edited(sequence(a, b), all(a+b), "safe/wire m/b: can now come before a"),
		"all to sequence": edited(all(a+b), sequence(b, a), "wire/safe m/b: must now come before a"),
		"choice repeats": replaced(five, []string{"<choice", `<choice maxOccurs="2"`},
			"safe/wire m: a, b, c, d and 2 more: the occurrence was 0..1, and is now 0..2"),
	})
}

func TestAttributesAndWildcards(t *testing.T) {
	const id, required = `<attribute name="id" type="int"/>`, `<attribute name="id" type="int" use="required"/>`
	const open = `<any namespace="##any" processContents="lax" minOccurs="0" maxOccurs="unbounded"/>`
	run(t, func(content string) string { return echo(m(content)) }, wireLines, map[string]edit{
		"optional added":          edited("", id, "safe/risky m/@id: optional attribute added"),
		"required added":          edited("", required, "wire/risky m/@id: required attribute added"),
		"optional removed":        edited(id, "", "wire/safe m/@id: optional attribute removed"),
		"required removed":        edited(required, "", "wire/wire m/@id: required attribute removed"),
		"now required":            edited(id, required, "wire/safe m/@id: now required"),
		"now optional":            edited(required, id, "safe/wire m/@id: now optional"),
		"renamed":                 replaced(id, []string{`"id"`, `"key"`}, "wire/wire m/@id: renamed to key"),
		"qualified":               replaced(id, []string{"/>", ` form="qualified"/>`}, `wire/wire m/@id: the namespace was none, and is now "urn:t"`),
		"reordered":               edited(id+`<attribute name="x"/>`, `<attribute name="x"/>`+id),
		"left to wildcard":        edited(id+`<anyAttribute processContents="lax"/>`, `<anyAttribute processContents="lax"/>`, "safe/risky m/@id: optional attribute removed"),
		"left to strict wildcard": edited(id+"<anyAttribute/>", "<anyAttribute/>", "wire/safe m/@id: optional attribute removed"),
		"wildcard removed":        edited("<anyAttribute/>", "", "wire/safe m/@*: wildcard removed"),
		"any added":               edited(sequence(a), sequence(a, open), "safe/risky m/*: optional wildcard added"),
		"any narrowed": replaced(sequence(open), []string{"##any", "##other"},
			`wire/safe m/*: the namespace of the wildcard was any, and is now any but none, "urn:t"`),
		"any loosened":   replaced(sequence(open), []string{"lax", "skip"}, "safe/risky m/*: processContents was lax, and is now skip"),
		"taken from any": edited(sequence(a, open), sequence(a, b, open), "wire/safe m/b: required element added"),
		"left to any":    edited(sequence(a, b, open), sequence(a, open), "safe/wire m/b: required element removed"),
	})
}

func TestTypes(t *testing.T) {
	named := func(name, content string) string {
		return `<complexType name="` + name + `">` + content + `</complexType>`
	}
	extension := func(name, base, content string) string {
		return named(name, `<complexContent><extension base="t:`+base+`">`+content+`</extension></complexContent>`)
	}
	pet, cat, dog := element("m", "t:Pet")+named("Pet", sequence(a)), extension("Cat", "Pet", ""), extension("Dog", "Pet", sequence(b))
	shapes := m(sequence(`<element ref="t:shape"/>`)) + element("shape", "int", `abstract="true"`) +
		element("dot", "int", `substitutionGroup="t:shape"`) + element("line", "int", `substitutionGroup="t:shape"`)
	ring := element("ring", "int", `substitutionGroup="t:shape"`)
	tree := element("m", "t:Node") + named("Node", sequence(element("child", "t:Node", optional), a))
	unique := `<element name="m"><complexType>` + sequence(a, b) + `</complexType><unique name="u"><selector xpath="a"/><field xpath="."/></unique></element>`
	payload := m(sequence("<any/>")) + element("payload", "int")
	run(t, echo, wireLines, map[string]edit{
		"derived added":   edited(pet+cat, pet+cat+dog, "safe/risky m(Dog): derived type now allowed"),
		"derived removed": edited(pet+cat+dog, pet+cat, "wire/safe m(Dog): derived type no longer allowed"),
		"derived changed": replaced(pet+dog, []string{b, b + c}, "wire/risky m(Dog)/c: required element added"),
		"base changed":    replaced(pet+cat+dog, []string{a, a + c}, "wire/risky m/c: required element added"),
		"blocked":         replaced(pet+dog, []string{`name="m"`, `name="m" block="extension"`}, "wire/safe m(Dog): derived type no longer allowed"),
		"abstract":        replaced(pet+dog, []string{`name="Pet"`, `name="Pet" abstract="true"`}, "wire/safe m: the type is now abstract"),
		"renamed":         replaced(pet, []string{"Pet", "Animal"}, "safe/safe m: the name of the type was Pet, and is now Animal"),
		"given a name":    edited(m(sequence(a)), pet),
		"base extracted":  edited(m(sequence(a, b)), element("m", "t:Dog")+named("Pet", sequence(a))+dog),
		"group extracted": edited(m(sequence(a, b)), m(`<group ref="t:g"/>`)+`<group name="g">`+sequence(a, b)+`</group>`),
		"unused sibling": replaced(element("m", "t:Cat")+named("Pet", sequence(a))+cat+dog, []string{b, b + c},
			"safe in unused (Dog)/c: required element added"),
		"substitute added":   edited(shapes, shapes+ring, "safe/risky m/ring: element added to the substitution group of shape"),
		"substitute removed": edited(shapes+ring, shapes, "wire/safe m/ring: element removed from the substitution group of shape"),
		"recursive":          replaced(tree, []string{a, a + b}, "wire/risky m/b: required element added"),
		"unrolled": edited(tree, element("m", "t:Node")+named("Node", sequence(`<element name="child" minOccurs="0"><complexType>`+
			sequence(element("child", "t:Node", optional), a)+`</complexType></element>`, a))),
		"unique added":    edited(m(sequence(a, b)), unique, "wire/safe m: xs:unique u added"),
		"unique removed":  edited(unique, m(sequence(a, b)), "safe/risky m: xs:unique u removed"),
		"unique renamed":  replaced(unique, []string{`name="u"`, `name="v"`}),
		"unique to key":   replaced(unique, []string{"unique", "key"}, "wire/safe m: the constraint u was xs:unique, and is now xs:key"),
		"unique moved":    replaced(unique, []string{`xpath="a"`, `xpath="b"`}, "wire/risky m: the constraint u now checks something else"),
		"behind wildcard": replaced(payload, []string{`"int"`, `"short"`}, "wire/safe m/payload: the type was xs:int, and is now xs:short"),
		"unused element":  edited(m("")+a, m("")+b, "safe in unused a: global element removed", "safe in unused b: global element added"),
	})
}

func TestPlainSchemasAreWrittenAndRead(t *testing.T) {
	library := `<complexType name="T">` + sequence(a) + `</complexType>`
	run(t, schema, wireLines, map[string]edit{
		"required added": edited(m(sequence(a)), m(sequence(a, b)), "wire in document m/b: required element added"),
		"optional added": edited(m(sequence(a)), m(sequence(a, element("b", "int", optional))), "risky in document m/b: optional element added"),
		"now optional":   edited(m(sequence(a)), m(sequence(element("a", "int", optional))), "wire in document m/a: now optional"),
		"root added":     edited(a, a+b, "safe in document b: global element added"),
		"root removed":   edited(a+b, a, "wire in document b: global element removed"),
		"root abstract":  edited(a, element("a", "int", `abstract="true"`), "wire in document a: the element is now abstract"),
		"types alone":    replaced(library, []string{a, a + b}, "wire in document (T)/b: required element added"),
		"attribute":      replaced(`<attribute name="x" type="int"/>`, []string{"int", "byte"}, "wire in document @x: the type was xs:int, and is now xs:byte"),
	})
}
