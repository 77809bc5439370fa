package dom

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

var draftSchemaSpaces = []string{"http://www.w3.org/1999/XMLSchema", "http://www.w3.org/2000/08/XMLSchema", "http://www.w3.org/2000/10/XMLSchema"}

// IsDraftSchema reports whether a namespace is that of a draft of XML Schema.
func IsDraftSchema(space string) bool { return slices.Contains(draftSchemaSpaces, Plain(space)) }

// MeansSchema reports whether a namespace is that of XML Schema, of a draft of it, or a slip for one.
func MeansSchema(space string) bool { return Plain(space) == ns.Schema || IsDraftSchema(space) }

// Plain undoes the usual slips in a namespace: "https" for "http", and a slash at the end.
func Plain(space string) string {
	if rest, secure := strings.CutPrefix(space, "https://"); secure {
		space = "http://" + rest
	}
	return strings.TrimSuffix(space, "/")
}

var customarySpaces = map[string]string{
	"xs": ns.Schema, "xsd": ns.Schema, "s": ns.Schema, "xsi": ns.Instance,
	"wsdl": ns.WSDL, "soap": ns.WSDLSOAP11, "wsdlsoap": ns.WSDLSOAP11, "soap12": ns.WSDLSOAP12,
	"mime": ns.WSDLMIME, "http": "http://schemas.xmlsoap.org/wsdl/http/",
	"soapenc": ns.Encoding11, "soap-enc": ns.Encoding11,
	"wsaw": ns.AddressingWSDL, "wsam": ns.AddressingMetadata,
	"wsp": "http://www.w3.org/ns/ws-policy", "sp": "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702",
	"wsu":        "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd",
	"apachesoap": "http://xml.apache.org/xml-soap", "xmime": "http://www.w3.org/2005/05/xmlmime", "xlink": "http://www.w3.org/1999/xlink",
}

// CustomarySpace gives the namespace that contracts mean by a prefix, or "" if there is no custom.
func CustomarySpace(prefix string) string { return customarySpaces[strings.ToLower(prefix)] }
