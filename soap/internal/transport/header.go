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
	quoted := append(make([]byte, 0, len(action)+2), '"')
	for _, c := range []byte(action) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted = fmt.Appendf(quoted, "%%%02X", c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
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
