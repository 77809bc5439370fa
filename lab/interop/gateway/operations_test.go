package gateway_test

import (
	"bytes"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/mockserver"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

// beforeMock returns a gateway that calls the contract's mock on loopback.
func beforeMock(t *testing.T, contract *wsdl.Contract, bigIntegers bool) http.Handler {
	t.Helper()
	mock := httptest.NewServer(check.Must(mockserver.New(check.Must(dynamic.New(contract, dynamic.Options{BigIntegers: bigIntegers})), nil, io.Discard)))
	t.Cleanup(mock.Close)
	options := gateway.Options{BigIntegers: bigIntegers, Log: slog.New(slog.DiscardHandler)}
	return check.Must(gateway.New([]gateway.Service{{Contract: contract, URL: mock.URL}}, options))
}

func ask(t *testing.T, handler http.Handler, method, path string, body []byte) *httptest.ResponseRecorder {
	request, answer := httptest.NewRequestWithContext(t.Context(), method, path, bytes.NewReader(body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", jsonType)
	handler.ServeHTTP(answer, request)
	return answer
}

func documentOf(t *testing.T, handler http.Handler) []byte {
	return ask(t, handler, http.MethodGet, "/openapi.json", nil).Body.Bytes()
}

// TestEveryOperation sends each example through the gateway to the mock, and holds the request, the
// reply and its headers to the document.
func TestEveryOperation(t *testing.T) {
	count := 0
	eachCase(t, []string{"vendors", "exchange", "cases"}, func(t *testing.T, c suiteCase) {
		contract := c.load(t)
		if len(contract.Bindings) == 0 {
			return
		}
		handler := beforeMock(t, contract, c.hasFlag("--big-integers"))
		d := readDescription(t, documentOf(t, handler))
		for path, item := range d.Paths {
			count++
			example := item.Post.RequestBody.Content[jsonType].Example
			wantFit(t, "the example of "+path, d.fitRequest(path, example))
			switch answer := ask(t, handler, http.MethodPost, path, example); answer.Code {
			case http.StatusAccepted:
			case http.StatusOK:
				wantFit(t, "the reply of "+path, d.fitResponse(path, "200", jsonType, answer.Body.Bytes()))
				checkHeaders(t, d, path, answer.Header())
			default:
				t.Errorf("%s: %.1000s", path, answer.Body)
			}
		}
	})
	t.Log(count, "operations")
}

func checkHeaders(t *testing.T, d *description, path string, header http.Header) {
	t.Helper()
	for name := range d.Paths[path].Post.Responses["200"].Headers {
		if strings.HasPrefix(name, "Soap-Header-") {
			wantFit(t, name+" of "+path, d.fit([]byte(header.Get(name)), "paths", path, "post", "responses", "200", "headers", name, "content", jsonType, "schema"))
		}
	}
	check.Equal(t, header.Get("Soap-Deviations"), "")
}
