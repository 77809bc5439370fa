package xsdread

import (
	"embed"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

//go:embed builtin/*.xsd
var builtinSchemas embed.FS

var builtinFiles = map[string]string{
	ns.XML: "xml", ns.Schema: "schema", ns.WSDL: "wsdl",
	ns.Envelope11: "envelope11", ns.Envelope12: "envelope12",
	ns.Encoding11: "encoding11", ns.Encoding12: "encoding12",
}

func isEncoding(space string) bool { return space == ns.Encoding11 || space == ns.Encoding12 }

// alwaysBuiltin reports whether a contract's own copy of a namespace's schema is passed over.
func alwaysBuiltin(space string) bool { return space == ns.Schema || isEncoding(space) }

func builtinNames() []string { return append(datatype.BuiltinNames(), "anyType") }

// builtinType gives one of XML Schema's own types, or nil.
func (r *Reader) builtinType(name string) *schema.Type {
	if r.builtinTypes[name] == nil && (name == "anyType" || datatype.Builtin(name) != nil) {
		r.builtinTypes[name] = &schema.Type{
			Component: schema.Component{Name: schema.Name{Space: ns.Schema, Local: name}},
			Builtin:   true, Complex: name == "anyType", Derivation: schema.Restriction,
		}
	}
	return r.builtinTypes[name]
}

// fallback gives a definition of a built-in schema, and makes it part of the contract.
func (r *Reader) fallback(wanted key) *definition {
	space := wanted.name.Space
	if loaded := (key{name: schema.Name{Space: space}}); builtinFiles[space] != "" && r.fallbacks[loaded] == nil {
		d := &document{root: parseBuiltin(space), space: space, builtin: true}
		r.fallbacks[loaded] = &definition{}
		for _, n := range d.root.Children {
			def := r.newDefinition(d, n)
			r.fallbacks[def.key] = def
		}
	}
	def := r.fallbacks[wanted]
	if def != nil {
		r.definitions[wanted], r.ordered = def, append(r.ordered, def)
	}
	return def
}

func parseBuiltin(space string) *dom.Node {
	file := "builtin/" + builtinFiles[space] + ".xsd"
	text, err := builtinSchemas.ReadFile(file)
	if isEncoding(space) {
		var aliases strings.Builder
		for _, name := range datatype.BuiltinNames() {
			fmt.Fprintf(&aliases, `<xs:simpleType name="%[1]s"><xs:restriction base="xs:%[1]s"/></xs:simpleType><xs:element name="%[1]s" type="%[1]s"/>`, name)
		}
		text = []byte(strings.Replace(string(text), "</xs:schema>", aliases.String()+"</xs:schema>", 1))
	}
	var root *dom.Node
	if err == nil {
		root, err = dom.Parse(&source.Document{Location: file, Text: text})
	}
	if err != nil {
		panic(err) // the files are part of the program
	}
	return root
}
