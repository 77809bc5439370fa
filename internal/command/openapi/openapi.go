// Package openapi describes a JSON API in OpenAPI 3.1.
package openapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"net/url"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi/internal/jsonschema"
)

// Options are what a document says of the server.
type Options struct {
	// Server is its URL, which may be relative to the document. The default is "/".
	Server string
	// Token says that callers need a bearer token.
	Token bool
}

type document struct {
	OpenAPI    string                   `json:"openapi"`
	Info       info                     `json:"info"`
	Servers    []server                 `json:"servers"`
	Security   []map[string][]string    `json:"security"`
	Tags       []tag                    `json:"tags,omitempty"`
	Paths      jsonschema.Map[pathItem] `json:"paths"`
	Components components               `json:"components"`
}

type info struct {
	Title   string `json:"title"`
	Version string `json:"version"`
}

type server struct {
	URL string `json:"url"`
}

type tag struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

type pathItem struct {
	Post operation `json:"post"`
}

type components struct {
	Schemas         jsonschema.Map[*jsonschema.Schema] `json:"schemas,omitempty"`
	SecuritySchemes map[string]securityScheme          `json:"securitySchemes,omitempty"`
}

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

// Document returns the document as indented JSON. Of a contract that has no operations, it has all the schemas.
func Document(api *jsonapi.API, options Options) ([]byte, error) {
	doc := &document{OpenAPI: "3.1.0", Servers: []server{{cmp.Or(options.Server, "/")}}, Security: []map[string][]string{}}
	schemas := jsonschema.NewComponents()
	for _, contract := range api.Contracts {
		w := &operationWriter{schemas: schemas, describer: jsonschema.NewDescriber(schemas, contract)}
		if len(contract.Bindings) == 0 {
			w.describer.AddAll()
		}
		for _, service := range api.Services {
			if service.Contract == contract {
				doc.addService(service, w)
			}
		}
	}
	doc.Components.Schemas = schemas.Build()
	if options.Token {
		doc.Security = append(doc.Security, map[string][]string{"token": {}})
		doc.Components.SecuritySchemes = map[string]securityScheme{"token": {Type: "http", Scheme: "bearer"}}
	}
	doc.Info = info{Title: doc.title(), Version: version(api)}

	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(doc)
	return out.Bytes(), err
}

func (doc *document) addService(service *jsonapi.Service, w *operationWriter) {
	if !slices.ContainsFunc(doc.Tags, func(t tag) bool { return t.Name == service.Name }) {
		about := cmp.Or(strings.Join(service.Doc, "\n\n"), "The operations of "+service.Name+".")
		doc.Tags = append(doc.Tags, tag{service.Name, about})
	}
	for _, o := range service.Operations {
		doc.Paths.Add((&url.URL{Path: o.Path}).EscapedPath(), pathItem{w.operation(service, o)})
	}
}

func (doc *document) title() string {
	const shown = 3
	var names []string
	for _, t := range doc.Tags[:min(len(doc.Tags), shown)] {
		names = append(names, t.Name)
	}
	if len(doc.Tags) > shown {
		names = append(names, "…")
	}
	return cmp.Or(strings.Join(names, ", "), "Schemas")
}

// version changes with the types and the paths, since a contract has no version of its own.
func version(api *jsonapi.API) string {
	hash := fnv.New32a()
	for _, contract := range api.Contracts {
		fmt.Fprintln(hash, contract.Plan.Fingerprint.Value)
	}
	for _, service := range api.Services {
		for _, o := range service.Operations {
			fmt.Fprintln(hash, o.Path)
		}
	}
	return fmt.Sprintf("%08x", hash.Sum32())
}
