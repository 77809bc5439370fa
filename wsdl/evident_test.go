package wsdl_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func inDraft(space, body string) files {
	return files{"main": strings.ReplaceAll(schemaIn("t", body), "2001", space)}
}

const (
	baseType  = `<xs:complexType name="Base"/>`
	flag      = `<xs:attribute name="a" type="xs:int"/>`
	member    = `<xs:element name="m" type="xs:int"/>`
	ofMembers = `<xs:sequence>` + member + `</xs:sequence>`
	banner    = "This XML file does not appear to have any style information associated with it. The document tree is shown below.\n"
)

// evidentMistakes are worked around with no option, and are errors under Strict.
var evidentMistakes = map[string]struct {
	files          files
	warning, model string
}{
	"the 2000 draft": {
		inDraft("2000/10", `<xs:complexType name="T"><xs:all><xs:element name="at" type="xs:timeInstant" nullable="true"/></xs:all>
			<xs:attribute name="a" type="xs:uriReference" use="default" value="x"/></xs:complexType>`),
		"2000/10/XMLSchema is a draft", "type t:T={(at=dateTime?) @a=anyURI default:x}",
	},
	"a derivation in the 1999 draft": {
		inDraft("1999", baseType+`<xs:complexType name="T" base="t:Base" derivedBy="extension"><xs:element name="m" type="xs:ur-type" maxOccurs="*"/></xs:complexType>
			<xs:simpleType name="U" base="xs:string"><xs:enumeration value="on"/></xs:simpleType>`),
		"1999/XMLSchema is a draft", "type t:T={base:t:Base (m=anyType*)}\ntype t:U={base:string on}",
	},
	"binary data in a draft": {
		inDraft("2000/10", `<xs:simpleType name="T"><xs:restriction base="xs:binary"><xs:encoding value="hex"/></xs:restriction></xs:simpleType>`),
		"is a draft", "type t:T={base:hexBinary}",
	},
	"a draft's type in a part": {
		shop(`element="t:List"`, `type="old:int" xmlns:old="http://www.w3.org/1999/XMLSchema"`), "is a draft", "operation List body=int",
	},
	"no prefix":           {plain(baseType + `<xs:element name="e" type="Base"/>`), "no type Base (in no namespace), so {urn:t}Base", "t:e=t:Base"},
	"a wrong prefix":      {plain(baseType + `<xs:element name="e" type="xs:Base"/>`), "so {urn:t}Base was used", "t:e=t:Base"},
	"an unbound prefix":   {plain(baseType + `<xs:element name="e" type="x:Base"/>`), `the prefix of "x:Base" is not declared, so`, "t:e=t:Base"},
	"a built-in type":     {plain(`<xs:element name="e" type="t:int"/>`), "XMLSchema}int was used", "t:e=int"},
	"a built-in's case":   {plain(`<xs:element name="e" type="xs:datetime"/>`), "XMLSchema}dateTime was used", "t:e=dateTime"},
	"a base of its name":  {plain(`<xs:simpleType name="int"><xs:restriction base="int"/></xs:simpleType>`), "was used", "type t:int={base:int}"},
	"a part's prefix":     {shop(`element="t:List"`, `element="List"`), "no element List", "operation List t:List=int"},
	"a message's prefix":  {shop(`"t:ListIn"`, `"x:ListIn"`), "is not declared, so {urn:t}ListIn", "operation List t:List=int"},
	"an unbound encoding": {plain(`<xs:element name="e" type="SOAP-ENC:Array"/>`), "encoding/}Array was used", "type Array={array:anyType}"},
	"an import's namespace": {
		plain(baseType+`<xs:import namespace="urn:o" schemaLocation="p"/><xs:element name="e" type="o:Base"/>`).with("p", schemaIn("p", baseType)),
		`the document defines "urn:p"`, "t:e=p:Base",
	},
	"no targetNamespace": {
		shop(`targetNamespace="urn:t"><xs:`, `elementFormDefault="qualified"><xs:complexType name="T">`+ofMembers+`</xs:complexType><xs:`, `"xs:int"/><`+`/xs:schema`, `"T"/></xs:schema`),
		`was given "urn:t"`, "type t:T={(t:m=int)}\nelement t:List=t:T",
	},
	"no targetNamespace in an import": {
		plain(`<xs:import namespace="urn:o" schemaLocation="p"/><xs:element name="e" type="o:Base"/>`).with("p", `<xs:schema `+xs+`>`+baseType+`</xs:schema>`),
		`was given "urn:o"`, "t:e=o:Base",
	},
	"no namespace for a WSDL": {
		files{"main": strings.NewReplacer("<w:", "<", "</w:", "</").Replace(shop()["main"])}, "not in the namespace of WSDL", "operation List t:List=int",
	},
	"https in namespaces":       {files{"main": strings.ReplaceAll(shop()["main"], "http:", "https:")}, "not in the namespace of WSDL", "operation List t:List=int"},
	"no namespace for a schema": {shop(`<xs:schema`, `<w:schema`, `</xs:schema`, `</w:schema`), "not in the namespace of XML Schema", "operation List t:List=int"},
	"no namespace for a member": {
		plain(`<xs:complexType name="T"><xs:all><element name="m" type="xs:int"/></xs:all></xs:complexType>`), "not in the namespace", "t:T={(m=int)}",
	},
	"an attribute after the content": {
		plain(baseType + `<xs:complexType name="T"><xs:complexContent><xs:extension base="t:Base"/></xs:complexContent>` + flag + `</xs:complexType>`),
		"stands outside xs:complexContent", "t:T={base:t:Base @a=int}",
	},
	"an attribute among elements": {
		plain(`<xs:complexType name="T"><xs:sequence><xs:choice>` + flag + member + `</xs:choice></xs:sequence></xs:complexType>`),
		"stands among the elements", "t:T={((m=int)) @a=int}",
	},
	"an attribute after the type": {plain(`<xs:element name="e"><xs:complexType/>` + flag + `</xs:element>`), "stands outside xs:complexType", "t:e={@a=int}"},
	"no complexType":              {plain(`<xs:element name="e">` + ofMembers + `</xs:element>`), "lacks an xs:complexType", "t:e={(m=int)}"},
	"no sequence":                 {plain(`<xs:complexType name="T">` + member + `</xs:complexType>`), "lacks an xs:sequence", "t:T={(m=int)}"},
	"an operation that the port type lacks": {
		shop(`<w:operation name="Ping">`, `<w:operation name="Pong">`), "has no operation Ping, so it was passed over", "string\noperation List",
	},
	"a message that is gone":          {shop(`name="PingIn"`, `name="Gone"`), "PingIn, so the operation Ping is passed over", "string\noperation List"},
	"a fault's message":               {shop(`"t:ListIn"/>`, `"t:ListIn"/><w:fault name="f" message="t:Gone"/>`), "that fault of List has no type", "operation List"},
	"a late declaration":              {shop(`<w:definitions`, "<!-- a -->\n<?xml version='1.0'?><w:definitions"), "main:2:1: warning: the XML declaration", "operation List"},
	"a declaration inside":            {shop(`<w:types>`, `<w:types><?xml version="1.0"?>`), "the XML declaration must come first", "operation List"},
	"a late declaration's charset":    {shop(`<w:def`, `<!----><?xml version="1.0" encoding="koi8-r"?><w:def`, `<xs:element`, "<xs:element name='\xc4\xc1'/><xs:element"), "must come first", "t:да="},
	"a browser's banner":              {shop(`<w:def`, banner+`<?xml version="1.0"?> - <w:def`), "main:1:1: warning: the text above", "operation List"},
	"a browser's ampersand":           {shop(`example/"`, `example/?a=1&b=2"`), `a bare "&"`, "operation List"},
	"a server's notice":               {shop(`<w:def`, "<br />\n<b>Notice</b>: no x<br />\n<?xml version='1.0'?><w:def"), "the text above", "operation List"},
	"a server's footer":               {shop(`</w:definitions>`, "</w:definitions>\n<p>0.2 s"), "main:2:1: warning: the text below", "operation List"},
	"dashes in a comment":             {shop(`<w:types>`, `<!-- <a> -- b ---><w:types><!----->`), "inside a comment", "operation List"},
	"an entity of HTML":               {shop(`<xs:element`, `<xs:element name="caf&eacute;"/><xs:element`), "only HTML has", "t:café="},
	"a no-break space":                {shop(`name="List" `, "name=\"List\"\u00a0"), "a no-break space", "operation List t:List=int"},
	"a slip in SOAP's namespace":      {shop(`wsdl/soap/"`, `wsdl/soap"`), "wsdl/soap}binding was read as if", "operation List"},
	"types in the schema's namespace": {shop(`<w:types>`, `<xs:types>`, `</w:types>`, `</xs:types>`), "}types was read as if", "operation List t:List=int"},
	"a part in no namespace":          {shop(`<w:part`, `<part`), "part was read as if", "operation Ping t:Ping=string"},
	"a schema outside types":          {shop(`<w:types>`, ``, `</w:types>`, ``), "outside wsdl:types", "operation List t:List=int"},
	"no soap:binding":                 {shop(`<soap:binding/>`, ``), "lacks a soap:binding", "operation List"},
	"a prefix in a message's name":    {shop(`name="ListIn"`, `name="t:ListIn"`), "t:ListIn was used", "operation List t:List=int"},
	"an attribute beside a named type": {
		plain(`<xs:element name="e" type="xs:string">` + flag + `</xs:element>`), "outside the type of its element", "t:e={base:string @a=int}",
	},
	"a tag's unbound prefix": {shop(`xmlns:soap=`, `xmlns:other=`), "the prefix soap is not declared", "operation List"},
}

