package wsdl_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

const (
	vc       = ` xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" `
	asserted = `<xs:complexType name="T">` + flag + `<xs:assert test="@a"/></xs:complexType>`
	forBoth  = `<xs:element name="e" type="xs:dateTimeStamp"` + vc + `vc:minVersion="1.1"/>` +
		`<xs:element name="e" type="xs:dateTime"` + vc + `vc:maxVersion="1.1"/>`
)

func withRootAttributes(f files, attributes string) files {
	return f.with("main", strings.Replace(f["main"], "targetNamespace", attributes+" targetNamespace", 1))
}

func TestTheVersionIsChosenByNeed(t *testing.T) {
	for name, c := range map[string]struct {
		files          files
		version, model string
		xsd11          bool
	}{
		"nothing of 1.1":            {plain(complexT(flag)), "", "t:T={@a=int}", false},
		"an assertion":              {plain(asserted), "", "t:T={@a=int}", true},
		"an assertion, as 1.0":      {plain(asserted), "1.0", "t:T={@a=int}", false},
		"a new type":                {plain(`<xs:element name="e" type="xs:dayTimeDuration"/>`), "", "t:e=dayTimeDuration", true},
		"a root that asks":          {withRootAttributes(plain(complexT(flag)), vc+`vc:minVersion="1.1"`), "", "t:T={@a=int}", true},
		"a schema for both":         {plain(forBoth), "", "t:e=dateTime\n", false},
		"a schema for both, as 1.1": {plain(forBoth), "1.1", "t:e=dateTimeStamp", true},
		"types that must stay":      {plain(forBoth + asserted), "", "t:e=dateTime\n", true},
		"types that must not grow": {
			plain(complexT(flag + `<xs:attribute name="b"` + vc + `vc:minVersion="1.1"/><xs:assert test="@a"/>`)), "", "t:T={@a=int}", true,
		},
		"a choice by type": {plain(`<xs:element name="e" type="xs:int"` + vc + `vc:typeUnavailable="xs:error"/>` +
			`<xs:element name="e" type="xs:long"` + vc + `vc:typeAvailable="xs:error"/>`), "", "t:e=long", true},
		"two heads": {plain(`<xs:element name="a" type="xs:int"/><xs:element name="b"/><xs:element name="e" substitutionGroup="t:a t:b"/>`), "", "t:e=int", true},
		"default attributes": {
			withRootAttributes(plain(`<xs:attributeGroup name="G">`+flag+`</xs:attributeGroup>`+complexT("")+
				`<xs:complexType name="U" defaultAttributesApply="false"/>`), `defaultAttributes="t:G"`), "", "t:T={@a=int}\ntype t:U={}", true,
		},
		"an override, through an include and in a circle": {
			plain(`<xs:override schemaLocation="b"><xs:element name="e" type="xs:int"/><xs:element name="z"/></xs:override>`).
				with("b", schemaIn("t", `<xs:override schemaLocation="main"/><xs:include schemaLocation="c"/>`)).
				with("c", schemaIn("t", `<xs:element name="e" type="xs:date"/><xs:element name="f" type="xs:date"/>`)),
			"", "t:e=int\nelement t:f=date\n", true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			contract := c.files.mustLoad(t, wsdl.Options{XSDVersion: c.version})
			if check.Contains(t, outline(contract), c.model); contract.Schemas.XSD11 != c.xsd11 || strings.Contains(outline(contract), "t:z") {
				t.Errorf("XSD11 is %t for:\n%s", contract.Schemas.XSD11, outline(contract))
			}
		})
	}
}

func TestFaultsOfVersion11HaveAPlace(t *testing.T) {
	for _, c := range []struct{ body, version, want string }{
		{complexT(`<xs:openContent/>`), "1.0", "--xsd-version 1.1"},
		{complexT(`<xs:assert test="nope(1)"/>`), "1.1", "nope"},
		{complexT(`<xs:assert test="1 +"/>`), "1.1", "cannot be evaluated"},
		{complexT(`<xs:anyAttribute notQName="p:a"/>`), "", "declared prefix"},
		{complexT("") + `<xs:element name="e" type="t:T"><xs:alternative type="xs:int"/></xs:element>`, "", "is not derived"},
	} {
		_, err := plain(c.body).load(t, wsdl.Options{XSDVersion: c.version})
		check.Contains(t, details(check.As[source.Diagnostics](t, err)), "main:1:", c.want)
	}
	if _, err := plain("").load(t, wsdl.Options{XSDVersion: "2"}); err == nil {
		t.Error("the version 2 was accepted")
	}
}

func TestWhatGeneratesAsVersion10IsNotRefused(t *testing.T) {
	for _, c := range []struct {
		body, warning string
		tests         int
	}{
		{complexT(`<xs:assert test="nope(1)"/><xs:assert test="@a"/>`), "nope", 1},
		{complexT(`<xs:assert/>`), "has no test", 0},
		{`<xs:simpleType name="T"><xs:restriction base="xs:int"><xs:assert test="$value"/></xs:restriction></xs:simpleType>`, "out of place", 0},
		{`<xs:simpleType name="T"><xs:restriction base="xs:int"><xs:assertion test="1 +"/></xs:restriction></xs:simpleType>`, "cannot be evaluated", 0},
	} {
		contract := plain(c.body).mustLoad(t, wsdl.Options{})
		check.Contains(t, details(contract.Diagnostics), "main:1:", c.warning, "is not checked")
		if got := len(contract.Schemas.Types[0].Assertions); got != c.tests {
			t.Errorf("%s keeps %d tests, want %d", c.body, got, c.tests)
		}
	}
}

func TestASecondReadingDownloadsNothing(t *testing.T) {
	requests := 0
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests++
		_, _ = w.Write([]byte(schemaIn("t", asserted)))
	}))
	defer server.Close()
	contract, err := wsdl.Load(t.Context(), []string{server.URL}, wsdl.Options{HTTPClient: server.Client()})
	if check.OK(t, err); !contract.Schemas.XSD11 || requests != 1 {
		t.Errorf("XSD11 is %t after %d requests", contract.Schemas.XSD11, requests)
	}
}

func TestAnAssertionThatCannotFindItsChildIsAWarningUnlessAVersionIsNamed(t *testing.T) {
	load := func(test, version string) string {
		const child = `<xs:sequence><xs:element name="low" form="qualified" type="xs:int"/></xs:sequence><xs:attribute name="low"/>`
		return details(plain(complexT(child+`<xs:assert test="`+test+`"/>`)).mustLoad(t, wsdl.Options{XSDVersion: version}).Diagnostics)
	}
	check.Contains(t, load("child::low lt 5", ""), "names low with no namespace", "xpathDefaultNamespace")
	check.Equal(t, load("low lt 5", "1.1"), "")
	check.Equal(t, load("t:low lt @low or *:low = 'low' or attribute::low", ""), "")
}
