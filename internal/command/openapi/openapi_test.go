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

func schemasOf(t *testing.T, file string) map[string]string {
	contract := check.Must(wsdl.Load(t.Context(), []string{file}, wsdl.Options{}))
	text := check.Must(openapi.Document(check.Must(jsonapi.New([]*wsdl.Contract{contract}, jsonapi.Options{})), openapi.Options{}))
	var document struct {
		Components struct{ Schemas map[string]json.RawMessage }
	}
	check.OK(t, json.Unmarshal(text, &document))
	schemas := map[string]string{}
	for name, indented := range document.Components.Schemas {
		var schema bytes.Buffer
		check.OK(t, json.Compact(&schema, indented))
		schemas[name] = schema.String()
	}
	return schemas
}

func TestSchemasOfVersion11(t *testing.T) {
	schemas := schemasOf(t, "testdata/version11.xsd")
	check.Contains(t, schemas["Even"], "Not checked by this schema: the assertion `$value mod 2 = 0`.")
	check.Contains(t, schemas["Shape"], "the assertion `@size > 0`", `"pattern":"(Z|[+-][0-9]{2}:[0-9]{2})$"`)
	check.Contains(t, schemas["ShapeElement"], `"required":["$type"]`, "the type which its attributes choose")
}

// TestSchemas reads the keywords. The module lab gives them to a validator, beside the runtime.
func TestSchemas(t *testing.T) {
	schemas := schemasOf(t, "testdata/rules.xsd")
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
		check.Contains(t, schemas[name], parts...)
	}
	check.Contains(t, schemas["Payment"]+schemas["PaymentElement"], "How an order is paid.")
}
