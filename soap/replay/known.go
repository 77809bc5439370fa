package replay

import (
	"cmp"
	"encoding/base64"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// inXML spells a text as an envelope would quote it.
var inXML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// learn notes a secret, to hide it wherever it is repeated. It passes over a short value, which would turn up by chance.
func (c *censor) learn(secret string) {
	const shortest = 6
	if len(secret) < shortest || plainValue.MatchString(secret) || slices.Contains(c.known, secret) {
		return
	}
	c.known = append(c.known, secret)
	if escaped := inXML.Replace(secret); escaped != secret {
		c.known = append(c.known, escaped)
	}
	slices.SortStableFunc(c.known, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
}

func (c *censor) hideKnown(text string) string {
	for _, secret := range c.known {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	return text
}

func (c *censor) learnFromQuery(query url.Values) {
	for name, values := range query {
		if c.isSecret(name) {
			for _, value := range values {
				c.learn(value)
			}
		}
	}
}

func (c *censor) learnFromHeader(header http.Header) {
	for name, values := range header {
		if !c.isSecret(name) || strings.HasSuffix(name, "-Authenticate") { // a challenge is public
			continue
		}
		for _, value := range values {
			if strings.HasSuffix(name, "Cookie") {
				c.learnCookies(value, name == "Set-Cookie")
			} else {
				c.learnCredentials(value)
			}
		}
	}
}

// learnCookies passes over what looks like a setting, such as lang=English.
func (c *censor) learnCookies(line string, onlyFirst bool) {
	const shortestID = 16
	for cookie := range strings.SplitSeq(line, ";") {
		name, value, _ := strings.Cut(strings.TrimSpace(cookie), "=")
		if c.isSecret(name) || len(value) >= shortestID {
			c.learn(strings.Trim(value, `"`))
		}
		if onlyFirst {
			return
		}
	}
}

// learnCredentials takes the value of a header, which may begin with a scheme such as Bearer.
func (c *censor) learnCredentials(value string) {
	credentials := value[strings.LastIndexByte(value, ' ')+1:]
	c.learn(credentials)
	if basic, err := base64.StdEncoding.DecodeString(credentials); err == nil && strings.HasPrefix(value, "Basic ") {
		_, password, _ := strings.Cut(string(basic), ":")
		c.learn(password)
	}
}
