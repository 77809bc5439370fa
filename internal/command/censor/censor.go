// Package censor hides a gateway's secrets and inner addresses where a service quotes them.
package censor

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// Hidden takes the place of a text that is hidden.
const Hidden = "[hidden]"

// List is the texts to hide. An empty one is ignored.
type List []string

// Text returns text with [Hidden] in place of each stretch that the list's texts cover.
func (l List) Text(text string) string {
	var covered []bool // marked first, since one secret can overlap another, or be a part of Hidden
	for _, secret := range l {
		for at := 0; secret != ""; {
			i := strings.Index(text[at:], secret)
			if i < 0 {
				break
			}
			if covered == nil {
				covered = make([]bool, len(text))
			}
			at += i + len(secret)
			for j := at - len(secret); j < at; j++ {
				covered[j] = true
			}
		}
	}
	if covered == nil {
		return text
	}
	var out strings.Builder
	for i := range covered {
		if !covered[i] {
			out.WriteByte(text[i])
		} else if i == 0 || !covered[i-1] {
			out.WriteString(Hidden)
		}
	}
	return out.String()
}

// jsonString matches a string of valid JSON, with the colon after it if it is a key.
var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*":?`)

// JSON censors the strings of a compact JSON text, but not its keys.
func (l List) JSON(text []byte) []byte {
	occurs := func(secret string) bool { return secret != "" && bytes.Contains(text, []byte(secret)) }
	if !slices.ContainsFunc(l, occurs) && !slices.Contains(text, '\\') {
		return text
	}
	return jsonString.ReplaceAllFunc(text, func(quoted []byte) []byte {
		var value string
		if json.Unmarshal(quoted, &value) != nil || l.Text(value) == value { // a key fails, by its colon
			return quoted
		}
		hidden, _ := json.Marshal(l.Text(value)) // every string can be written
		return hidden
	})
}
