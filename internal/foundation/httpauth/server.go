// Package httpauth has what the schemes of HTTP authentication share: which server may have
// credentials, how challenges are written, and how a request is sent more than once.
// It imports only the standard library.
package httpauth

import (
	"cmp"
	"net"
	"net/http"
	"net/url"
	"strings"
)

// Origin returns the scheme, host and port of a URL, spelled in one way.
func Origin(u *url.URL) string {
	port := "80"
	if u.Scheme == "https" {
		port = "443"
	}
	return u.Scheme + "://" + net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}

// SameServer reports whether credentials that are meant for from may go to to.
// They may follow a move from http to https, but not the reverse.
func SameServer(from, to *url.URL) bool {
	if from.Scheme != "http" || to.Scheme != "https" {
		return Origin(from) == Origin(to)
	}
	usualPorts := cmp.Or(from.Port(), "80") == "80" && cmp.Or(to.Port(), "443") == "443"
	return strings.EqualFold(from.Hostname(), to.Hostname()) && (usualPorts || from.Port() == to.Port())
}

// Strayed reports whether redirects have led a request away from the server that its sender chose.
func Strayed(request *http.Request) bool {
	first := request
	for first.Response != nil && first.Response.Request != nil {
		first = first.Response.Request
	}
	return !SameServer(first.URL, request.URL)
}
