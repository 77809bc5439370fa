package replay

import (
	"bytes"
	"encoding/base64"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// redacted stands for a secret. It is valid as a name and as base64 too, so that a reply still decodes.
const redacted = "REDACTED"

// RedactedHeader lists, in a recorded response, the names whose values were replaced.
const RedactedHeader = "Replay-Redacted"

// censor takes the secrets out of the messages of one recording.
type censor struct {
	options Options
	// known are the secrets that have been met, which are hidden under any other name too.
	known []string
}

func (c *censor) isSecret(name string) bool {
	is := func(listed string) bool { return strings.EqualFold(listed, name) }
	return slices.ContainsFunc(c.options.Hide, is) || (redact.IsSecret(name) && !slices.ContainsFunc(c.options.Keep, is))
}

func (c *censor) isKept(name string) bool {
	return slices.ContainsFunc(c.options.Keep, func(listed string) bool { return strings.EqualFold(listed, name) })
}

// learn passes over a short value, which would turn up by chance.
func (c *censor) learn(secret string) {
	const shortest = 6
	if len(secret) >= shortest && !plainValue.MatchString(secret) && !slices.Contains(c.known, secret) {
		c.known = append(c.known, secret)
	}
}

func (c *censor) hideKnown(text string) string {
	for _, secret := range c.known {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	return text
}

// request keeps only the HTTP headers that tell the operation.
func (c *censor) request(m message) message {
	header := http.Header{}
	for name, values := range m.header {
		switch name = http.CanonicalHeaderKey(name); {
		case name == "Content-Type" || name == "Soapaction":
			header[name] = values
		case c.isSecret(name):
			c.learnFromHeader(values)
		}
	}
	m.body, _ = c.body(m, func(string) string { return redacted })
	m.header = header
	return m
}

func (c *censor) learnFromHeader(values []string) {
	for _, value := range values {
		credentials := value[strings.LastIndexByte(value, ' ')+1:]
		c.learn(credentials)
		if basic, err := base64.StdEncoding.DecodeString(credentials); err == nil && strings.HasPrefix(value, "Basic ") {
			_, password, _ := strings.Cut(string(basic), ":")
			c.learn(password)
		}
	}
}

// ofOneConnection are the headers that would be wrong in a replay.
var ofOneConnection = []string{"Connection", "Content-Length", "Date", "Keep-Alive", "Trailer", "Transfer-Encoding"}

func (c *censor) response(m message) message {
	var hidden []string
	m.body, hidden = c.body(m, placeholderFor)
	header := http.Header{}
	for name, values := range m.header {
		if c.isSecret(name) || slices.Contains(ofOneConnection, name) {
			continue
		}
		for _, value := range values {
			if strings.HasSuffix(name, "Location") {
				value = redact.URL(value)
			}
			header.Add(name, c.hideKnown(value))
		}
	}
	if hidden != nil {
		header.Set(RedactedHeader, strings.Join(hidden, ", "))
	}
	m.header = header
	return m
}

// body changes only the envelope, and in that only the secrets. It also returns their names.
func (c *censor) body(m message, placeholder func(secret string) string) (censored []byte, names []string) {
	envelope, _, _ := m.parts()
	at := bytes.Index(m.body, envelope)
	if at < 0 { // the part is in base64 or the like, so the secrets in it cannot be reached
		return []byte(redacted), []string{"the whole body"}
	}
	text, restore := asBytewise(envelope)
	s := &scrubber{censor: c, placeholder: placeholder}
	s.scrub(text) // to learn the secrets that come after a place where they are quoted
	text = s.scrub(text)
	return slices.Concat(m.body[:at], restore(text), m.body[at+len(envelope):]), s.names
}

// asBytewise converts UTF-16, the one character set of SOAP in which markup is not ASCII.
func asBytewise(envelope []byte) (text string, restore func(string) []byte) {
	order := unicode.LittleEndian
	switch start := envelope[:min(len(envelope), 4)]; {
	case bytes.IndexByte(start, 0) < 0:
		return string(envelope), func(text string) []byte { return []byte(text) }
	case start[0] == 0 || start[0] == 0xFE:
		order = unicode.BigEndian
	}
	encoding := unicode.UTF16(order, unicode.IgnoreBOM)
	text, _ = encoding.NewDecoder().String(string(envelope)) // both directions replace what they cannot convert
	return text, func(text string) []byte {
		encoded, _ := encoding.NewEncoder().Bytes([]byte(text))
		return encoded
	}
}

var (
	// plainValue matches a boolean, a date or a time, which are no secrets.
	plainValue = regexp.MustCompile(`^(true|false|(\d{4}-\d\d-\d\d(T\d\d:\d\d:[\d.]+)?|\d\d:\d\d:[\d.]+)(Z|[+-]\d\d:\d\d)?)$`)
	numeric    = regexp.MustCompile(`^([+-]?[\d.]+|[[:xdigit:]]+)$`)
)

// placeholderFor returns a text that a field which held the secret can hold too.
func placeholderFor(secret string) string {
	switch {
	case plainValue.MatchString(secret), secret == "0", secret == "1":
		return secret
	case numeric.MatchString(secret):
		return "0000" // a number, and binary data in either spelling
	}
	return redacted
}
