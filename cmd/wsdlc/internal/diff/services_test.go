package diff_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func asIs(text string) string { return text }

func TestServices(t *testing.T) {
	const transport = `transport="http://schemas.xmlsoap.org/soap/http"/>`
	plain := echo(m(sequence(a)) + element("extra", "int"))
	with := func(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	extra := with(plain, "<portType", `<message name="X"><part name="x" element="t:extra"/></message><portType`)
	header := with(extra, "<input><soap:body", `<input><soap:header message="t:X" part="x" use="literal"/><soap:body`)
	fault := with(extra, "</operation></portType>", `<fault name="f" message="t:X"/></operation></portType>`)
	two := with(plain, "</portType>", `<operation name="Ping"><input message="t:M"/></operation></portType>`,
		"</binding>", `<operation name="Ping"><soap:operation soapAction="ping"/><input><soap:body/></input></operation></binding>`)
	soap12 := with(plain, "<service", `<binding name="Next" type="t:Shop" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap12/"><s:binding `+transport+
		`<operation name="Echo"><input><s:body/></input><output><s:body/></output></operation></binding><service`)
	addressed := with(plain, transport, transport+`<UsingAddressing xmlns="http://www.w3.org/2006/05/addressing/wsdl" `+
		`xmlns:w="http://schemas.xmlsoap.org/wsdl/" w:required="true"/>`)
	parts := `<part name="p" type="t:T"/><part name="q" type="t:T"/>`
	rpc := with(echo(`<complexType name="T"/>`), `"document"`, `"rpc"`, `<part name="body" element="t:m"/>`, parts)
	encoded := with(rpc, "literal", "encoded")
	swapped := []string{parts, `<part name="q" type="t:T"/><part name="p" type="t:T"/>`}
	attached := with(extra, `element="t:m"/>`, `element="t:m"/><part name="photo" element="t:extra"/>`, `<soap:body use="literal"/>`,
		`<multipartRelated xmlns="http://schemas.xmlsoap.org/wsdl/mime/"><part><soap:body/></part><part><content part="photo" type="image/*"/></part></multipartRelated>`)
	run(t, asIs, wireLines, map[string]edit{
		"operation added":   edited(plain, two, "safe in operation operation added"),
		"operation removed": edited(two, plain, "wire in operation operation removed"),
		"operation renamed": replaced(plain, []string{"Echo", "Repeat"}, `safe in operation the name was "Echo", and is now "Repeat"`),
		"action":            replaced(plain, []string{`"echo"`, `""`}, `wire in operation the SOAP action was "echo", and is now none`),
		"one-way":           replaced(plain, []string{`<output message="t:M"/>`, ""}, "wire in operation response removed: the operation is now one-way"),
		"binding added":     edited(plain, soap12, "safe in binding Next: SOAP 1.2 binding added, with Echo"),
		"binding removed":   edited(soap12, plain, "wire in binding Next: SOAP 1.2 binding removed, with Echo"),
		"binding renamed":   replaced(plain, []string{"ShopBinding", "Other"}, "safe in binding ShopBinding: the name was ShopBinding, and is now Other"),
		"version":           replaced(plain, []string{"wsdl/soap/", "wsdl/soap12/"}, "wire in binding ShopBinding: the SOAP version was 1.1, and is now 1.2"),
		"address": replaced(plain, []string{"com/1", "com/2"},
			"risky in binding ShopBinding: the address was http://example.com/1, and is now http://example.com/2"),
		"addressing": edited(plain, addressed,
			`wire in binding ShopBinding: the required WS-Addressing was none, and is now "http://www.w3.org/2005/08/addressing"`),
		"header added":   edited(extra, header, "risky soap:Header/extra: header added"),
		"header removed": edited(header, extra, "risky soap:Header/extra: header removed"),
		"header changed": replaced(header, []string{`"extra" type="int"`, `"extra" type="byte"`}, "wire soap:Header/extra: the type was xs:int, and is now xs:byte"),
		"fault added":    edited(extra, fault, "safe soap:Fault/extra: fault added"),
		"fault changed":  replaced(fault, []string{`"extra" type="int"`, `"extra" type="long"`}, "wire soap:Fault/extra: the type was xs:int, and is now xs:long"),
		"style":          replaced(plain, []string{`"document"`, `"rpc"`}, "wire/wire the style was document, and is now rpc"),
		"use":            edited(rpc, encoded, "wire/wire the use was literal, and is now encoded"),
		"parts swapped":  replaced(rpc, swapped, "wire Echo/q: now comes before p", "wire EchoResponse/q: now comes before p"),
		"encoded swap":   replaced(encoded, swapped),
		"encoded type": replaced(encoded, []string{`"T"`, `"U"`, "t:T", "t:U"},
			"wire Echo/p: the name of the type was T, and is now U (and in 1 more place)", "wire EchoResponse/p: the name of the type was T, and is now U (and in 1 more place)"),
		"attachment": replaced(attached, []string{"image/*", "image/png"}, "wire/safe the media type of the attachment photo was image/*, and is now image/png"),
		"namespace":  replaced(echo(m(sequence(a))), []string{"urn:t", "urn:u"}, `wire/wire m: the namespace was "urn:t", and is now "urn:u"`),
		"prefixes":   replaced(plain, []string{"xmlns:t=", "xmlns:x=", `"t:M`, `"x:N`, `"t:`, `"x:`, `"M"`, `"N"`}),
	})
}

func TestProtocols(t *testing.T) {
	const transport = `transport="http://schemas.xmlsoap.org/soap/http"/>`
	plain := echo(m(sequence(a)) + element("extra", "int"))
	withPolicy := func(assertion string) string {
		return strings.Replace(plain, transport, transport+`<p:Policy xmlns:p="http://www.w3.org/ns/ws-policy" `+
			`xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"><sp:SupportingTokens><p:Policy>`+assertion+
			`</p:Policy></sp:SupportingTokens></p:Policy>`, 1)
	}
	password := withPolicy(`<sp:UsernameToken/>`)
	digest := withPolicy(`<sp:UsernameToken><p:Policy><sp:HashPassword/></p:Policy></sp:UsernameToken>`)
	const using = `<w:UsingAddressing d:required="true" xmlns:d="http://schemas.xmlsoap.org/wsdl/"/>`
	addressed := strings.NewReplacer(
		"<definitions", `<definitions xmlns:w="http://www.w3.org/2006/05/addressing/wsdl"`, transport, transport+using,
		"<portType", `<message name="X"><part name="x" element="t:extra"/></message><portType`,
		`<input message="t:M"/><output message="t:M"/>`,
		`<input message="t:M" w:Action="urn:in"/><output message="t:M" w:Action="urn:out"/><fault name="f" message="t:X" w:Action="urn:f"/>`,
	).Replace(plain)
	run(t, asIs, wireLines, map[string]edit{
		"transport": replaced(plain, []string{"http://schemas.xmlsoap.org/soap/http", "http://www.w3.org/2010/soapjms/"},
			"wire in binding ShopBinding: the transport was HTTP, and is now not HTTP"),
		"transport respelt": replaced(plain, []string{"http://schemas.xmlsoap.org/soap/http", "http://www.w3.org/2003/05/soap/bindings/HTTP/"}),
		"policy added":      edited(plain, password, "wire in binding ShopBinding: the policy now asks for a name and a password"),
		"policy dropped":    edited(password, plain, "risky in binding ShopBinding: the policy no longer asks for a name and a password"),
		"policy changed": edited(password, digest,
			"risky in binding ShopBinding: the policy no longer asks for a name and a password",
			"wire in binding ShopBinding: the policy now asks for a name and a password digest"),
		"addressing dropped": replaced(addressed, []string{using, ""},
			`risky in binding ShopBinding: the required WS-Addressing was "http://www.w3.org/2005/08/addressing", and is now none`),
		"request's action": replaced(addressed, []string{"urn:in", "urn:x"},
			`wire in operation the WS-Addressing action of the request was "urn:in", and is now "urn:x"`),
		"response's action": replaced(addressed, []string{"urn:out", "urn:x"},
			`risky in operation the WS-Addressing action of the response was "urn:out", and is now "urn:x"`),
		"fault's action": replaced(addressed, []string{"urn:f", "urn:x"},
			`risky in operation the WS-Addressing action of the fault extra was "urn:f", and is now "urn:x"`),
	})
}

func TestSharedTypeTakesOneLineForAllOperations(t *testing.T) {
	const count = 300
	var abstract, bound strings.Builder
	for i := range count - 1 {
		fmt.Fprintf(&abstract, `<operation name="Op%d"><input message="t:M"/></operation>`, i)
		fmt.Fprintf(&bound, `<operation name="Op%d"><soap:operation soapAction="%[1]d"/><input><soap:body/></input></operation>`, i)
	}
	was := strings.NewReplacer("</portType>", abstract.String()+"</portType>", "</binding>", bound.String()+"</binding>").Replace(echo(m(sequence(a))))
	changes := compare(t, was, strings.Replace(was, a, a+b, 1))
	check.Equal(t, len(changes), 2)
	check.Equal(t, changes[1].Scope, change.Request)
	check.Equal(t, len(changes[1].Operations), count)
}
