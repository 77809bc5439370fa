// Package convert is wsdlc convert: it turns a document or an envelope into JSON and back, and
// validates it both ways.
package convert

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

// format is that of the XML that is written.
var format = xsd.Format{Indent: "  "}

// file is the JSON of a document or an envelope. It is a stored format: keys can be added, but none changed.
type file struct {
	// Element is the root's name. That of an envelope tells the version of SOAP.
	Element xsd.QName

	// locations are those of the root or, in an envelope, of the body's element.
	locations
	Value json.RawMessage `json:",omitempty"`

	Binding, Operation string `json:",omitempty"`
	// Message is "request" or "response".
	Message string          `json:",omitempty"`
	Headers []header        `json:",omitempty"`
	Body    json.RawMessage `json:",omitempty"`
	Fault   *fault          `json:",omitempty"`
}

// The values of file.Message.
const (
	request  = "request"
	response = "response"
)

// locations are the attributes that tell a receiver where the schemas are.
type locations struct {
	SchemaLocation, NoNamespaceSchemaLocation string `json:",omitempty"`
}

func locationsOf(d *xsd.Document) locations {
	return locations{d.SchemaLocation, d.NoNamespaceSchemaLocation}
}

// block is a header or the detail of a fault. Its value is raw XML unless the operation declares it.
type block struct {
	Element xsd.QName
	locations
	Value json.RawMessage
}

type header struct {
	block
	MustUnderstand, Relay bool   `json:",omitempty"`
	Role                  string `json:",omitempty"`
}

type fault struct {
	Code         xsd.QName
	Subcodes     []xsd.QName `json:",omitempty"`
	Reason       string
	Language     string             `json:",omitempty"`
	Translations []soap.Translation `json:",omitempty"`
	Node, Role   string             `json:",omitempty"`
	Detail       []block            `json:",omitempty"`
	DetailText   string             `json:",omitempty"`
}

// InvalidError lists the ways in which the input breaks the contract.
type InvalidError struct {
	// Problems each start with their place: ":line:column: " in XML, or ": " and a JSON Pointer.
	Problems []string
}

func (e *InvalidError) Error() string { return "the input" + strings.Join(e.Problems, "\nthe input") }

// Converter converts the messages and documents of one contract.
type Converter struct {
	contract *dynamic.Contract
	types    *jsonapi.Types
}

// New returns a converter that, like wsdlc validate, takes integers of any size.
func New(model *wsdl.Contract) (*Converter, error) {
	contract, err := dynamic.New(model, dynamic.Options{BigIntegers: true, KeepPlan: true})
	if err != nil {
		return nil, err
	}
	return &Converter{contract: contract, types: jsonapi.NewTypes(contract)}, nil
}

// ToJSON returns indented JSON. If that would not give the same XML back, loss says what differs.
func (c *Converter) ToJSON(text []byte) (converted []byte, loss string, err error) {
	if err := c.check(text); err != nil {
		return nil, "", err
	}
	f, original, err := c.fromXML(text)
	if err != nil {
		return nil, "", err
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(f); err != nil {
		return nil, "", err
	}
	return out.Bytes(), c.loss(text, f, original), nil
}

// ToXML takes what [Converter.ToJSON] returns, and returns indented XML in UTF-8.
func (c *Converter) ToXML(text []byte) ([]byte, error) {
	f, err := parseFile(text)
	if err != nil {
		return nil, &InvalidError{[]string{": " + err.Error()}}
	}
	converted, err := c.toXML(f)
	if err != nil {
		return nil, err
	}
	return append(bytes.TrimSpace(converted), '\n'), nil
}

// check lists the problems, each with its line, where decoding would stop at the first.
func (c *Converter) check(text []byte) error {
	const most = 100
	var problems []string
	count := 0
	err := soap.Check(bytes.NewReader(text), c.contract.Schema, c.contract.Bindings, func(p xsd.Problem) {
		if count++; count <= most {
			problems = append(problems, fmt.Sprintf(":%d:%d: %s", p.Line, p.Column, strings.TrimPrefix(p.Path+": "+p.Reason, ": ")))
		}
	})
	if count > most {
		problems = append(problems, fmt.Sprintf(": and %d more", count-most))
	}
	if err == nil && problems != nil {
		return &InvalidError{problems}
	}
	return err
}
