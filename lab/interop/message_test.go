package interop_test

import (
	"bytes"
	"cmp"
	"compress/flate"
	"context"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/lab/interop/library"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// message is what a careless peer sends, as a reply or as a request.
type message struct {
	body, contentType, encoding string
}

func envelope(body string) string {
	return `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>` + body + `</e:Body></e:Envelope>`
}

// loan takes what follows the name in the start tag, and the content: ` a="b"><title/>`, or just `<title/>`.
func loan(rest string) string {
	if !strings.HasPrefix(rest, " ") {
		rest = ">" + rest
	}
	return `<Loan xmlns="urn:example:loans"` + rest + `</Loan>`
}

func plain(rest string) message { return message{body: envelope(loan(rest))} }

func compressed[W io.WriteCloser](text string, newWriter func(io.Writer) W) string {
	var out bytes.Buffer
	w := newWriter(&out)
	check.Must(io.WriteString(w, text))
	_ = w.Close() // a buffer cannot fail
	return out.String()
}

func rawDeflate(w io.Writer) *flate.Writer { return check.Must(flate.NewWriter(w, flate.BestSpeed)) }

func (m message) header() http.Header {
	header := http.Header{"Content-Type": {cmp.Or(m.contentType, "text/xml; charset=utf-8")}}
	if m.encoding != "" {
		header.Set("Content-Encoding", m.encoding)
	}
	return header
}

// asReply gives the message to a client that has no option but to hear of deviations.
func (m message) asReply(t *testing.T) (got *library.Loan, deviations []xsd.Problem, err error) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		maps.Copy(w.Header(), m.header())
		_, _ = io.WriteString(w, m.body) // a failure shows as the client's
	}))
	defer server.Close()
	client := library.NewLoansClient(server.URL, soap.WithDeviations(func(p xsd.Problem) { deviations = append(deviations, p) }))
	got, err = client.Lend(t.Context(), &library.Loan{})
	return got, deviations, err
}

type recorder struct{ got *library.Loan }

func (r *recorder) Lend(_ context.Context, loan *library.Loan) (*library.Loan, error) {
	r.got = loan
	return &library.Loan{}, nil
}

// asRequest gives the message to a handler. The loan is nil if that refused it.
func (m message) asRequest(mode xsd.Mode) (got *library.Loan, answer string) {
	request := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(m.body))
	request.Header = m.header()
	request.Header.Set("SOAPAction", `"urn:example:loans:Lend"`)
	desk, response := new(recorder), httptest.NewRecorder()
	library.NewLoansHandler(desk, soap.WithMode(mode)).ServeHTTP(response, request)
	return desk.got, response.Body.String()
}

// readAlike wants a default client and a lenient handler to read what a valid loan with the given content holds.
func (m message) readAlike(t *testing.T, valid string) []xsd.Problem {
	t.Helper()
	want := check.Must(xsd.Unwrap(library.LoanElement, check.Must(library.Schema().Decode([]byte(loan(valid)), xsd.Strict))))
	got, deviations, err := m.asReply(t)
	if err != nil {
		t.Errorf("the client fails: %v", err)
	} else {
		check.Equal(t, got, want)
	}
	if got, answer := m.asRequest(xsd.Lenient); got == nil {
		t.Errorf("the handler refuses: %s", answer)
	} else {
		check.Equal(t, got, want)
	}
	return deviations
}
