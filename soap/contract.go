package soap

import (
	"html"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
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
		public = ownAddress(r)
		w.Header().Add("Vary", "X-Forwarded-Proto, X-Forwarded-Prefix")
	}
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	_, _ = io.WriteString(w, strings.ReplaceAll(c[index], "\x00", html.EscapeString(public.String()))) // the caller has gone
	return true
}

// ownAddress is the URL that the caller used, before a proxy or a router stripped a prefix from its path.
func ownAddress(r *http.Request) *url.URL {
	address := &url.URL{Scheme: "http", Host: r.Host, Path: r.URL.Path}
	if asked, err := url.ParseRequestURI(r.RequestURI); err == nil {
		address.Path, address.RawPath = asked.Path, asked.RawPath
	}
	if prefix, err := url.ParseRequestURI(strings.TrimRight(r.Header.Get("X-Forwarded-Prefix"), "/")); err == nil && prefix.Scheme == "" {
		address.Path, address.RawPath = prefix.Path+address.Path, prefix.EscapedPath()+address.EscapedPath()
	}
	if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
		address.Scheme = "https"
	}
	return address
}
