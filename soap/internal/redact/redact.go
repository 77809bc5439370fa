// Package redact hides credentials in what is logged or put in an error. It goes by names alone.
package redact

import (
	"errors"
	"net/url"
	"slices"
	"strings"
)

// Hidden stands for a value that is not shown.
const Hidden = "[hidden]"

var (
	secretNames = []string{"key", "sig", "pass", "pin", "auth", "xauth", "jwt", "otp"}
	secretWords = []string{
		"password", "passwd", "passphrase", "passcode", "pwd", "secret", "token", "credential", "session", "ticket", "nonce",
		"apikey", "appkey", "authkey", "userkey", "accesskey", "privatekey", "licensekey", "licencekey", "subscriptionkey", "functionskey",
		"signature", "assertion", "cookie", "bearer", "authorization", "authenticat",
	}
	separators = strings.NewReplacer("-", "", "_", "")
)

// IsSecret reports whether a name suggests a credential.
func IsSecret(name string) bool {
	name = strings.ToLower(separators.Replace(name))
	return slices.Contains(secretNames, name) || slices.ContainsFunc(secretWords, func(word string) bool { return strings.Contains(name, word) })
}

// URL leaves out the user and password, and hides each secret in the query. It works on the text,
// since a URL that cannot be parsed may hold them too.
func URL(address string) string {
	if scheme, rest, found := strings.Cut(address, "://"); found {
		address = scheme + "://" + withoutUser(rest)
	}
	address, query, found := strings.Cut(address, "?")
	if !found {
		return address
	}
	pairs := strings.Split(query, "&")
	for i, pair := range pairs {
		key, _, hasValue := strings.Cut(pair, "=")
		name, err := url.QueryUnescape(key)
		if hasValue && (err != nil || IsSecret(name)) {
			pairs[i] = key + "=hidden"
		}
	}
	return address + "?" + strings.Join(pairs, "&")
}

func withoutUser(rest string) string {
	end := strings.IndexAny(rest, "/?")
	if end < 0 {
		end = len(rest)
	}
	return rest[strings.LastIndexByte(rest[:end], '@')+1:]
}

// Header returns the value of an HTTP header as it can be shown.
func Header(key string, values []string) string {
	if IsSecret(key) {
		return Hidden
	}
	value := strings.Join(values, ", ")
	if key == "Location" || key == "Content-Location" || key == "Referer" {
		return URL(value)
	}
	return value
}

// Error cleans the URL in an error of an http.Client.
func Error(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		failure.URL = URL(failure.URL)
	}
	return err
}
