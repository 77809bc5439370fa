package findings

import "github.com/wsdlc/wsdlc/internal/foundation/suggest"

// Each suggestion is a search through all the names, and comparing two costs the square of their length.
const (
	maxSuggestions      = 200
	maxSuggestionEffort = 200_000_000
)

// Suggest asks whether one of the names was meant. After many searches it gives "", without listing them.
func (l *Log) Suggest(name string, list func() []string) string {
	if l.suggestions++; l.suggestions > maxSuggestions {
		return ""
	}
	names := list()
	effort := int64(len(names)) * int64(len(name)) * int64(len(name))
	if effort > maxSuggestionEffort-l.suggestionEffort {
		return ""
	}
	l.suggestionEffort += effort
	return suggest.Hint(name, names)
}
