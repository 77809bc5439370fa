package gateway

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// shortestGuess keeps a value such as "1" or "en", which only might be a secret, from being hidden everywhere.
const shortestGuess = 5

// censor hides known texts where a service quotes them.
type censor []string

func newCensor(texts []string) censor {
	texts = slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
	slices.SortFunc(texts, func(a, b string) int { return cmp.Compare(len(b), len(a)) }) // one can hold another
	return texts
}

func (c censor) text(text string) string {
	for _, hidden := range c {
		text = strings.ReplaceAll(text, hidden, "[hidden]")
	}
	return text
}

// jsonString matches a string of valid JSON, with the colon after it if it is a key.
var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*":?`)

// json censors the strings of a JSON text, but not its keys.
func (c censor) json(text []byte) []byte {
	if c.text(string(text)) == string(text) && !slices.Contains(text, '\\') {
		return text
	}
	return jsonString.ReplaceAllFunc(text, func(quoted []byte) []byte {
		var value string
		if json.Unmarshal(quoted, &value) != nil || c.text(value) == value { // a key fails, by its colon
			return quoted
		}
		hidden, _ := json.Marshal(c.text(value)) // every string can be written
		return hidden
	})
}

// addressesOf returns the ways in which a text can name a server. A host name without a dot is left
// out, since it is often a word.
func addressesOf(endpoint *url.URL) []string {
	addresses := []string{endpoint.Scheme + "://" + endpoint.Host + endpoint.EscapedPath(), endpoint.Scheme + "://" + endpoint.Host}
	if endpoint.Port() != "" {
		addresses = append(addresses, endpoint.Host)
	}
	if strings.ContainsAny(endpoint.Hostname(), ".:") {
		addresses = append(addresses, endpoint.Hostname())
	}
	return addresses
}

func secretsOf(endpoint *url.URL) []string {
	var values []string
	for _, list := range endpoint.Query() {
		values = append(values, list...)
	}
	password, _ := endpoint.User.Password()
	return append(longEnough(values), password)
}

// secrets returns what the gateway knows or has sent that a caller should not see.
func (c *call) secrets() []string {
	if c.sent == nil {
		return c.route.upstream.secrets
	}
	var values []string
	for name, list := range c.sent.HTTPHeader {
		if name != "Traceparent" && name != "Tracestate" {
			values = append(values, list...)
		}
	}
	_, credentials, _ := strings.Cut(c.sent.HTTPHeader.Get("Authorization"), " ")
	basic, _ := base64.StdEncoding.DecodeString(credentials) // other schemes give nothing of use
	_, password, _ := strings.Cut(string(basic), ":")
	values = append(values, credentials, password)
	for _, header := range c.ownHeaders() {
		if raw, err := header.Element.Any(); err == nil && !ns.IsAddressing(raw.Name.Space) {
			values = append(values, textsOf(raw)...)
		}
	}
	return slices.Concat(longEnough(values), c.route.upstream.secrets)
}

func textsOf(element *xsd.Any) []string {
	texts := []string{strings.TrimSpace(element.Text)}
	for _, attr := range element.Attrs {
		texts = append(texts, attr.Value)
	}
	for i := range element.Children {
		texts = append(texts, textsOf(&element.Children[i])...)
	}
	return texts
}

func longEnough(values []string) []string {
	return slices.DeleteFunc(values, func(value string) bool { return len(value) < shortestGuess })
}
