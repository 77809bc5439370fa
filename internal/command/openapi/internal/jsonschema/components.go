package jsonschema

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
)

// Components are the named schemas of a document. Only those that something refers to are made.
type Components struct {
	names   map[componentKey]string
	taken   map[string]bool
	pending []pendingComponent
}

// componentKey tells apart the types of several contracts. The schemas that all share have no owner.
type componentKey struct {
	owner *jsonapi.Types
	name  string
}

type pendingComponent struct {
	name  string
	build func() *Schema
}

// NewComponents returns an empty set.
func NewComponents() *Components {
	return &Components{names: map[componentKey]string{}, taken: map[string]bool{}}
}

// Shared returns a reference to a schema that belongs to no contract. A dot in its name keeps it
// apart from those that do.
func (c *Components) Shared(name string, build func() *Schema) *Schema {
	return c.ref(componentKey{name: name}, build)
}

var notInName = regexp.MustCompile(`[^a-zA-Z0-9._-]`)

// ref leaves build for later, so that a type can refer to itself.
func (c *Components) ref(key componentKey, build func() *Schema) *Schema {
	name, known := c.names[key]
	if !known {
		ascii := notInName.ReplaceAllStringFunc(key.name, func(letter string) string { return fmt.Sprintf("u%04X", []rune(letter)[0]) })
		name = jsonapi.Unique(c.taken, ascii)
		c.names[key], c.pending = name, append(c.pending, pendingComponent{name, build})
	}
	return &Schema{Ref: "#/components/schemas/" + name}
}

// Build returns every schema that has been referred to, in order of name. It is called once.
func (c *Components) Build() (schemas Map[*Schema]) {
	for ; len(c.pending) > 0; c.pending = c.pending[1:] { // building one can add others
		schemas.Add(c.pending[0].name, c.pending[0].build())
	}
	slices.SortFunc(schemas, func(a, b Entry[*Schema]) int { return strings.Compare(a.Key, b.Key) })
	return schemas
}

func (c *Components) qname() *Schema {
	return c.Shared("xsd.QName", func() *Schema {
		s := &Schema{Type: Types{"string"}, Pattern: `^(\{[\s\S]*\})?[^\t\n\r :{}]+$`}
		return s.Describe("An XML name: `{namespace}local`, or `local` if it has no namespace.")
	})
}

func (c *Components) namespaces() *Schema {
	return Array(c.Shared("xsd.Namespace", func() *Schema {
		return Object(Map[*Schema]{{"Prefix", Of("string")}, {"URI", Of("string")}}, "URI")
	}))
}

func (c *Components) scopedText() *Schema {
	return c.Shared("xsd.ScopedText", func() *Schema {
		return Object(Map[*Schema]{{"Text", Of("string")}, {"Namespaces", c.namespaces()}}, "Text").
			Describe("Text that may be an XML name, with the namespaces whose prefixes it uses.")
	})
}

func (c *Components) attr() *Schema {
	return c.Shared("xsd.Attr", func() *Schema {
		return Object(Map[*Schema]{{"Name", c.qname()}, {"Value", Of("string")}, {"Namespaces", c.namespaces()}}, "Name", "Value").
			Describe("An attribute that the contract leaves open.")
	})
}

// Raw returns a reference to the schema of raw XML.
func (c *Components) Raw() *Schema {
	return c.Shared("xsd.Any", func() *Schema {
		s := Object(Map[*Schema]{
			{"Name", c.qname()}, {"Type", c.qname()}, {"Nil", Of("boolean")}, {"Attrs", Array(c.attr())},
			{"Text", Of("string")}, {"Children", Array(c.Raw())}, {"Tail", Of("string")}, {"Namespaces", c.namespaces()},
		}).Describe("An element whose content the contract leaves open. `Text` comes before its first child, and `Tail` after the element.")
		s.leaveOpen("which names may stand here, and the content of an element that the contract declares")
		return s
	})
}

func (c *Components) nilObject() *Schema {
	return c.Shared("xsd.Nil", func() *Schema {
		s := &Schema{Type: Types{"object"}, Properties: Map[*Schema]{{nilKey, &Schema{Const: []byte("true")}}}, Required: []string{nilKey}}
		s.Describe("An element that is nil, with the keys of its type beside `$nil`. Of those, only `$type` and attributes count.")
		s.leaveOpen("the other keys")
		return s
	})
}
