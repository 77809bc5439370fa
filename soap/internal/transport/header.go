package transport

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// QuoteAction returns an action in quotes. It escapes, as in a URI, what cannot stand in an HTTP value.
func QuoteAction(action string) string {
	for i := range len(action) {
		if needsEscape[action[i]] {
			return `"` + escapeAction(action) + `"`
		}
	}
	return `"` + action + `"`
}

var needsEscape = func() (table [256]bool) {
	for c := range table {
		table[c] = c < ' ' || c > '~' || c == '"' || c == '\\'
	}
	return table
}()

func escapeAction(action string) string {
	var escaped []byte
	for _, c := range []byte(action) {
		if needsEscape[c] {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		} else {
			escaped = append(escaped, c)
		}
	}
	return string(escaped)
}

// SameAction reports whether two actions are spelled alike in an HTTP header.
func SameAction(a, b string) bool { return a == b || QuoteAction(a) == QuoteAction(b) }

// RetryAfter returns the wait that a response asks for, or 0.
func RetryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil {
		return max(time.Until(date), 0)
	}
	return 0
}
