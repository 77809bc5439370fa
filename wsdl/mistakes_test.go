package wsdl_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

const listType = `<xs:element name="List" type="xs:int"/>`

// listOf gives a shop in which List has the type T, which Ping does not reach.
func listOf(definitions string) files {
	return shop(listType, `<xs:element name="List" type="t:T"/>`+definitions)
}

func complexT(body string) string { return `<xs:complexType name="T">` + body + `</xs:complexType>` }

func extending(name, base, body string) string {
	return `<xs:complexType name="` + name + `"><xs:complexContent><xs:extension base="` + base + `">` + body + `</xs:extension></xs:complexContent></xs:complexType>`
}

// mistakesOfList each give an error and, under Lenient, a model.
var mistakesOfList = map[string]struct {
	files        files
	error, model string
}{
	"an unknown type":    {listOf(""), "unknown type {urn:t}T", "operation List t:List=anyType"},
	"an unknown element": {shop(listType, ""), "unknown element {urn:t}List", "operation List t:List=anyType"},
	"an unknown base":    {listOf(extending("T", "t:Gone", ofMembers)), "unknown type {urn:t}Gone", "t:T={(any* (m=int)) @any}"},
	"an unknown group":   {listOf(complexT(`<xs:group ref="t:Gone"/>`)), "unknown group", "t:T={any*}"},
	"an unknown ref":     {listOf(complexT(`<xs:all><xs:element ref="t:Gone"/></xs:all>`)), "unknown element", "t:T={(t:Gone=anyType?)}"},
	"unknown attributes": {
		listOf(complexT(`<xs:attribute ref="t:a"/><xs:attribute name="b" type="t:Gone"/><xs:attributeGroup ref="t:Gone"/>`)),
		"unknown attributeGroup", "t:T={@t:a=string @b=string @any}",
	},
	"an unknown member": {
		listOf(`<xs:simpleType name="T"><xs:union memberTypes="xs:int t:Gone"/></xs:simpleType>`), "unknown type {urn:t}Gone", "t:T={base:string}",
	},
	"two candidates": {
		shop(listType, `<xs:element name="List" type="T"/>`+complexT(""), "</w:types>", schemaIn("o", complexT(""))+"</w:types>"),
		"did you mean {urn:t}T or {urn:o}T?", "t:List=anyType",
	},
	"a namesake of what a missing schema has": {
		shop(listType, `<xs:import namespace="urn:o"/><xs:element name="List" type="o:T"/>`+complexT("")), "unknown type {urn:o}T", "t:List=anyType",
	},
	"two definitions":       {listOf(complexT(flag) + complexT(ofMembers)), "is defined differently", "t:T={@a=int}"},
	"a circular type":       {listOf(extending("T", "t:T", "")), "in terms of itself", "t:T={mixed any* @any}"},
	"a circular group":      {shop(listType, `<xs:element name="List" substitutionGroup="t:List"/>`), "in terms of itself", "t:List=anyType"},
	"elements beside text":  {listOf(extending("T", "xs:string", ofMembers+flag)), "cannot be added to the simple content", "t:T={mixed (m=int) @a=int}"},
	"a bad count":           {listOf(complexT(`<xs:sequence maxOccurs="n">` + member + `</xs:sequence>`)), "is not a count", "t:T={(m=int)*}"},
	"open to nothing":       {listOf(complexT(`<xs:openContent/>` + flag)), "needs an xs:any", "t:T={@a=int}"},
	"a missing ref":         {listOf(complexT(`<xs:group/>`)), "the group has no ref attribute", "t:T={any*}"},
	"a derived type's":      {listOf(complexT("") + extending("D", "t:T", `<xs:group ref="t:Gone"/>`)), "unknown group", "t:D={base:t:T any*}"},
	"a substitute's":        {shop(listType, listType+`<xs:element name="s" type="t:Gone" substitutionGroup="t:List"/>`), "unknown type", "t:s=anyType"},
	"an unreadable include": {listOf(`<xs:include schemaLocation="gone"/>`), "cannot read gone", "t:List=anyType"},
	"a malformed import": {
		shop(listType, `<xs:import namespace="urn:o" schemaLocation="o"/><xs:element name="List" type="o:T"/>`).with("o", "<a></b>"), "does not match", "t:List=anyType",
	},
	"an unreadable WSDL":  {shop("<w:types>", `<w:import location="gone"/><w:types>`, `name="ListIn"`, `name="Old"`), "cannot read gone", "operation Ping"},
	"a missing message":   {shop(` message="t:ListIn"`, ""), "the input has no message attribute", "operation Ping"},
	"a part with no type": {shop(` element="t:List"`, ""), "neither an element nor a type", "operation List body=anyType"},
	"an unknown body part": {
		shop(`"List"><w:input><soap:body`, `"List"><w:input><soap:body parts="other"`), `has no part "other"`, "operation List t:List=int",
	},
	"an unknown header": {
		shop(`"List"><w:input>`, `"List"><w:input><soap:header message="t:Gone" part="a"/>`), "unknown message", "operation List t:List=int",
	},
}

