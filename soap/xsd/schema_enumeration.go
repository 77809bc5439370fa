package xsd

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// enumeration finds the schema's own string for a known value, so that decoding it allocates nothing.
type enumeration struct {
	few  []string
	many map[string]string
}

func newEnumeration(values []string, t *datatype.Type) *enumeration {
	const fewEnoughToScan = 24
	if len(values) <= fewEnoughToScan && !slices.ContainsFunc(values, func(value string) bool { return t.Normalize(value) != value }) {
		return &enumeration{few: values}
	}
	e := &enumeration{many: make(map[string]string, len(values))}
	for _, value := range values {
		e.many[value] = t.Normalize(value)
	}
	return e
}

func (e *enumeration) find(text []byte) (string, bool) {
	for _, value := range e.few {
		if value == string(text) {
			return value, true
		}
	}
	value, found := e.many[string(text)]
	return value, found
}
