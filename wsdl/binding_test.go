package wsdl_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

// withPolicy gives the binding of a shop that has the policy #p, after edits that attach it.
func withPolicy(t *testing.T, policy string, edits ...string) *wsdl.Binding {
	const prefixes = `xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:a="http://www.w3.org/2007/05/addressing/metadata" ` +
		`xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702" `
	edits = append(edits, "xmlns:t=", prefixes+"xmlns:t=", "<w:types>", `<p:Policy xml:id="p" Name="urn:named">`+policy+`</p:Policy><w:types>`)
	return shop(edits...).mustLoad(t, wsdl.Options{Strict: true}).Bindings[0]
}

const reference = `<p:PolicyReference URI="#p"/>`

var onBinding = []string{"<soap:binding/>", "<soap:binding/>" + reference}

func alternatives(a, b string) string {
	return `<p:ExactlyOne><p:All>` + a + `</p:All><p:All>` + b + `</p:All></p:ExactlyOne>`
}

func TestAddressingPolicy(t *testing.T) {
	const addressing = `<a:Addressing/>`
	for policy, want := range map[string]string{
		addressing:                           ns.Addressing,
		reference + addressing:               ns.Addressing,
		alternatives(addressing, addressing): ns.Addressing,
		alternatives(addressing, ""):         "",
		alternatives("", addressing):         "",
		`<a:Addressing p:Optional="true"/>`:  "",
	} {
		check.Equal(t, withPolicy(t, policy, onBinding...).Addressing, want)
	}
	check.Equal(t, withPolicy(t, addressing, `name="B"`, `name="B" p:PolicyURIs="#other #p"`).Addressing, ns.Addressing)
	check.Equal(t, withPolicy(t, addressing, `name="P"`, `name="P" p:PolicyURIs="urn:named"`).Addressing, ns.Addressing)
}

func TestSecurityPolicy(t *testing.T) {
	const (
		user    = `<sp:SupportingTokens><p:Policy><sp:UsernameToken><p:Policy><sp:HashPassword/></p:Policy></sp:UsernameToken></p:Policy></sp:SupportingTokens>`
		keys    = `<sp:AsymmetricBinding><p:Policy><sp:X509Token/></p:Policy></sp:AsymmetricBinding>`
		secrecy = `<sp:SignedParts/><sp:EncryptedParts/>`
	)
	for policy, want := range map[string]wsdl.Security{
		user:                               {UsernameToken: true, PasswordDigest: true},
		keys:                               {Signature: true},
		keys + secrecy:                     {Signature: true, Encryption: true},
		`<sp:TransportBinding/>` + secrecy: {},
		alternatives(keys+secrecy, keys):   {Signature: true},
		`<sp:SecureConversationToken><sp:BootstrapPolicy>` + user + `</sp:BootstrapPolicy></sp:SecureConversationToken>`: {OtherTokens: []string{"SecureConversationToken"}},
	} {
		check.Equal(t, withPolicy(t, policy, onBinding...).Security, want)
	}
	for _, place := range []string{`<w:input><soap:body use="literal"/>`, `<w:operation name="List">`, `<w:message name="ListIn">`} {
		check.Equal(t, withPolicy(t, `<sp:SignedParts/>`, place, place+reference).Security, wsdl.Security{Signature: true})
	}
}

func TestFaultActions(t *testing.T) {
	faults := `"t:PingIn"/><w:fault name="Busy" message="t:ListIn"/><w:fault name="Full" message="t:PingIn" xmlns:a="` + ns.AddressingMetadata + `" a:Action="urn:full"/>`
	for space, want := range map[string]string{"urn:t": "urn:t:Shop:Ping:Fault:Busy", "http://t.example/": "http://t.example/Shop/Ping/Fault/Busy"} {
		contract := shop(`"t:PingIn"/>`, faults, `targetNamespace="urn:t"`, `targetNamespace="`+space+`"`).mustLoad(t, wsdl.Options{})
		check.Equal(t, contract.Bindings[0].Operations[0].FaultActions, []string{want, "urn:full"})
	}
}

func TestTransport(t *testing.T) {
	for transport, want := range map[string]bool{
		"":                                     false,
		"http://schemas.xmlsoap.org/soap/http": false,
		"http://www.w3.org/2003/05/soap/bindings/HTTP/": false,
		"http://schemas.microsoft.com/soap/tcp":         true,
		"http://www.w3.org/2010/soapjms/":               true,
	} {
		contract := shop("<soap:binding", `<soap:binding transport="`+transport+`"`).mustLoad(t, wsdl.Options{})
		check.Equal(t, contract.Bindings[0].NonHTTP, want)
	}
}

func TestMIMEParts(t *testing.T) {
	contract := shop(`element="t:Ping"/>`, `element="t:Ping"/><w:part name="photo" type="xs:base64Binary"/>`,
		`<soap:body use="literal"/>`, `<multipartRelated xmlns="`+ns.WSDLMIME+`"><part><soap:body/></part>
			<part><content part="photo" type="image/png"/><content part="photo" type="image/gif"/></part></multipartRelated>`,
	).mustLoad(t, wsdl.Options{Strict: true})
	check.Equal(t, contract.Bindings[0].Operations[0].Input.Attachments, []wsdl.Attachment{{Part: "photo", ContentTypes: []string{"image/png", "image/gif"}}})
	check.Contains(t, outline(contract), "operation Ping t:Ping=string\n")
}
