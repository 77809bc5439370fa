package gateway_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/convert"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// TestDocumentAgreesWithTheRuntime gives each value to a validator for JSON Schema and to the
// runtime, which must both come to the stated verdict.
func TestDocumentAgreesWithTheRuntime(t *testing.T) {
	contract := loadOwn(t, "rules")
	d, converter := readDescription(t, describeContract(contract)), check.Must(convert.New(contract))
	for element, values := range map[string]struct{ valid, invalid []string }{
		"Payment": {
			valid:   []string{`{"Card": "c"}`, `{"Iban": "i"}`, `{"Iban": "i", "Bic": "b"}`, `{"Card": "c", "Cash": 1}`},
			invalid: []string{`{}`, `{"Card": "c", "Iban": "i"}`, `{"Bic": "b"}`, `{"Card": "c", "Cash": 1, "Points": 1}`, `{"Card": "c", "Other": 1}`},
		},
		"Contact": {
			valid:   []string{`{"Phone": "p"}`, `{"Mail": "m"}`, `{"Phone": "p", "Mail": "m", "Street": "s", "Town": "t"}`},
			invalid: []string{`{}`, `{"Mail": "m", "Street": "s"}`},
		},
		"Route": {
			valid:   []string{`{"Stop": ["a", "b"], "Items": [{"Walk": 1}, {"Ride": "r"}]}`},
			invalid: []string{`{"Stop": ["a"]}`, `{"Stop": ["a", "b", "c", "d"]}`, `{"Stop": ["a", "b"], "Items": [{}]}`, `{"Stop": ["a", "b"], "Items": [{"Walk": 1, "Ride": "r"}]}`},
		},
		"Tree": {
			valid: []string{
				`{"Size": null}`, `{"$type": "Tree", "Size": 1, "Child": [{"$type": "Oak", "Size": 1, "Acorns": 2}, null]}`,
				`{"Size": 1, "Child": [{"$nil": true, "$type": "Oak"}]}`,
			},
			invalid: []string{`{}`, `{"Size": 1, "Acorns": 2}`, `{"$type": "Elm", "Size": 1}`, `{"Size": 1, "Pure": {"$type": "Oak", "Size": 1, "Acorns": 2}}`},
		},
		"Values": {
			valid: []string{
				`{"Grade": "A", "Percent": 100, "Price": 0.01, "Ratio": 0.1, "Code": "$é٣-b", "Rate": "1.50", "Day": "2026-01-31+01:00"}`,
				`{"Limit": "none", "Sizes": [1, 2], "Digest": "AAE=", "Level": 2, "Version": "2"}`, `{"Limit": " 12 ", "Price": "007"}`,
			},
			invalid: []string{
				`{"Grade": "C"}`, `{"Percent": 101}`, `{"Percent": 1.5}`, `{"Price": 0}`, `{"Price": "x"}`, `{"Ratio": "INF"}`, `{"Code": "$x1-a"}`,
				`{"Rate": "1.6"}`, `{"Day": "2026-13-01"}`, `{"Limit": "all"}`, `{"Sizes": [1, 2, 3]}`, `{"Digest": "AAECAw=="}`, `{"Level": 3}`, `{"Version": "3"}`,
			},
		},
	} {
		for verdict, texts := range map[bool][]string{true: values.valid, false: values.invalid} {
			for _, text := range texts {
				described := d.fit([]byte(text), "components", "schemas", element+"Element")
				_, converted := converter.ToXML([]byte(`{"Element": "` + element + `", "Value": ` + text + `}`))
				if (described == nil) != verdict || (converted == nil) != verdict {
					t.Errorf("%s %s: the document says %v, and the runtime %v", element, text, described, converted)
				}
			}
		}
	}
}
