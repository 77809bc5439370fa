package httpauth

import (
	"net/http"
	"strings"
)

// Challenge is one scheme that a server offers, as RFC 9110 section 11.3 has it.
type Challenge struct {
	Scheme string // in lower case
	// Token is for a scheme such as NTLM, which has base64 in place of parameters.
	Token      string
	Parameters map[string]string // by lower-case name
}

// maxItems bounds what is kept of one header.
const maxItems = 256

// Challenges reads those of a 401, whether they stand on one line or on several.
func Challenges(response *http.Response) []Challenge {
	if response.StatusCode != http.StatusUnauthorized {
		return nil
	}
	var challenges []Challenge
	for _, item := range items(response.Header.Values("WWW-Authenticate")) {
		word, rest, _ := strings.Cut(item, " ")
		rest = strings.TrimSpace(rest)
		if !strings.Contains(word, "=") && !strings.HasPrefix(rest, "=") {
			challenge := Challenge{Scheme: strings.ToLower(word), Parameters: map[string]string{}}
			if !strings.Contains(strings.TrimRight(rest, "="), "=") {
				challenge.Token, rest = rest, ""
			}
			challenges, item = append(challenges, challenge), rest
		}
		if len(challenges) > 0 {
			addParameter(challenges[len(challenges)-1].Parameters, item)
		}
	}
	return challenges
}

// Find returns the first challenge of a scheme.
func Find(challenges []Challenge, scheme string) (Challenge, bool) {
	for _, challenge := range challenges {
		if strings.EqualFold(challenge.Scheme, scheme) {
			return challenge, true
		}
	}
	return Challenge{}, false
}

// Parameters reads a header that has no scheme, such as Authentication-Info.
func Parameters(lines []string) map[string]string {
	parameters := map[string]string{}
	for _, item := range items(lines) {
		addParameter(parameters, item)
	}
	return parameters
}

// items splits lines at the commas that stand outside quotes.
func items(lines []string) []string {
	var list []string
	for _, line := range lines {
		for line != "" && len(list) < maxItems {
			end := itemEnd(line)
			if item := strings.TrimSpace(line[:end]); item != "" {
				list = append(list, item)
			}
			line = strings.TrimPrefix(line[end:], ",")
		}
	}
	return list
}

func itemEnd(line string) int {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] == '"':
			quoted = !quoted
		case line[i] == '\\' && quoted:
			i++
		case line[i] == ',' && !quoted:
			return i
		}
	}
	return len(line)
}

func addParameter(parameters map[string]string, item string) {
	if name, value, found := strings.Cut(item, "="); found {
		parameters[strings.ToLower(strings.TrimSpace(name))] = unquote(strings.TrimSpace(value))
	}
}

func unquote(value string) string {
	if !strings.HasPrefix(value, `"`) {
		return value
	}
	var text strings.Builder
	for i := 1; i < len(value) && value[i] != '"'; i++ {
		if value[i] == '\\' && i+1 < len(value) {
			i++
		}
		text.WriteByte(value[i])
	}
	return text.String()
}
