package xsdread

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

//go:embed builtin/*.xsd
var builtinSchemas embed.FS

const xmlmime = "http://www.w3.org/2005/05/xmlmime"

var builtinFiles = map[string]string{
	ns.XML: "xml", ns.Schema: "schema", ns.WSDL: "wsdl",
	ns.Envelope11: "envelope11", ns.Envelope12: "envelope12",
	ns.Encoding11: "encoding11", ns.Encoding12: "encoding12",

	ns.Addressing: "addressing", ns.Addressing2004: "addressing2004", ns.XOP: "xop",
	xmlmime: "xmlmime", "http://www.w3.org/2004/06/xmlmime": "xmlmime", "http://www.w3.org/2004/11/xmlmime": "xmlmime",

	"http://ws-i.org/profiles/basic/1.1/xsd":                    "swaref",
	"http://www.w3.org/1999/xlink":                              "xlink",
	"http://xml.apache.org/xml-soap":                            "apache",
	"http://schemas.microsoft.com/2003/10/Serialization/":       "serialization",
	"http://schemas.microsoft.com/2003/10/Serialization/Arrays": "arrays",
	"http://schemas.microsoft.com/Message":                      "stream",
	"http://microsoft.com/wsdl/types/":                          "asmx",
}

// publishedSpace returns the built-in namespace that one is, is a draft of, or is a slip for. Else it returns "".
func publishedSpace(space string) string {
	plain := dom.Plain(space)
	switch {
	case dom.IsDraftSchema(space):
		return ns.Schema
	case builtinFiles[plain] != "":
		return plain
	case builtinFiles[plain+"/"] != "":
		return plain + "/"
	}
	return ""
}

// neverDownloaded reports whether the built-in schema is preferred to one on the network.
// For the other built-in schemas, whatever an import locates wins.
func neverDownloaded(space string) bool {
	return space == ns.XML || space == ns.WSDL || space == ns.Envelope11 || space == ns.Envelope12
}

// alwaysBuiltin reports whether a contract's own copy of a namespace's schema is passed over.
func alwaysBuiltin(space string) bool { return space == ns.Schema || ns.IsEncoding(space) }

var builtinNames = sync.OnceValue(func() []string { return slices.Clip(append(datatype.BuiltinNames(), "anyType")) })

func parseBuiltin(space string) *dom.Node {
	file := "builtin/" + builtinFiles[space] + ".xsd"
	text, err := builtinSchemas.ReadFile(file)
	if ns.IsEncoding(space) {
		var aliases strings.Builder
		for _, name := range datatype.BuiltinNames() {
			fmt.Fprintf(&aliases, `<xs:simpleType name="%[1]s"><xs:restriction base="xs:%[1]s"/></xs:simpleType><xs:element name="%[1]s" type="%[1]s"/>`, name)
		}
		text = []byte(strings.Replace(string(text), "</xs:schema>", aliases.String()+"</xs:schema>", 1))
	}
	text = bytes.ReplaceAll(text, []byte(xmlmime), []byte(space)) // its drafts differ only in their namespaces
	var root *dom.Node
	if err == nil {
		root, _, err = dom.Parse(&source.Document{Location: file, Text: text}, dom.MaxElements)
	}
	if err != nil {
		panic(err) // the files are part of the program
	}
	return root
}
