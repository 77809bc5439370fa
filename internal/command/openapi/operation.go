package openapi

import (
	"encoding/json"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi/internal/jsonschema"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type operation struct {
	ID          string                   `json:"operationId"`
	Summary     string                   `json:"summary"`
	Description string                   `json:"description,omitempty"`
	Tags        []string                 `json:"tags"`
	Parameters  []header                 `json:"parameters,omitempty"`
	RequestBody requestBody              `json:"requestBody"`
	Responses   jsonschema.Map[response] `json:"responses"`
}

// header is a header of a response or, with Name and In, of a request.
type header struct {
	Name        string             `json:"name,omitempty"`
	In          string             `json:"in,omitempty"`
	Description string             `json:"description"`
	Schema      *jsonschema.Schema `json:"schema,omitempty"`
	Content     content            `json:"content,omitempty"`
}

type requestBody struct {
	Required bool    `json:"required"`
	Content  content `json:"content"`
}

type response struct {
	Description string                 `json:"description"`
	Headers     jsonschema.Map[header] `json:"headers,omitempty"`
	Content     content                `json:"content,omitempty"`
}

type content map[string]mediaType

type mediaType struct {
	Schema  *jsonschema.Schema `json:"schema"`
	Example json.RawMessage    `json:"example,omitempty"`
}

const jsonType = "application/json"

// operationWriter describes the operations of one contract.
type operationWriter struct {
	schemas   *jsonschema.Components
	describer *jsonschema.Describer
	sampler   mock.Sampler
}

func (w *operationWriter) operation(service *jsonapi.Service, o *jsonapi.Operation) operation {
	described := operation{
		ID: url.PathEscape(o.ID), Summary: o.Name, Description: description(o), Tags: []string{service.Name},
		RequestBody: requestBody{
			Required: o.Planned.Input.Body != nil,
			Content:  content{jsonType: {Schema: w.body(o.Planned.Input), Example: w.example(o.Operation)}},
		},
	}
	for _, h := range o.RequestHeaders {
		parameter := w.header(h)
		parameter.Name, parameter.In = h.Name, "header"
		described.Parameters = append(described.Parameters, parameter)
	}
	if o.Response == nil {
		described.Responses.Add("202", response{Description: "The service has taken the message."})
	} else {
		described.Responses.Add("200", response{
			Description: "The reply.", Headers: w.responseHeaders(o), Content: content{jsonType: {Schema: w.body(o.Planned.Output)}},
		})
	}
	described.Responses = append(described.Responses, w.problems(o)...)
	return described
}

// description takes the indentation off the contract's lines, which Markdown would show as code.
func description(o *jsonapi.Operation) string {
	var text strings.Builder
	for line := range strings.Lines(o.Documentation) {
		text.WriteString(strings.TrimSpace(line) + "\n")
	}
	if len(o.Request.Attachments) > 0 || (o.Response != nil && len(o.Response.Attachments) > 0) {
		text.WriteString("\nThe contract gives this operation MIME parts, which JSON does not carry.")
	}
	return strings.TrimSpace(text.String())
}

func (w *operationWriter) body(message *plan.Message) *jsonschema.Schema {
	if message.Body == nil {
		return jsonschema.Object(nil)
	}
	return w.describer.Element(message.Body)
}

// example returns nothing if no valid request can be made, as for an abstract type with no derived one.
func (w *operationWriter) example(o *soap.Operation) json.RawMessage {
	if o.Request.Body.Schema == nil {
		return json.RawMessage("{}")
	}
	w.sampler.NoHeaders = true
	envelope, err := w.sampler.Request(o)
	if err != nil {
		return nil
	}
	request, err := o.DecodeRequest(envelope, xsd.Strict)
	if err != nil {
		return nil
	}
	text, _ := request.Body.EncodeJSON() // it gives nil with an error
	return text
}

func (w *operationWriter) header(h jsonapi.Header) header {
	return header{
		Description: "The SOAP header " + h.Declaration.Name.Local + ", as JSON on one line.",
		Content:     content{jsonType: {Schema: w.describer.Element(h.Element)}},
	}
}

func (w *operationWriter) responseHeaders(o *jsonapi.Operation) (headers jsonschema.Map[header]) {
	for _, h := range o.ResponseHeaders {
		headers.Add(h.Name, w.header(h))
	}
	headers.Add(jsonapi.DeviationsHeader, header{
		Description: "How often the reply departed from the contract, if it did. The body may then not fit its schema.",
		Schema:      jsonschema.Of("integer"),
	})
	return headers
}
