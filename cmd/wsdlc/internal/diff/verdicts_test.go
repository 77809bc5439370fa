package diff_test

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

// topic is a family of schemas for the element m, and the messages that can tell them apart.
type topic struct {
	// template has a $name for each of the choices.
	template string
	choices  map[string][]string
	// messages are what follows the name in the start tag of m.
	messages []string
	// mayBeRisky are the choices that can refuse only an unlikely message: one with a name that the
	// old version does not declare, or with a needless xsi:type. For them, "risky" will do.
	mayBeRisky []string
}

// combined returns the format filled with every combination of the parts.
func combined(format string, parts ...[]string) []string {
	texts := []string{format}
	for _, options := range parts {
		var filled []string
		for _, text := range texts {
			for _, option := range options {
				filled = append(filled, strings.Replace(text, "%s", option, 1))
			}
		}
		texts = filled
	}
	return texts
}

func words(text string) []string { return strings.Split(text, "|") }

func simpleTypes() []string {
	r := restriction
	return slices.Concat(
		combined(`<restriction base="%s">%s</restriction>`, words("decimal|int|unsignedByte|float|double|string|token|NMTOKEN"),
			words(`|<enumeration value="7"/><enumeration value="19"/>|<enumeration value="07"/>|<pattern value="\d{1,2}"/>|<pattern value="[0-9.]{1,5}"/><enumeration value="7"/>`)),
		[]string{
			r("string", "maxLength=2"), r("token", "maxLength=2"), r("string", "minLength=2"), r("token", "minLength=2"), r("normalizedString", "pattern=7 7"),
			r("int", "maxInclusive=7"), r("decimal", "fractionDigits=0"), r("float", "maxInclusive=7"), r("boolean"), r("hexBinary"), r("anyURI"),
			`<list itemType="int"/>`, `<list itemType="boolean"/>`, `<union memberTypes="int boolean"/>`, `<union memberTypes="boolean string"/>`,
		})
}

