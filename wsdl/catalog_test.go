package wsdl_test

import (
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func catalogOf(entries string) string {
	return `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">` + entries + `</catalog>`
}

func TestCatalogsAreSearchedInTheStandardsOrder(t *testing.T) {
	const id = "http://x.example/a b/o.xsd"
	to := func(folder string) string { return `<system systemId="` + id + `" uri="` + folder + `/o.xsd"/>` }
	next := func(name string) string { return `<nextCatalog catalog="` + name + `"/>` }
	delegate := func(start, name string) string {
		return `<delegateSystem systemIdStartString="` + start + `" catalog="` + name + `"/>`
	}
	rewrite := func(folder string) string {
		return `<rewriteSystem systemIdStartString="http://x.example/a%20b/" rewritePrefix="` + folder + `/"/>`
	}
	for name, entries := range map[string]string{
		"own entries before next":      next("bad.xml") + to("good"),
		"a rewrite before next":        next("bad.xml") + rewrite("good"),
		"exact before a rewrite":       rewrite("bad") + to("good"),
		"a rewrite before a suffix":    `<systemSuffix systemIdSuffix="o.xsd" uri="bad/o.xsd"/>` + rewrite("good"),
		"system before uri":            `<uri name="` + id + `" uri="bad/o.xsd"/>` + to("good"),
		"next is depth first":          next("via.xml") + next("bad.xml"),
		"a delegate for others":        delegate("http://y.example/", "bad.xml") + next("good.xml"),
		"the longest delegate":         delegate("http://x", "bad.xml") + delegate("http://x.example/", "good.xml"),
		"a delegation ends the search": delegate("http://x", "gone.xml") + next("bad.xml") + `<uri name="` + id + `" uri="good/o.xsd"/>`,
		"missing, broken and circular": next("gone.xml") + next("main") + next("catalog.xml") + next("good.xml"),
		"an extension":                 `<x:old xmlns:x="urn:x">` + to("bad") + `</x:old>` + to("good"),
	} {
		t.Run(name, func(t *testing.T) {
			f := plain(`<xs:import namespace="urn:o" schemaLocation="`+id+`"/>`).with("catalog.xml", catalogOf(entries))
			for _, folder := range []string{"good", "bad"} {
				f.with(folder+"/o.xsd", schemaIn("o", `<xs:element name="`+folder+`"/>`)).with(folder+".xml", catalogOf(to(folder)))
			}
			check.Contains(t, outline(f.with("via.xml", catalogOf(next("good.xml"))).mustLoad(t, wsdl.Options{})), "o:good")
		})
	}
}

func TestAPortTypeCanBeSplitOverDocuments(t *testing.T) {
	part := func(name string) string { return service(schemaIn("t", `<xs:element name="`+name+`"/>`), name) }
	dir := files{"pay": part("Pay"), "refund": part("Refund")}.write(t)
	contract, err := wsdl.Load(t.Context(), []string{filepath.Join(dir, "pay"), filepath.Join(dir, "refund")}, wsdl.Options{})
	check.OK(t, err)
	check.Contains(t, outline(contract), "operation Pay t:Pay", "operation Refund t:Refund")
}

func TestATypeCanHaveAJavaName(t *testing.T) {
	contract := plain(`<xs:complexType name="A$B">`+flag+`</xs:complexType><xs:element name="e" type="t:A$B"/>`).mustLoad(t, wsdl.Options{})
	check.Contains(t, outline(contract), "t:A$B={@a=int}", "t:e=t:A$B")
}

func TestOGCLinksNeedNoTypeAndTakeAnyLabel(t *testing.T) {
	contract := plain(complexT(`<xs:attributeGroup xmlns:x="http://www.w3.org/1999/xlink" ref="x:locatorLink"/>`)).mustLoad(t, wsdl.Options{})
	check.Contains(t, outline(contract), "@label=string")
	for _, a := range contract.Schemas.Types[0].Attributes {
		if isType := a.Name.Local == "type"; a.Required != (isType || a.Name.Local == "href") || a.Implied != isType {
			t.Errorf("%s: required is %t, and implied is %t", a.Name, a.Required, a.Implied)
		}
	}
}
