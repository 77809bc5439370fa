package wsdl_test

import (
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

// policyOf returns the text of a binding that has the operations A and B.
func policyOf(t *testing.T, policies, ofBinding, ofInputA, ofInputB string) string {
	t.Helper()
	operation := func(name, input string) string {
		return `<operation name="` + name + `"><s:operation soapAction="` + name + `"/><input>` + input + `<s:body use="literal"/></input></operation>`
	}
	return files{"main": `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t"
		xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702" xmlns:o="urn:other"
		xmlns:old="http://schemas.xmlsoap.org/ws/2005/07/securitypolicy">` + policies + `<message name="m"/>
		<portType name="P"><operation name="A"><input message="t:m"/></operation><operation name="B"><input message="t:m"/></operation></portType>
		<binding name="B" type="t:P">` + ofBinding + `<s:binding transport="http://schemas.xmlsoap.org/soap/http"/>` +
		operation("A", ofInputA) + operation("B", ofInputB) + `</binding></definitions>`}.mustLoad(t, wsdl.Options{}).Bindings[0].Policy
}

func TestTheTextOfAPolicy(t *testing.T) {
	const parts = `<p:Policy Id="parts"><sp:SignedParts><sp:Header Name="To" Namespace="urn:a (b)"/></sp:SignedParts></p:Policy>`
	const toParts, partsText = `<p:PolicyReference URI="#parts"/>`, "Input(SignedParts(Header[Name=To,Namespace=urn:a%20%28b%29]))"
	for want, c := range map[string]struct{ binding, inputA, inputB string }{
		"": {binding: `<p:Policy><o:Other/><sp:Wss10 p:Optional="true"/></p:Policy><p:PolicyReference URI="#gone"/>`},
		"TransportBinding[Version=2005](AlgorithmSuite(Basic128GCM))": {binding: `<p:Policy><p:ExactlyOne><p:All><old:TransportBinding><p:Policy>
			<old:AlgorithmSuite><p:Policy><o:Basic128GCM/></p:Policy></old:AlgorithmSuite></p:Policy></old:TransportBinding></p:All></p:ExactlyOne></p:Policy>`},
		"ExactlyOne(All All(SupportingTokens(IssuedToken[IncludeToken=Once])))": {binding: `<p:Policy><p:ExactlyOne><o:Other/><sp:SupportingTokens><p:Policy>
			<sp:IssuedToken sp:IncludeToken="urn:x/Once"><sp:Issuer><o:Address/></sp:Issuer></sp:IssuedToken></p:Policy></sp:SupportingTokens></p:ExactlyOne></p:Policy>`},
		"Wss10 Input(UnresolvedPolicyReference) Output": {`<p:Policy><sp:Wss10/></p:Policy>`, `<p:PolicyReference URI="#gone"/>`, `<p:PolicyReference URI="#gone"/>`},
		partsText + " Output":                           {"", toParts, toParts},
		"Operations[Names=B](" + partsText + " Output)": {"", "", toParts},
	} {
		check.Equal(t, policyOf(t, parts, c.binding, c.inputA, c.inputB), want)
	}
}

func TestAPolicyThatDoublesIsCutOff(t *testing.T) {
	policies := `<p:Policy Id="p0"><sp:Wss10/></p:Policy>`
	for i := range 100 {
		policies += fmt.Sprintf(`<p:Policy Id="p%d"><sp:A><p:PolicyReference URI="#p%d"/></sp:A><sp:B><p:PolicyReference URI="#p%[2]d"/></sp:B></p:Policy>`, i+1, i)
	}
	text := policyOf(t, policies, `<p:PolicyReference URI="#p100"/>`, "", "")
	check.Contains(t, text, "OversizedPolicy")
	check.Equal(t, len(text) < 20_000, true)
}
