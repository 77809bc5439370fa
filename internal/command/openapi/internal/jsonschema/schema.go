// Package jsonschema describes, in JSON Schema 2020-12, the JSON that the runtime writes for the
// types of a plan. A rule that JSON Schema cannot state is left out and noted in the description,
// so that every valid value fits.
package jsonschema

import (
	"bytes"
	"encoding/json"
	"strings"
)

// Schema has the keywords that this package needs.
type Schema struct {
	Ref         string `json:"$ref,omitempty"`
	Description string `json:"description,omitempty"`
	Type        Types  `json:"type,omitempty"`
	Format      string `json:"format,omitempty"`

	Const json.RawMessage   `json:"const,omitempty"`
	Enum  []json.RawMessage `json:"enum,omitempty"`

	Minimum          json.Number `json:"minimum,omitempty"`
	ExclusiveMinimum json.Number `json:"exclusiveMinimum,omitempty"`
	Maximum          json.Number `json:"maximum,omitempty"`
	ExclusiveMaximum json.Number `json:"exclusiveMaximum,omitempty"`

	ContentEncoding string `json:"contentEncoding,omitempty"`
	Pattern         string `json:"pattern,omitempty"`
	MinLength       int    `json:"minLength,omitempty"`
	MaxLength       *int   `json:"maxLength,omitempty"`

	Items    *Schema `json:"items,omitempty"`
	MinItems int     `json:"minItems,omitempty"`
	MaxItems *int    `json:"maxItems,omitempty"`

	Properties           Map[*Schema] `json:"properties,omitempty"`
	Required             []string     `json:"required,omitempty"`
	AdditionalProperties *bool        `json:"additionalProperties,omitempty"`
	MinProperties        int          `json:"minProperties,omitempty"`
	MaxProperties        *int         `json:"maxProperties,omitempty"`

	AllOf         []*Schema      `json:"allOf,omitempty"`
	AnyOf         []*Schema      `json:"anyOf,omitempty"`
	OneOf         []*Schema      `json:"oneOf,omitempty"`
	Not           *Schema        `json:"not,omitempty"`
	If            *Schema        `json:"if,omitempty"`
	Then          *Schema        `json:"then,omitempty"`
	Discriminator *Discriminator `json:"discriminator,omitempty"`
}

// Discriminator is OpenAPI's keyword for the key that names an object's type.
type Discriminator struct {
	PropertyName string      `json:"propertyName"`
	Mapping      Map[string] `json:"mapping"`
}

// Types is the value of the keyword "type".
type Types []string

// MarshalJSON writes a lone type as a string.
func (t Types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return Literal(t[0]), nil
	}
	return json.Marshal([]string(t))
}

// Map is a JSON object that keeps the order of its keys.
type Map[T any] []Entry[T]

// Entry is one member of a [Map].
type Entry[T any] struct {
	Key   string
	Value T
}

// Add appends a member.
func (m *Map[T]) Add(key string, value T) { *m = append(*m, Entry[T]{key, value}) }

// MarshalJSON writes the members in order.
func (m Map[T]) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for i, entry := range m {
		if i > 0 {
			out.WriteByte(',')
		}
		out.Write(append(Literal(entry.Key), ':'))
		if err := encoder.Encode(entry.Value); err != nil {
			return nil, err
		}
	}
	return append(out.Bytes(), '}'), nil
}

// Literal returns text as a JSON string.
func Literal(text string) json.RawMessage {
	quoted, _ := json.Marshal(text) // every string can be written
	return quoted
}

// Of returns the schema of any value of the given JSON types.
func Of(types ...string) *Schema { return &Schema{Type: types} }

// Object returns the schema of an object that has no keys but the given ones.
func Object(properties Map[*Schema], required ...string) *Schema {
	return &Schema{Type: Types{"object"}, Properties: properties, Required: required, AdditionalProperties: new(false)}
}

// Array returns the schema of an array of the given items.
func Array(items *Schema) *Schema { return &Schema{Type: Types{"array"}, Items: items} }

// Describe adds paragraphs to the description, and returns s.
func (s *Schema) Describe(paragraphs ...string) *Schema {
	for _, paragraph := range paragraphs {
		s.Description = strings.TrimSpace(s.Description + "\n\n" + paragraph)
	}
	return s
}

// leaveOpen notes a rule that the schema does not enforce.
func (s *Schema) leaveOpen(rule string) {
	s.Describe("Not checked by this schema: " + rule + ".")
}

// addPattern demands a pattern, besides any that s has.
func (s *Schema) addPattern(pattern string) {
	if s.Pattern == "" {
		s.Pattern = pattern
	} else {
		s.AllOf = append(s.AllOf, &Schema{Pattern: pattern})
	}
}

// orNull returns a schema that also allows null.
func orNull(s *Schema) *Schema {
	if len(s.Type) > 0 && s.Enum == nil && s.Const == nil && s.AnyOf == nil {
		s.Type = append(s.Type, "null")
		return s
	}
	return &Schema{AnyOf: []*Schema{s, Of("null")}}
}
