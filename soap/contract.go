package soap

import (
	"html"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/transport"
)

// Contract is the text of a WSDL, followed by that of each document that it needs. A NUL
// character stands for the address of the handler, which serves document N at "?wsdl=N".
type Contract []string

// serve reports whether the request was for a document.
func (c Contract) serve(w http.ResponseWriter, r *http.Request, public *url.URL) bool {
	key, number, numbered := strings.Cut(r.URL.RawQuery, "=")
	if len(c) == 0 || !strings.EqualFold(key, "wsdl") || (r.Method != http.MethodGet && r.Method != http.MethodHead) {
		return false
	}
	index, err := strconv.Atoi(number)
	if (numbered && number != "" && err != nil) || index < 0 || index >= len(c) {
		http.NotFound(w, r)
		return true
	}
	if public == nil {
		public = transport.OwnAddress(r)
		w.Header().Add("Vary", "X-Forwarded-Proto, X-Forwarded-Prefix")
	}
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	_, _ = io.WriteString(w, strings.ReplaceAll(c[index], "\x00", html.EscapeString(public.String()))) // the caller has gone
	return true
}
