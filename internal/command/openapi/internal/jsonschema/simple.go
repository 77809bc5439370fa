package jsonschema

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func xsdType(name string) plan.Type { return plan.Type{Package: plan.XSD, Name: name} }

// underlying returns the Go type beneath the name of a simple type, which decides the JSON.
func (d *Describer) underlying(held plan.Type) plan.Type {
	if named := d.types.Simple(held.Name); named != nil && held.Package == "" {
		return named.Underlying
	}
	return held
}

// simple describes a simple value, whose Go type is held.
func (d *Describer) simple(values *datatype.Type, held plan.Type) *Schema {
	named := d.defined[values]
	if named == nil || named.Name == "" {
		return d.value(values, d.underlying(held))
	}
	return d.ref(named.Name, func() *Schema {
		s := d.value(values, named.Underlying)
		notes := s.Description
		s.Description = ""
		return s.Describe(contractDoc(named.Doc)...).Describe(valueDocs(named), notes)
	})
}

// valueDocs lists what the contract says of the values of an enumeration.
func valueDocs(s *plan.Simple) string {
	var list strings.Builder
	for _, c := range s.Constants {
		if len(c.Doc) > 0 {
			list.WriteString("- `" + c.Value.Text + "`: " + strings.Join(c.Doc, " ") + "\n")
		}
	}
	return list.String()
}

func (d *Describer) value(values *datatype.Type, held plan.Type) *Schema {
	s := d.form(values, held)
	for at := values; at != nil; at = at.Base {
		if defined := d.defined[at]; defined != nil {
			noteAssertions(s, defined.Table.Assertions)
		}
	}
	return s
}

// form describes the JSON that the Go type gives a value, with the facets that apply to it.
func (d *Describer) form(values *datatype.Type, held plan.Type) *Schema {
	switch {
	case held.Form == plan.Slice && held.Elem.Name == "byte":
		return binary(values)
	case held.Form == plan.Slice:
		s := d.array(d.simple(values.Item, *held.Elem), *held.Elem, lengthOf(values))
		noteEnumeration(s, values)
		notePatterns(s, values)
		return s
	case held == xsdType("QName"):
		return d.qname(values)
	case held == xsdType("ScopedText"):
		s := d.components.scopedText()
		s.leaveOpen("that the text fits a member of the union")
		return s
	case held.Name == "bool":
		return Of("boolean")
	case held.Name == "string":
		return text(values)
	case values.Primitive == datatype.Float || values.Primitive == datatype.Double:
		return float(values)
	case values.Primitive == datatype.Decimal && held.Package == "":
		return integer(values, held.Name)
	case values.Primitive == datatype.Decimal:
		return decimal(values)
	}
	return text(values)
}

func (d *Describer) qname(values *datatype.Type) *Schema {
	s := d.components.qname()
	if listed := values.Enumeration(); listed != nil && values.Primitive == datatype.QName {
		s = Of("string")
		s.Enum = constants(values, xsdType("QName"))
	} else {
		noteEnumeration(s, values)
	}
	notePatterns(s, values)
	return s
}

func binary(values *datatype.Type) *Schema {
	count := lengthOf(values)
	s := base64(count)
	if count.least > 0 || count.most != nil {
		s.leaveOpen("the exact number of bytes")
	}
	return s
}

// base64 bounds the text by the number of bytes, to the nearest three.
func base64(bytes occurs) *Schema {
	characters := func(n int) int { return (n + 2) / 3 * 4 }
	s := &Schema{Type: Types{"string"}, ContentEncoding: "base64", Pattern: "^[A-Za-z0-9+/]*={0,2}$", MinLength: characters(bytes.least)}
	if bytes.most != nil {
		s.MaxLength = new(characters(*bytes.most))
	}
	return s
}

// lengthOf returns the tightest bounds that the facets of a type and its bases give.
func lengthOf(values *datatype.Type) (count occurs) {
	for at := values; at != nil; at = at.Base {
		for _, facet := range []string{at.Facets.Length, at.Facets.MinLength} {
			if n, err := strconv.ParseInt(strings.TrimSpace(facet), 10, 32); err == nil {
				count.least = max(count.least, int(n))
			}
		}
		for _, facet := range []string{at.Facets.Length, at.Facets.MaxLength} {
			if n, err := strconv.ParseInt(strings.TrimSpace(facet), 10, 32); err == nil && (count.most == nil || int(n) < *count.most) {
				count.most = new(int(n))
			}
		}
	}
	return count
}

// constants returns the values of an enumeration, or nil if one of them has several spellings in JSON.
func constants(values *datatype.Type, held plan.Type) (enum []json.RawMessage) {
	seen := map[string]bool{}
	for _, listed := range values.Enumeration() {
		value := constant(values, held, listed)
		if value == nil {
			return nil
		}
		if !seen[string(value)] {
			enum, seen[string(value)] = append(enum, value), true
		}
	}
	return enum
}

// constant returns the JSON of a literal of the schema, or nil if its value has several spellings in JSON.
func constant(values *datatype.Type, held plan.Type, literal string) json.RawMessage {
	literal = values.Normalize(literal)
	var name xsd.QName
	switch number, isNumber := datatype.ParseNumber(literal); {
	case held.Name == "bool":
		truth, _ := datatype.ParseBool(literal)
		return strconv.AppendBool(nil, truth)
	case held == xsdType("QName") && name.UnmarshalText([]byte(literal)) == nil:
		return Literal(name.String())
	case slices.Contains([]datatype.Primitive{datatype.String, datatype.AnyURI}, values.Primitive):
		return Literal(literal)
	case isNumber && strings.Contains(held.Name, "int") && held.Package == "":
		return json.RawMessage(number.String())
	}
	return nil
}

func noteAssertions(s *Schema, assertions []bind.Test) {
	for _, test := range assertions {
		s.leaveOpen("the assertion `" + strings.Join(strings.Fields(test.XPath), " ") + "`")
	}
}

func noteEnumeration(s *Schema, values *datatype.Type) {
	if listed := values.Enumeration(); listed != nil {
		s.leaveOpen("that the value equals one of `" + strings.Join(listed, "`, `") + "`")
	}
}

// notePatterns takes a type whose JSON is not its text in XML.
func notePatterns(s *Schema, values *datatype.Type) {
	for at := values; at != nil; at = at.Base {
		notePattern(s, at.Facets.Patterns)
	}
}

func notePattern(s *Schema, alternatives []string) {
	if alternatives != nil {
		s.leaveOpen("that the text in XML matches the XML Schema pattern `" + strings.Join(alternatives, "|") + "`")
	}
}