func TestEvidentMistakes(t *testing.T) {
	for name, c := range evidentMistakes {
		t.Run(name, func(t *testing.T) {
			contract := c.files.mustLoad(t, wsdl.Options{})
			check.Contains(t, details(contract.Diagnostics), c.warning)
			check.Contains(t, outline(contract), c.model)
			_, err := c.files.load(t, wsdl.Options{Strict: true})
			check.Fails(t, err, strings.Replace(c.warning, "warning: ", "", 1))
		})
	}
}

func TestSecondDocumentIsNoFooter(t *testing.T) {
	_, err := files{"main": schemaIn("t", baseType) + schemaIn("o", baseType)}.load(t, wsdl.Options{Lenient: true})
	check.Fails(t, err, "content follows the root element")
}

func TestSchemaStaysInNoNamespaceIfAPartSaysSo(t *testing.T) {
	contract := shop(` targetNamespace="urn:t"><xs:`, `><xs:`, `"t:Ping"`, `"Ping"`).mustLoad(t, wsdl.Options{})
	check.Contains(t, outline(contract), "operation Ping Ping=string\noperation List List=int")
}

func TestBuiltInSchemas(t *testing.T) {
	for _, c := range []struct{ space, use, model string }{
		{"http://www.w3.org/2005/05/xmlmime", `type="p:base64Binary"`, "base64Binary={base:base64Binary @contentType=string}"},
		{"http://www.w3.org/2004/11/xmlmime", `type="p:hexBinary"`, "hexBinary={base:hexBinary @contentType=string}"},
		{"http://www.w3.org/2004/08/xop/include", `type="p:Include"`, "Include={(any*) @href=anyURI @any}"},
		{"http://ws-i.org/profiles/basic/1.1/xsd", `type="p:swaRef"`, "swaRef={base:anyURI}"},
		{"http://xml.apache.org/xml-soap", `type="p:Map"`, "mapItem={(key=anyType? value=anyType?)}"},
		{"http://xml.apache.org/xml-soap", `type="p:DataHandler"`, "DataHandler={base:base64Binary}"},
		{"http://schemas.microsoft.com/2003/10/Serialization/", `type="p:char"`, "char={base:int}"},
		{"http://schemas.microsoft.com/2003/10/Serialization/Arrays", `type="p:ArrayOfguid"`, "ArrayOfguid={(guid=guid*)}"},
		{"http://schemas.microsoft.com/Message", `type="p:StreamBody"`, "StreamBody={base:base64Binary}"},
		{"http://microsoft.com/wsdl/types/", `type="p:guid"`, "guid={base:string}"},
		{"http://www.w3.org/1999/xlink", `><xs:complexType><xs:attributeGroup ref="p:simpleLink"/></xs:complexType`, "@type=typeType default:simple @href=anyURI"},
		{"http://www.w3.org/2005/08/addressing", `type="p:EndpointReferenceType"`, "{(Address=AttributedURIType ReferenceParameters="},
		{"http://schemas.xmlsoap.org/ws/2004/08/addressing", `type="p:EndpointReferenceType"`, "{(Address=AttributedURI ReferenceProperties="},
	} {
		for _, declaration := range []string{"", `<xs:import namespace="` + c.space + `" schemaLocation="` + c.space + `"/>`} {
			contract := plain(declaration+`<xs:element xmlns:p="`+c.space+`" name="e" `+c.use+`></xs:element>`).mustLoad(t, wsdl.Options{Strict: true})
			check.Contains(t, outline(contract), c.model)
		}
	}
}

func TestContractsOwnCopyWins(t *testing.T) {
	const space = "http://www.w3.org/2005/05/xmlmime"
	own := `<xs:schema ` + xs + ` targetNamespace="` + space + `"><xs:complexType name="base64Binary">` + flag + `</xs:complexType></xs:schema>`
	use := `<xs:element xmlns:p="` + space + `" name="e" type="p:base64Binary"/>`
	catalog := `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="` + space + `" uri="own"/></catalog>`
	for _, f := range []files{
		plain(`<xs:import namespace="`+space+`" schemaLocation="own"/>`+use).with("own", own),
		plain(`<xs:import namespace="`+space+`"/>`+use).with("own", own).with("catalog.xml", catalog),
	} {
		check.Contains(t, outline(f.mustLoad(t, wsdl.Options{})), "type base64Binary={@a=int}")
	}
}