func topics() map[string]topic {
	texts := words("| |7|07|+7|7.0|7e0|7.00000001| 7 |19|19.00|-1|300|1|true|x|7 7|7\t7")
	constraints := words(`| default="7"| default="07"| fixed="7"| fixed="07"`)
	wildcard := func(tag, rest string) []string {
		return append([]string{""}, combined(`<`+tag+` namespace="%s" processContents="%s"`+rest+`/>`, words("##any|##local|##targetNamespace|##other"), words("strict|lax|skip"))...)
	}
	occurs := words(`| minOccurs="0"| maxOccurs="2"| minOccurs="0" maxOccurs="unbounded"| minOccurs="2" maxOccurs="3"`)
	blocks := words(`| block="extension"| block="restriction"| block="#all"`)
	child := words(`|<a xmlns=""/>|<b xmlns=""/>|<c xmlns=""/>`)
	return map[string]topic{
		"values": {
			template: `<element name="m" type="t:V"/><simpleType name="V">$type</simpleType>`,
			choices:  map[string][]string{"type": simpleTypes()},
			messages: combined(">%s", texts),
		},
		"defaults and fixed values": {
			template: m(sequence(`<element name="e" type="$element" minOccurs="0"$value$nil/>`) + `<attribute name="a" type="$attribute"$use/>`),
			choices: map[string][]string{
				"element": words("int|decimal|float|double|string|token"), "value": constraints, "nil": words(`| nillable="true"`),
				"attribute": words("int|decimal|string"), "use": append(words(` use="required"| use="required" fixed="7"`), constraints...),
			},
			messages: slices.Concat(combined(` a="%s">`, texts), combined(`%s><e xmlns=""%s</e>`, words(`| a="7"`), append(combined(">%s", texts), ` xsi:nil="true">`)), words(">")),
		},
		"content": {
			template: m(`<$outer$o1><element name="a"$o2/><$inner$o3><element name="b"$o4/>$last</$inner></$outer>`),
			choices: map[string][]string{
				"outer": words("sequence|choice"), "inner": words("sequence|choice"), "o1": occurs, "o2": occurs, "o3": occurs, "o4": occurs,
				"last": words(`|<element name="c"/>|<element name="c" minOccurs="0"/>|<element name="a"/>`),
			},
			messages: slices.Compact(slices.Sorted(slices.Values(combined(">%s%s%s%s", child, child, child, child)))),
		},
		"xsi:type": {
			template: m(`<choice><element name="p" type="t:$declared"$b1/><element name="s" type="t:Code"$b2/></choice>`) +
				`<complexType name="Pet"$b3$abstract><attribute name="x" type="int"/></complexType>
				<complexType name="Dog"$b4><complexContent><extension base="t:Pet">$tail</extension></complexContent></complexType>$pup
				<complexType name="Cat"><complexContent><restriction base="t:Pet"><attribute name="x" type="$small"/></restriction></complexContent></complexType>
				<simpleType name="Code"><restriction base="int"/></simpleType>$short`,
			choices: map[string][]string{
				"declared": words("Pet|Dog"), "b1": blocks, "b2": blocks, "b3": blocks, "b4": blocks, "abstract": words(`| abstract="true"`),
				"tail": words(`|<attribute name="y" type="int"/>`), "small": words("int|byte"),
				"pup": combined(`<complexType name="Pup"><complexContent><%s</complexContent></complexType>`, words(`extension base="t:Dog"/>|restriction base="t:Dog"/>|extension base="t:Pet"/>|extension base="t:Cat"/>`)),
				"short": append(combined(`<simpleType name="Short">%s</simpleType>`, []string{restriction("t:Code", "maxInclusive=9"), restriction("t:Code"), restriction("int")}),
					"", `<complexType name="Short"><simpleContent><extension base="t:Code"/></simpleContent></complexType>`),
			},
			messages: slices.Concat(
				combined(`><p xmlns=""%s%s/>`, words(`| xsi:type="t:Pet"| xsi:type="t:Dog"| xsi:type="t:Pup"| xsi:type="t:Cat"`), words(`| x="300"| y="1"`)),
				combined(`><s xmlns=""%s>%s</s>`, words(`| xsi:type="t:Short"`), words("7|19"))),
			mayBeRisky: words("declared"),
		},
		"substitution": {
			template: m(sequence(`<element ref="t:head"$o/>`)) + `<element name="head" type="decimal"$abstract$block/><element name="sub" type="$type"$group/>`,
			choices: map[string][]string{
				"o": occurs, "abstract": words(`| abstract="true"`), "block": append(blocks, ` block="substitution"`),
				"type": words("decimal|int"), "group": words(`| substitutionGroup="t:head"| substitutionGroup="t:head" abstract="true"`),
			},
			messages: combined(">%s%s", words("|<head>1</head>|<sub>1</sub>|<sub>1.5</sub>"), words("|<sub>1</sub>")),
		},
		"element wildcards": {
			template: m(`<choice minOccurs="0">$any$local</choice>`) + `$global`,
			choices: map[string][]string{
				"any": wildcard("any", ""), "global": words(`|<element name="g" type="int"/>|<element name="g" type="string"/>`),
				"local": words(`<element name="z"/>|<element name="z"/><element name="l" type="int"/>|<element name="z"/><element name="g" form="qualified" type="byte"/>`),
			},
			messages:   append(combined(`><g%s>%s</g>`, words(`| xmlns=""| xmlns="urn:o"`), words("7|300|x")), combined(`><l xmlns="">%s</l>`, words("7|x"))...),
			mayBeRisky: words("global|local"),
		},
		"attribute wildcards": {
			template: m(`$local$any`) + `$global`,
			choices: map[string][]string{
				"any": wildcard("anyAttribute", ""), "global": words(`|<attribute name="g" type="int"/>|<attribute name="g" type="string"/>`),
				"local": words(`|<attribute name="l" type="int"/>|<attribute name="g" form="qualified" type="byte"/>`),
			},
			messages:   combined(` %s="%s">`, words("t:g|l|o:g"), words("7|300|x")),
			mayBeRisky: words("global|local"),
		},
		"XML Schema 1.1": {
			template: m(`$open` + sequence(`<element name="e" minOccurs="0">$alternative</element>`) + `<attribute name="a" type="$type"$inherited/>$assert`),
			choices: map[string][]string{
				"open":        append(combined(`<openContent mode="%s"><any namespace="##other" processContents="skip"%s/></openContent>`, words("interleave|suffix"), words(`| xmlns:o="urn:o" notQName="o:x"`)), ""),
				"alternative": append(combined(`<alternative test="%s" type="%s"/>`, words("@a|not(@a)"), words("int|boolean|error")), ""),
				"type":        words("duration|dayTimeDuration|yearMonthDuration|anyAtomicType|error"), "inherited": words(`| inheritable="true"`),
				"assert": words(`|<assert test="@a"/>|<assert test="e"/>`),
			},
			messages: combined(`%s>%s%s`, words(`| a="P1D"| a="P1Y"`), words("|<o:x/>|<o:y/>"), words(`|<e xmlns="">7</e>|<e xmlns="">true</e>`)),
		},
		"identity constraints": {
			template: `<element name="m"><complexType><sequence>
				<element name="v" minOccurs="0" maxOccurs="2"$nil$value><complexType><simpleContent><extension base="$type">$attribute</extension></simpleContent></complexType></element>
				<element name="r" type="$reference" minOccurs="0"/></sequence></complexType>$constraint</element>`,
			choices: map[string][]string{
				"type": words("long|decimal|double|string|token"), "reference": words("long|double|string"), "nil": words(`| nillable="true"`), "value": words(`| default="7"`),
				"attribute": append(combined(`<attribute name="a" type="%s"%s/>`, words("long|double|string"), words(`| default="7"| fixed="7"`)), ""),
				"constraint": slices.Concat(
					combined(`<unique name="k"><selector xpath="v"/><field xpath="%s"/></unique>%s`, words(".|@a|@*"), words(`|<keyref name="f" refer="t:k"><selector xpath="."/><field xpath="r"/></keyref>`)),
					combined(`<key name="k"><selector xpath="%s"/><field xpath="%s"/></key>`, words("v|.//*"), words(".|@a"))),
			},
			messages: slices.Concat(
				combined(`><v xmlns=""%s</v>%s`, words(`>|>7| a="7">7|>9007199254740992| a="9007199254740992">1`),
					append(combined(`<v xmlns=""%s</v>`, words(`>|>07|> 7| a="07">8|>9007199254740993| a="9007199254740993">2`)), "", `<r xmlns="">7</r>`, `<r xmlns="">07</r>`))),
		},
		"IDs": {
			template: m(sequence(`<element name="v" type="$id" minOccurs="0" maxOccurs="2"/><element name="r" type="$reference" minOccurs="0"/>`)+`$attribute`) +
				`<simpleType name="Few"><restriction base="$few"><enumeration value="a"/></restriction></simpleType>`,
			choices: map[string][]string{
				"id": words("ID|NCName|string|t:Few|anyType"), "few": words("ID|NCName|IDREF"), "reference": words("IDREF|IDREFS|NCName|NMTOKENS|t:Few"),
				"attribute": append(combined(`<attribute name="a" type="%s"%s/>`, words("IDREF|IDREFS|NCName"), words(`| default="a"| fixed="a"`)), ""),
			},
			messages: combined(`%s>%s%s`, words(`| a="a"`), words(`|<v xmlns="">a</v>|<v xmlns="">a</v><v xmlns="">a</v>`), words(`|<r xmlns="">a</r>|<r xmlns="">b</r>`)),
		},
		"to and from anyType": {
			template: m(sequence(`<element name="e" type="$type"$block/>`)) + `<complexType name="A"/>
				<complexType name="D"><complexContent><extension base="t:A"/></complexContent></complexType>`,
			choices:  map[string][]string{"type": words("t:A|anyType"), "block": blocks},
			messages: combined(`><e xmlns=""%s/>`, words(`| xsi:type="t:D"`)),
		},
		"anyType": {
			template: m(sequence(`<element name="e"$block/>`)) + `<element name="g" type="$global"/>$type`,
			choices: map[string][]string{
				"block": blocks, "global": words("int|string"),
				"type": append(combined(`<complexType name="T"><attribute name="x" type="%s"/></complexType>`, words("int|string")), ""),
			},
			messages: combined(`><e xmlns=""%s</e>`, words(`><t:g>x</t:g>| xsi:type="t:T" x="x">| xsi:type="t:T">`)),
		},
	}
}