func TestMistakeIsAnErrorWhereItIsReached(t *testing.T) {
	for name, c := range mistakesOfList {
		t.Run(name, func(t *testing.T) {
			for _, chosen := range []string{"", "Ping l_i*"} {
				_, err := c.files.load(t, wsdl.Options{Operations: chosen})
				check.Contains(t, details(check.As[source.Diagnostics](t, err)), c.error, "the operation List needs this", "--operation", "--lenient")
			}

			withoutList := c.files.mustLoad(t, wsdl.Options{Operations: "Ping"})
			check.Equal(t, details(withoutList.Diagnostics), "")
			check.Contains(t, outline(withoutList), "operation Ping t:Ping=string")
			check.Lacks(t, outline(withoutList), "operation List")

			lenient := c.files.mustLoad(t, wsdl.Options{Lenient: true})
			check.Contains(t, details(lenient.Diagnostics), c.error, ", so ")
			check.Contains(t, outline(lenient), c.model)
		})
	}
}

func TestMistakeThatNothingReachesIsAWarning(t *testing.T) {
	for warning, f := range map[string]files{
		"so the first of the two is used": shop(listType, listType+complexT("")+complexT(flag)),
		"so it is held as xsd.Any":        listOf(baseType + extending("T", "t:Base", "") + extending("Sibling", "t:Base", `<xs:all><xs:element name="a" type="t:Gone"/></xs:all>`)),
		"so the port is passed over":      shop(`binding="t:B"`, `binding="t:Gone"`),
		"so the binding is passed over":   shop("<w:service", `<w:binding name="Old" type="t:Gone"><soap:binding/></w:binding><w:service`),
		"cannot read gone":                shop("<w:types>", `<w:import location="gone"/><w:types>`),
	} {
		contract := f.mustLoad(t, wsdl.Options{})
		check.Contains(t, details(contract.Diagnostics), warning)
		check.Contains(t, outline(contract), "operation List")
	}
}

func TestErrorsWithoutAnOperation(t *testing.T) {
	for _, c := range []struct {
		files files
		want  []string
	}{
		{plain(`<xs:element name="e" type="t:Gone"/>`), []string{"unknown type", "pass --lenient, so that it is held as xsd.Any"}},
		{shop(`element="t:List"`, `element="xs:int"`), []string{"unknown element", "that is the name of a built-in type"}},
		{shop(` type="t:Shop"`, ""), []string{"the binding has no type attribute"}},
		{files{"main": definitions(`<w:import location="gone"/>`)}, []string{"cannot read gone"}},
		{plain(`<xs:include schemaLocation="ftp://me:secret@files.example/a.xsd"/>`), []string{"cannot read ftp://me:xxxxx@", "only files and http", "--catalog"}},
		{plain(`<xs:include schemaLocation="http://files.example/a.xsd"/>`), []string{"wsdlc fetch http://files.example/a.xsd", "--catalog"}},
	} {
		_, err := c.files.load(t, wsdl.Options{})
		check.Contains(t, details(check.As[source.Diagnostics](t, err)), c.want...)
	}
}

func TestLenientAndStrictExcludeEachOther(t *testing.T) {
	_, err := shop().load(t, wsdl.Options{Lenient: true, Strict: true})
	check.Fails(t, err, "only one of")
}
