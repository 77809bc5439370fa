// Package advice words the runtime's remedies for the user of a command, who cannot set the Go
// options that they name.
package advice

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// wording gives a command's words for remedies. One that has none is left out of the message.
type wording map[remedy.Remedy]string

// Error returns the text of err, with a flag in place of each Go option.
func Error(err error) string { return remedy.Reword(err, Words) }

// Words returns a command's advice for r, or "" if no flag will do.
func Words(r remedy.Remedy) string {
	return cmp.Or(decoding[r], transport[r], security[r], logins[r], gateway[r])
}
