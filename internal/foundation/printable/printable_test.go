package printable_test

import (
	"encoding/json"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestJSONEscapesWhatActsOnATerminal(t *testing.T) {
	const value = "\u009b31m é \\\u202e\u2066\x7f\u0085\ufeff\u061c 世"
	text := printable.JSON(check.Must(json.MarshalIndent([]string{value}, "", "\t")))
	check.Equal(t, string(text), "[\n\t"+`"\u009b31m é \\\u202e\u2066\u007f\u0085\ufeff\u061c 世"`+"\n]")
	var back []string
	check.OK(t, json.Unmarshal(text, &back))
	check.Equal(t, back, []string{value})
}
