// Package gateway_test holds wsdlc openapi, gateway and convert to other people's tools, and to the
// conformance suites.
package gateway_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/wsdl"
)

// suiteCase is a folder of a suite in ../shared.
type suiteCase string

func eachCase(t *testing.T, suites []string, try func(t *testing.T, c suiteCase)) {
	t.Helper()
	for _, suite := range suites {
		for _, entry := range check.Must(filepath.Glob(filepath.Join(peer.Shared(t, "suites/"+suite), "*", "entry"))) {
			dir := filepath.Dir(entry)
			t.Run(suite+"/"+filepath.Base(dir), func(t *testing.T) { try(t, suiteCase(dir)) })
		}
	}
}

func (c suiteCase) path(name string) string { return filepath.Join(string(c), name) }

// hasFlag looks in the flags of the case, and in those of its suite.
func (c suiteCase) hasFlag(flag string) bool {
	return slices.ContainsFunc([]string{"flags", "../flags"}, func(name string) bool {
		flags, _ := os.ReadFile(c.path(name)) // most have none
		return slices.Contains(strings.Fields(string(flags)), flag)
	})
}

func (c suiteCase) load(t *testing.T) *wsdl.Contract {
	t.Helper()
	var entries []string
	for line := range strings.Lines(string(check.Must(os.ReadFile(c.path("entry"))))) {
		entries = append(entries, c.path(strings.TrimSpace(line)))
	}
	options := wsdl.Options{Lenient: c.hasFlag("--lenient")}
	if c.hasFlag("--xsd-version") {
		options.XSDVersion = "1.1"
	}
	if _, err := os.Stat(c.path("catalog.xml")); err == nil {
		options.Catalog = c.path("catalog.xml")
	}
	contract, err := wsdl.Load(t.Context(), entries, options)
	check.OK(t, err)
	return contract
}

// description is an OpenAPI document, whose schemas a validator for JSON Schema 2020-12 has read.
type description struct {
	Paths map[string]struct {
		Post struct {
			Summary     string
			Responses   map[string]struct{ Headers map[string]struct{} }
			RequestBody struct {
				Content map[string]struct{ Example json.RawMessage }
			}
		}
	}
	tree     any
	compiler *jsonschema.Compiler
}

// readDescription moves the components to where the validator looks for schemas. It would otherwise
// take time that follows the square of their number.
func readDescription(t *testing.T, text []byte) *description {
	t.Helper()
	d := &description{compiler: jsonschema.NewCompiler()}
	check.OK(t, json.Unmarshal(text, d))
	text = bytes.ReplaceAll(text, []byte(`"#/components/schemas/`), []byte(`"urn:components#/$defs/`))
	d.tree = check.Must(jsonschema.UnmarshalJSON(bytes.NewReader(text)))
	d.compiler.DefaultDraft(jsonschema.Draft2020)
	check.OK(t, d.compiler.AddResource("urn:components", map[string]any{"$defs": d.at("components", "schemas")}))
	return d
}

func (d *description) at(keys ...string) any {
	node := d.tree
	for _, key := range keys {
		object, _ := node.(map[string]any)
		node = object[key]
	}
	return node
}

// fit returns why a value does not fit the schema that the keys lead to.
func (d *description) fit(value []byte, keys ...string) error {
	location := "urn:" + hex.EncodeToString([]byte(strings.Join(keys, " ")))
	_ = d.compiler.AddResource(location, d.at(keys...)) // it fails only if it has been added before
	schema, err := d.compiler.Compile(location)
	if err != nil {
		return err
	}
	parsed, err := jsonschema.UnmarshalJSON(bytes.NewReader(value))
	if err != nil {
		return err
	}
	return schema.Validate(parsed)
}

const jsonType = "application/json"

func (d *description) fitRequest(path string, body []byte) error {
	return d.fit(body, "paths", path, "post", "requestBody", "content", jsonType, "schema")
}

func (d *description) fitResponse(path, status, mediaType string, body []byte) error {
	return d.fit(body, "paths", path, "post", "responses", status, "content", mediaType, "schema")
}

func wantFit(t *testing.T, what string, err error) {
	t.Helper()
	if err != nil {
		t.Errorf("%s: %.1500v", what, err)
	}
}
