package xsd_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

const declarations = ` xmlns="urn:t" xmlns:t="urn:t" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`

// schemaOf gives the tables for the components of a schema for urn:t.
func schemaOf(t testing.TB, components string) *xsd.Schema {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.xsd")
	check.OK(t, os.WriteFile(path, []byte(`<xs:schema targetNamespace="urn:t" elementFormDefault="qualified"`+declarations+">"+components+"</xs:schema>"), 0o666))
	contract, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	return check.Must(dynamic.New(contract, dynamic.Options{})).Schema
}

// declared puts the usual namespaces on the root of a document.
func declared(document string) []byte {
	end := strings.IndexAny(document, " />")
	return []byte(document[:end] + declarations + document[end:])
}

// contentOf gives what the root of a document holds, as XML without prefixes.
func contentOf(t testing.TB, document *xsd.Document) string {
	t.Helper()
	var out strings.Builder
	check.OK(t, document.EncodeTo(&out, xsd.Format{NoDeclaration: true, Prefixes: map[string]string{"urn:t": ""}}))
	return regexp.MustCompile(` xmlns(:\w+)?="[^"]*"`).ReplaceAllString(out.String(), "")
}

// problemsOf gives what Check reports, one to a line, and holds decoding and Validate to the same verdict.
func problemsOf(t testing.TB, schema *xsd.Schema, document string) string {
	t.Helper()
	var lines []string
	check.OK(t, schema.Check(bytes.NewReader(declared(document)), func(p xsd.Problem) { lines = append(lines, p.Path+": "+p.Reason) }))
	decoded, err := schema.Decode(declared(document), xsd.Strict)
	if err == nil {
		err = decoded.Validate()
	}
	if (err == nil) != (lines == nil) {
		t.Errorf("%s:\nCheck reports %q, but decoding and Validate give %v", document, lines, err)
	}
	return strings.Join(lines, "\n")
}
