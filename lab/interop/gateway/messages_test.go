package gateway_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/convert"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

var messageSuites = flag.String("messages", "documents,cases,exchange", "the suites whose messages are converted")

// converted is what wsdlc convert prints.
type converted struct {
	Element                     xsd.QName
	Binding, Operation, Message string
	Value, Body                 json.RawMessage
}

// TestEveryMessage converts each valid message to JSON and back. The JSON must fit the OpenAPI
// document, and the conformance runner's own comparison must find that the XML says the same.
func TestEveryMessage(t *testing.T) {
	scratch, count := t.TempDir(), 0
	var pairs strings.Builder
	eachCase(t, strings.Split(*messageSuites, ","), func(t *testing.T, c suiteCase) {
		contract := c.load(t)
		converter, described := check.Must(convert.New(contract)), describe(t, contract)
		for _, file := range check.Must(filepath.Glob(c.path("messages/*.xml"))) {
			name := filepath.Base(file)
			text, loss, err := converter.ToJSON(check.Must(os.ReadFile(file)))
			if strings.Contains(name, ".lenient.") || strings.HasSuffix(name, ".invalid.xml") {
				check.Equal(t, len(check.As[*convert.InvalidError](t, err).Problems) > 0, true)
				continue
			}
			var back []byte
			if err == nil {
				wantFit(t, name, described(text))
				back, err = converter.ToXML(text)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			if count++; loss != "" {
				t.Log(name, loss)
			}
			result := filepath.Join(scratch, strconv.Itoa(count))
			check.OK(t, os.WriteFile(result, back, 0o666))
			pairs.WriteString(string(c) + "\t" + file + "\t" + result + "\n")
		}
	})
	cmd := peer.Program(t, "python3", "-B", "testdata/compare_pairs.py", peer.Shared(t, "conformance"))
	cmd.Stdin = strings.NewReader(pairs.String())
	if differences := peer.Output(t, cmd); differences != "" {
		t.Error(differences)
	}
	t.Log(count, "messages")
}

// describe returns a function that holds the JSON of a message to the document of its contract.
func describe(t *testing.T, contract *wsdl.Contract) func(text []byte) error {
	t.Helper()
	api := check.Must(jsonapi.New([]*wsdl.Contract{contract}, jsonapi.Options{BigIntegers: true}))
	d := readDescription(t, check.Must(openapi.Document(api, openapi.Options{})))
	return func(text []byte) error {
		var m converted
		check.OK(t, json.Unmarshal(text, &m))
		for _, e := range api.Contracts[0].Plan.Elements {
			if m.Value != nil && m.Element == (xsd.QName{Space: e.Table.Space, Local: e.Table.Name}) {
				return d.fit(m.Value, "components", "schemas", cmp.Or(e.Descriptor, e.Table.Name+"Element"))
			}
		}
		for _, service := range api.Services {
			for _, o := range service.Operations {
				switch {
				case m.Body == nil || o.Name != m.Operation:
				case m.Message == "request":
					return d.fitRequest(o.Path, m.Body)
				default:
					return d.fitResponse(o.Path, "200", jsonType, m.Body)
				}
			}
		}
		return nil // it is a fault, or has no body
	}
}
