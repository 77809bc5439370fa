package censor

import (
	"encoding/base64"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// xmlEscapers write a text as it stands in an element, and in an attribute.
var xmlEscapers = []*strings.Replacer{
	strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;"),
	strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;"),
}

// Secret returns the ways in which a service can quote a secret: as it is, or within a URL or XML.
func Secret(secret string) List {
	list := List{secret}
	add := func(escaped string) {
		if escaped != secret {
			list = append(list, escaped)
		}
	}
	add(url.QueryEscape(secret))
	for _, escaper := range xmlEscapers {
		add(escaper.Replace(secret))
	}
	return list
}

// guess is like [Secret] for a value that only might be one. It leaves out one as short as "1" or
// "en", which would be hidden everywhere.
func guess(value string) List {
	const shortest = 5
	if len(value) < shortest {
		return nil
	}
	return Secret(value)
}

// Login returns the secrets of a user and a password.
func Login(user, password string) List {
	if user+password == "" {
		return nil
	}
	return append(Secret(password), base64.StdEncoding.EncodeToString([]byte(user+":"+password)))
}

// URL returns the secrets of a URL: its login, and the values of its query.
func URL(endpoint *url.URL) List {
	password, _ := endpoint.User.Password()
	list := Login(endpoint.User.Username(), password)
	for pair := range strings.SplitSeq(endpoint.RawQuery, "&") {
		value := pair[strings.Index(pair, "=")+1:]
		list = append(list, guess(value)...)
		if unescaped, err := url.QueryUnescape(value); err == nil && unescaped != value {
			list = append(list, guess(unescaped)...)
		}
	}
	return list
}

// HTTPHeader returns the secrets of a header: its value and its last word, each cookie, and the
// password of a Basic login.
func HTTPHeader(name, value string) List {
	value = strings.TrimSpace(value)
	list := guess(value)
	if i := strings.LastIndexByte(value, ' '); i >= 0 {
		list = append(list, guess(value[i+1:])...)
	}
	if strings.EqualFold(name, "Cookie") {
		for cookie := range strings.SplitSeq(value, ";") {
			_, content, _ := strings.Cut(cookie, "=")
			list = append(list, guess(strings.Trim(content, `" `))...)
		}
	}
	if scheme, encoded, _ := strings.Cut(value, " "); strings.EqualFold(scheme, "Basic") {
		login, _ := base64.StdEncoding.DecodeString(encoded) // a malformed one has no password
		_, password, _ := strings.Cut(string(login), ":")
		list = append(list, Secret(password)...)
	}
	return list
}

// Element returns the secrets of a SOAP header: all its texts and attributes.
func Element(element *xsd.Any) List {
	list := guess(strings.TrimSpace(element.Text))
	for _, attr := range element.Attrs {
		list = append(list, guess(attr.Value)...)
	}
	for i := range element.Children {
		list = append(list, Element(&element.Children[i])...)
	}
	return list
}

// Addresses returns the ways in which a text can name the server of a URL. A host name of letters
// alone is hidden only with its scheme or port, since it is often a word.
func Addresses(endpoint *url.URL) (list List) {
	for _, host := range []string{endpoint.Host, strings.ToLower(endpoint.Host), strings.ToUpper(endpoint.Host)} {
		origin := endpoint.Scheme + "://" + host
		list = append(list, origin, origin+endpoint.EscapedPath())
		if endpoint.Port() != "" {
			list = append(list, host)
		}
		if name := (&url.URL{Host: host}).Hostname(); strings.ContainsAny(name, ".:-_0123456789") {
			list = append(list, name)
		}
	}
	return list
}
