package replay

import (
	"bytes"
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// redacted stands for a secret. It is valid as a name and as base64 too, so that a reply still decodes.
const redacted = "REDACTED"

// redactedHeader lists, in a recorded response, the names whose values were replaced.
const redactedHeader = "Replay-Redacted"

// censor takes the secrets out of the messages of one recording.
type censor struct {
	options Options
	// known are the secrets that have been met, which are hidden under any other name too.
	// The longest come first, since one may hold another.
	known []string
}

// outcomeName matches a name such as AuthenticationStatus or InvalidSessionFault, which tells how a login went.
var outcomeName = regexp.MustCompile(`(Status|Fault|Error|Exception|(?i:[_-](status|fault|error|exception)))$`)

func (c *censor) isSecret(name string) bool {
	return isListed(c.options.Hide, name) || (redact.IsSecret(name) && !c.isKept(name) && !outcomeName.MatchString(name))
}

func (c *censor) isKept(name string) bool { return isListed(c.options.Keep, name) }

func isListed(names []string, name string) bool {
	return slices.ContainsFunc(names, func(listed string) bool { return strings.EqualFold(listed, name) })
}

// request keeps only the HTTP headers that tell the operation, and of the URL only the path.
func (c *censor) request(m message, address *url.URL) message {
	c.learnFromQuery(address.Query())
	c.learnFromHeader(m.header)
	m.body, _ = c.body(m, func(string) string { return redacted })
	path, _, _ := strings.Cut(address.EscapedPath(), ";") // as before jsessionid
	m.firstLine = "POST " + cmp.Or(c.hideKnown(path), "/")
	maps.DeleteFunc(m.header, func(name string, _ []string) bool { return name != "Content-Type" && name != "Soapaction" })
	return m
}

// ofOneConnection are the headers that would be wrong in a replay.
var ofOneConnection = []string{"Connection", "Content-Length", "Date", "Keep-Alive", "Trailer", "Transfer-Encoding"}

func (c *censor) response(m message) message {
	c.learnFromHeader(m.header)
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
		header.Set(redactedHeader, strings.Join(hidden, ", "))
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
