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

// Contract holds a WSDL and the documents that it imports, for [WithContract]. A package that was generated
// with --embed has one. The handler serves document N at "?wsdl=N", with its own address in place of each
// NUL character.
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
