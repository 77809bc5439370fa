package soap

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// HTTPError is an HTTP response that holds neither a SOAP response nor a fault, such as the error page of a
// proxy, a login page, or a redirect that was not followed.
type HTTPError struct {
	StatusCode int
	Header     http.Header
	// Body is the first 4 KiB.
	Body []byte
}

func newHTTPError(response *http.Response, body []byte) *HTTPError {
	const kept = 4 << 10
	return &HTTPError{StatusCode: response.StatusCode, Header: response.Header, Body: bytes.Clone(body[:min(len(body), kept)])}
}

// Error returns the status and the start of the body, on one line that is safe to print.
func (e *HTTPError) Error() string {
	text := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", e.StatusCode, http.StatusText(e.StatusCode)))
	if location := e.Header.Get("Location"); e.StatusCode/100 == 3 && location != "" {
		location, _, _ = strings.Cut(location, "?")
		text += fmt.Sprintf(", to %.200s", redact.URL(location))
	}
	var schemes []string
	for _, challenge := range httpauth.Challenges(&http.Response{StatusCode: e.StatusCode, Header: e.Header}) {
		schemes = append(schemes, challenge.Scheme)
	}
	if len(schemes) > 0 {
		text += fmt.Sprintf(" (the server offers %.200s)", strings.Join(schemes, ", "))
	}
	if e.StatusCode/100 == 2 {
		text += ", with no SOAP envelope"
	}
	if words := bytes.Fields(e.Body); len(words) > 0 {
		text += fmt.Sprintf(": %.200s", bytes.Join(words, []byte{' '}))
	}
	return printable.Line(text)
}
