package generator_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func contractOf(t *testing.T, text string) *wsdl.Contract {
	t.Helper()
	path := filepath.Join(t.TempDir(), "contract.xml")
	check.OK(t, os.WriteFile(path, asSchema(text), 0o666))
	contract, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	return contract
}

// sourceOf returns all the generated files, with their comments unwrapped.
func sourceOf(t *testing.T, contract *wsdl.Contract, options generator.Options) string {
	t.Helper()
	options.Package = "p"
	files, err := generator.Generate(contract, options)
	check.OK(t, err)
	var all strings.Builder
	for _, file := range files {
		all.Write(file.Content)
	}
	return strings.NewReplacer("\n//\n// ", "\n\n", "\n// ", " ", "\n\t// ", " ").Replace(all.String())
}

func TestComments(t *testing.T) {
	source := sourceOf(t, contractOf(t, `<xs:complexType name="Pet" abstract="true"><xs:annotation><xs:documentation>Any pet

		# of legs

		The end</xs:documentation></xs:annotation></xs:complexType>
		<xs:complexType name="Dog"><xs:complexContent><xs:extension base="Pet"/></xs:complexContent></xs:complexType>
		<xs:complexType name="Collie"><xs:complexContent><xs:extension base="Dog"/></xs:complexContent></xs:complexType>`), generator.Options{})
	check.Contains(t, source, "\n\nAny pet.\n\n'#' of legs\n\nThe end\n", "Implemented by *[Collie], *[Dog].\ntype AnyPet ")
}

func TestIdentityConstraintsReachTheTables(t *testing.T) {
	source := sourceOf(t, contractOf(t, `<xs:element name="r"><xs:complexType><xs:sequence>
		<xs:element name="local"><xs:keyref name="b" refer="a"><xs:selector xpath="*"/><xs:field xpath="."/></xs:keyref></xs:element>
		</xs:sequence></xs:complexType><xs:key name="a"><xs:selector xpath=".//x"/><xs:field xpath="@id"/></xs:key></xs:element>`), generator.Options{})
	check.Contains(t, source,
		`{Name: "{urn:t}a", Key: true, Selector: ".//x", Fields: []string{"@id"}}`,
		`{Name: "{urn:t}b", Refer: "{urn:t}a", Selector: "*", Fields: []string{"."}}`)
}

const twoTransports = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:mime="http://schemas.xmlsoap.org/wsdl/mime/" xmlns:wsp="http://www.w3.org/ns/ws-policy"
    xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
  <message name="In"><part name="photo" type="xs:base64Binary"/></message>
  <portType name="Album"><operation name="Add"><input message="t:In"/></operation></portType>
  <binding name="Fast" type="t:Album">
    <soap:binding style="rpc" transport="http://schemas.microsoft.com/soap/tcp"/>
    <operation name="Add"><input><soap:body parts="" namespace="urn:t"/></input></operation>
  </binding>
  <binding name="Web" type="t:Album">
    <wsp:Policy>
      <sp:AsymmetricBinding/>
      <sp:SupportingTokens><wsp:Policy><sp:UsernameToken/></wsp:Policy></sp:SupportingTokens>
      <sp:SignedParts><sp:Body/></sp:SignedParts><sp:EncryptedParts><sp:Body/></sp:EncryptedParts>
    </wsp:Policy>
    <soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Add"><input><mime:multipartRelated>
      <mime:part><soap:body parts="" namespace="urn:t"/></mime:part><mime:part><mime:content part="photo" type="image/jpeg"/></mime:part>
    </mime:multipartRelated></input></operation>
  </binding>
  <service name="S">
    <port name="Fast" binding="t:Fast"><soap:address location="net.tcp://album.example/"/></port>
    <port name="Web" binding="t:Web"><soap:address location="https://album.example/"/></port>
  </service>
</definitions>`

func TestHTTPIsTheDefault(t *testing.T) {
	contract := contractOf(t, twoTransports)
	check.Contains(t, sourceOf(t, contract, generator.Options{}),
		`const AlbumAddress = "https://album.example/"`, `const WebAddress = "https://album.example/"`, `const FastAddress = "net.tcp://album.example/"`,
		"soap.NewClient(endpoint, []*soap.Binding{WebBinding, FastBinding}")
	services := check.Must(generator.Describe(contract, generator.Options{}))
	check.Equal(t, services[0].Addresses, []string{"https://album.example/", "net.tcp://album.example/"})
}

func TestPolicyAndAttachmentsAreExplained(t *testing.T) {
	contract := contractOf(t, twoTransports)
	check.Contains(t, sourceOf(t, contract, generator.Options{}),
		"The security policy of [WebBinding] asks for a user name and a password, a signature, encryption",
		`"AsymmetricBinding SupportingTokens(UsernameToken) SignedParts(Body) EncryptedParts(Body)"`,
		"Request attachments: photo (image/jpeg).", `Attachments: []string{"photo"}`)
	services := check.Must(generator.Describe(contract, generator.Options{}))
	check.Equal(t, services[0].Security[0].Options, []string{"wsse.FromPolicy", "wsse.AllowWeakAlgorithms"})
}
