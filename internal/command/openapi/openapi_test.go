package openapi_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

// TestSchemas reads the keywords. The module lab gives them to a validator, beside the runtime.
func TestSchemas(t *testing.T) {
	contract := check.Must(wsdl.Load(t.Context(), []string{"testdata/rules.xsd"}, wsdl.Options{}))
	text := check.Must(openapi.Document(check.Must(jsonapi.New([]*wsdl.Contract{contract}, jsonapi.Options{})), openapi.Options{}))
	var document struct {
		Components struct{ Schemas map[string]json.RawMessage }
	}
	check.OK(t, json.Unmarshal(text, &document))
	for name, parts := range map[string][]string{
		"Payment":        {`"description":"The card's number."`, `"additionalProperties":false`, `{"oneOf":[{"required":["Card"]},{"anyOf":[{"required":["Iban"]},`},
		"PaymentElement": {`"$ref":"#/components/schemas/Payment"`},
		"Route":          {`"minItems":2,"maxItems":3`, `"required":["Stop"]`},
		"RouteItem":      {`"minProperties":1,"maxProperties":1`},
		"Tree":           {`"type":["integer","null"]`, `{"$ref":"#/components/schemas/AnyTree"},{"type":"null"},{"$ref":"#/components/schemas/xsd.Nil"}`},
		"AnyTree":        {`{"$ref":"#/components/schemas/Oak","required":["$type"]}`, `"discriminator":{"propertyName":"$type"`},
		"Oak":            {`"$type":{"type":"string","const":"Oak"}`, `"required":["Size","Acorns"]`},
		"Grade":          {"- `A`: The best.", `"enum":["A","B"]`},
		"Level":          {`"enum":[1,2]`},
		"Percent":        {`"minimum":0,"maximum":100`},
		"Price":          {`"exclusiveMinimum":0`, "Not checked by this schema: that at most 2 digits follow the point."},
		"Ratio":          {`"maximum":0.1`, `"enum":["-INF"]`},
		"Day":            {"Not checked by this schema: that the value is at least 2000-01-01."},
		"Code":           {`"pattern":"^\\$[`, `\\p{Nd}-[b-df-hj-np-tv-z]$"`},
		"Sizes":          {`"items":{"$ref":"#/components/schemas/Percent"},"maxItems":2`},
		"Digest":         {`"contentEncoding":"base64"`, `"minLength":4,"maxLength":4`},
	} {
		var schema bytes.Buffer
		check.OK(t, json.Compact(&schema, document.Components.Schemas[name]))
		check.Contains(t, schema.String(), parts...)
	}
	check.Contains(t, string(text), "How an order is paid.")
}
