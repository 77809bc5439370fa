package wsdl_test

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// numbered repeats a text for 1 to n, with that number for "#" and the one before it for "^".
func numbered(n int, text string) string {
	var out strings.Builder
	for i := 1; i <= n; i++ {
		out.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "#", strconv.Itoa(i)), "^", strconv.Itoa(i-1)))
	}
	return out.String()
}

// loadInProportion fails if loading allocates, or if the model stands for, far more than the
// contract's size. It reads from a zip, so that the contract can reach no other file.
func loadInProportion(t *testing.T, f files, options wsdl.Options) (*wsdl.Contract, error) {
	const fixedBytes, bytesPerByte, fixedParticles = 256 << 20, 1000, 200_000
	size := 0
	for _, text := range f {
		size += len(text)
	}
	entry := f.zipped(t, t.TempDir()) + "/main"
	var contract *wsdl.Contract
	var err error
	cost.AtMost(t, fixedBytes+bytesPerByte*size, func() {
		contract, err = wsdl.Load(t.Context(), []string{entry}, options)
		diagnostics, _ := errors.AsType[source.Diagnostics](err)
		for _, d := range diagnostics {
			d.Detail()
		}
	})
	if err == nil {
		particles := 0
		for _, typ := range contract.Schemas.Types {
			particles += countParticles(typ.Content)
		}
		if particles > fixedParticles+size {
			t.Errorf("%d bytes stand for %d particles", size, particles)
		}
	}
	return contract, err
}

func countParticles(p *schema.Particle) int {
	if p == nil {
		return 0
	}
	count := 1
	for _, child := range p.Children {
		count += countParticles(child)
	}
	return count
}

func withPattern(pattern string) string {
	return `<xs:element name="e#" default="#"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="` + pattern + `"/></xs:restriction></xs:simpleType></xs:element>`
}

func TestMultiplyingIsRefused(t *testing.T) {
	doubling := `<xs:group name="g0">` + ofMembers + `</xs:group>` +
		numbered(12, `<xs:group name="g#"><xs:sequence><xs:group ref="t:g^"/><xs:group ref="t:g^"/></xs:sequence></xs:group>`)
	chameleons := plain(numbered(100, `<xs:import namespace="urn:#" schemaLocation="#"/>`)).with("all", `<xs:schema `+xs+`>`+numbered(2000, `<xs:element name="e#"/>`)+`</xs:schema>`)
	for i := 1; i <= 100; i++ {
		chameleons[strconv.Itoa(i)] = schemaIn(strconv.Itoa(i), `<xs:include schemaLocation="all"/>`)
	}
	for name, f := range map[string]files{
		"groups":     plain(doubling + numbered(100, `<xs:complexType name="T#"><xs:group ref="t:g12"/></xs:complexType>`)),
		"extensions": plain(`<xs:complexType name="T0"/>` + numbered(2000, extending("T#", "t:T^", flag))),
		"attribute groups": plain(`<xs:attributeGroup name="g">` + numbered(1000, `<xs:attribute name="a#"/>`) + `</xs:attributeGroup>` +
			numbered(1000, `<xs:complexType name="T#"><xs:attributeGroup ref="t:g"/></xs:complexType>`)),
		"a chain of substitutes": plain(`<xs:element name="e0"/>` + numbered(2000, `<xs:element name="e#" substitutionGroup="t:e^"/>`)),
		"uses of substitutes": plain(`<xs:element name="e0"/>` +
			numbered(1000, `<xs:element name="e#" substitutionGroup="t:e0"/><xs:complexType name="T#"><xs:all><xs:element ref="t:e0"/></xs:all></xs:complexType>`)),
		"unions": plain(`<xs:simpleType name="u0"><xs:list itemType="xs:int"/></xs:simpleType><xs:element name="e" type="t:u60" default="x"/>` +
			numbered(60, `<xs:simpleType name="u#"><xs:union memberTypes="t:u^ t:u^"/></xs:simpleType>`)),
		"wide classes":  plain(numbered(1, withPattern("["+strings.Repeat(`\w`, 20_000)+"]"))),
		"large counts":  plain(numbered(1, withPattern(strings.Repeat(`a{100000}`, 25))) + numbered(20, strings.Replace(withPattern(strings.Repeat(`#{100000}`, 25)), "e#", "f#", 1))),
		"array ranks":   plain(complexT(`<xs:complexContent><xs:restriction base="soapenc:Array"><xs:attribute xmlns:w="http://schemas.xmlsoap.org/wsdl/" w:arrayType="xs:int` + strings.Repeat("[]", 10_000) + `"/></xs:restriction></xs:complexContent>`)),
		"chameleons":    chameleons,
		"bindings":      shop("</w:portType>", numbered(1000, `<w:operation name="o#"/>`)+"</w:portType>"+numbered(1000, `<w:binding name="B#" type="t:Shop"><soap:binding/></w:binding>`)),
		"entities":      {"main": `<!DOCTYPE a [<!ENTITY e0 "text">` + numbered(18, `<!ENTITY e# "&e^;&e^;">`) + `]>` + schemaIn("t", `<xs:element name="e" id="&e18;"/>`)},
		"a long prefix": {"main": schemaIn(strings.Repeat("t", 100_000), numbered(100, `<xs:element name="e#"/>`))},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := loadInProportion(t, f, wsdl.Options{Lenient: true})
			check.Fails(t, err, "limit exceeded")
		})
	}
}

func TestRepetitionIsCheap(t *testing.T) {
	const policy = `<Policy Id="p#"><ExactlyOne><PolicyReference URI="urn:p^"/><PolicyReference URI="urn:p^"/></ExactlyOne></Policy>`
	for name, f := range map[string]files{
		"policies": shop("<w:types>", numbered(2000, strings.Replace(policy, `Id="p#"`, `Name="urn:p#"`, 1))+"<w:types>",
			"<soap:binding/>", `<soap:binding/><PolicyReference URI="urn:p2000"/>`),
		"unknown names": plain(numbered(2000, `<xs:element name="e#" type="t:`+strings.Repeat("x", 90)+`#"/><xs:complexType name="`+strings.Repeat("y", 90)+`#"/>`)),
		"redefinitions": plain(complexT(numbered(3000, `<xs:attribute name="a#"/>`)) + strings.Repeat(complexT(""), 3000)),
		"large counts":  plain(complexT(`<xs:sequence minOccurs="2000000000" maxOccurs="99999999999999999999">` + member + `</xs:sequence>`)),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := loadInProportion(t, f, wsdl.Options{Lenient: true})
			check.OK(t, err)
		})
	}
}

// FuzzLoad also wants every model that is given to be whole, which outline relies on. Work that
// allocates nothing is left to the fuzzing engine, which fails an input that takes ten seconds.
func FuzzLoad(f *testing.F) {
	for _, c := range evidentMistakes {
		f.Add(c.files["main"], c.files["p"])
	}
	for _, c := range mistakesOfList {
		f.Add(c.files["main"], c.files["o"])
	}
	f.Add(keyed("a", "@b", "t:k")["main"], "")
	f.Fuzz(func(t *testing.T, main, other string) {
		contract, err := loadInProportion(t, files{"main": main, "o": other, "p": other}, wsdl.Options{Lenient: true})
		if err == nil {
			outline(contract)
		}
	})
}
