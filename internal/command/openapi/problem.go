package openapi

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi/internal/jsonschema"
)

type (
	schema     = jsonschema.Schema
	properties = jsonschema.Map[*jsonschema.Schema]
)

// problems describes the answers in which package gateway reports a failure.
func (w *operationWriter) problems(o *jsonapi.Operation) (responses jsonschema.Map[response]) {
	add := func(status, description string, s *schema) {
		responses.Add(status, response{Description: description, Content: content{"application/problem+json": {Schema: s}}})
	}
	plain, faulted := w.schemas.Shared("gateway.Problem", problem), w.faulted(o)
	add("400", "The request does not fit the contract, and was not sent.", plain)
	add("422", "The service answered with a fault that blames the request.", faulted)
	add("502", "The service answered with another fault, or with something that is no reply.", faulted)
	add("503", "The service cannot be reached, or it or the gateway is busy.", plain)
	add("504", "The service did not answer in time.", plain)
	add("default", "The gateway refused the request, which was not sent.", plain)
	return responses
}

func stringOf(description string) *schema { return jsonschema.Of("string").Describe(description) }

func problem() *schema {
	violation := jsonschema.Object(properties{
		{Key: "pointer", Value: stringOf("The place in the JSON, as a JSON Pointer.")},
		{Key: "header", Value: stringOf("The HTTP header that holds that JSON, unless the body does.")},
		{Key: "detail", Value: jsonschema.Of("string")},
	}, "pointer", "detail")
	s := jsonschema.Of("object").Describe("A problem, as in RFC 9457.")
	s.Required = []string{"title", "status", "detail"}
	s.Properties = properties{
		{Key: "title", Value: jsonschema.Of("string")}, {Key: "status", Value: jsonschema.Of("integer")},
		{Key: "detail", Value: jsonschema.Of("string")}, {Key: "errors", Value: jsonschema.Array(violation)},
	}
	return s
}

// faulted describes a problem that can have a fault, with the details that the operation declares.
func (w *operationWriter) faulted(o *jsonapi.Operation) *schema {
	withDetails := func(details properties) *schema {
		fault := jsonschema.Object(properties{
			{Key: "Code", Value: stringOf("One of SOAP's own codes, such as `Client`, or `{namespace}local`.")},
			{Key: "Subcodes", Value: jsonschema.Array(jsonschema.Of("string"))}, {Key: "Reason", Value: jsonschema.Of("string")},
		}, "Code", "Reason")
		if details != nil {
			fault.Properties.Add("Detail", jsonschema.Array(jsonschema.Object(details)))
		}
		extension := &schema{Type: jsonschema.Types{"object"}, Properties: properties{{Key: "fault", Value: fault}}}
		return &schema{AllOf: []*schema{w.schemas.Shared("gateway.Problem", problem), extension}}
	}
	var details properties
	for _, e := range o.Planned.Faults {
		detail := w.describer.Element(e)
		if i := slices.IndexFunc(details, func(d jsonschema.Entry[*schema]) bool { return d.Key == e.Table.Name }); i >= 0 {
			details[i].Value = &schema{AnyOf: []*schema{details[i].Value, detail}} // the faults of an rpc operation share names
		} else {
			details.Add(e.Table.Name, detail)
		}
	}
	if details == nil {
		return w.schemas.Shared("gateway.Fault", func() *schema { return withDetails(nil) })
	}
	return withDetails(details)
}