// candidate is one schema of a topic, as diff and validate see it.
type candidate struct {
	text     string
	contract *wsdl.Contract
	schema   *xsd.Schema
}

func (to topic) build(t *testing.T, chosen map[string]string) candidate {
	text := os.Expand(to.template, func(name string) string { return chosen[name] })
	// A WSDL has directions, and a plain schema is validated exactly as the standard says.
	return candidate{text, load(t, echo(text)), check.Must(dynamic.New(load(t, schema(text)), dynamic.Options{})).Schema}
}

func (c candidate) accepts(message string) bool {
	const start = `<m xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`
	valid := true
	err := c.schema.Check(strings.NewReader(start+message+"</m>"), func(xsd.Problem) { valid = false })
	return valid && err == nil
}

// TestVerdictsAgreeWithValidation makes random changes. If a message stops being valid, the request
// must break. If one becomes valid, the response must be at least risky.
func TestVerdictsAgreeWithValidation(outer *testing.T) {
	for name, to := range topics() {
		outer.Run(name, func(test *testing.T) {
			names, refusals := slices.Sorted(maps.Keys(to.choices)), 0
			property.Check(test, func(t *rapid.T) {
				chosen := map[string]string{}
				for _, name := range names {
					chosen[name] = rapid.SampledFrom(to.choices[name]).Draw(t, name)
				}
				was := to.build(test, chosen)
				enough := change.BreaksWire
				for _, name := range rapid.SliceOfN(rapid.SampledFrom(names), 1, 2).Draw(t, "changed") {
					chosen[name] = rapid.SampledFrom(to.choices[name]).Draw(t, name)
					if slices.Contains(to.mayBeRisky, name) {
						enough = change.Risky
					}
				}
				is := to.build(test, chosen)
				changes, worst := check.Must(diff.Compare(was.contract, is.contract, diff.Options{})).Changes, map[change.Scope]change.Impact{}
				for _, c := range changes {
					worst[c.Scope] = max(worst[c.Scope], c.Impact)
				}
				for _, message := range to.messages {
					before, after := was.accepts(message), is.accepts(message)
					if before && !after {
						refusals++
					}
					if (before && !after && worst[change.Request] < enough) || (after && !before && worst[change.Response] == change.Safe) {
						t.Fatalf("<m%s</m> was valid: %t, and is: %t\nold: %s\nnew: %s\nchanges: %q", message, before, after, was.text, is.text, wireLines(changes))
					}
				}
			})
			if refusals == 0 {
				test.Error("no change refused a message")
			}
		})
	}
}
