package validate

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/schematron"
)

// jsonReport puts all files in one JSON object, and keeps none of their problems.
type jsonReport struct {
	w               io.Writer
	files, problems int
}

func newJSONReport(w io.Writer) report {
	fmt.Fprint(w, `{"files": [`)
	return &jsonReport{w: w}
}

type problemJSON struct {
	Line     int                 `json:"line"`
	Column   int                 `json:"column"`
	Path     string              `json:"path"`
	Reason   string              `json:"reason"`
	Rule     *string             `json:"rule,omitempty"`
	Severity schematron.Severity `json:"severity,omitempty"`
}

// marshal returns JSON that is harmless to a terminal.
func marshal[T string | problemJSON | sarifResult | sarifTool | sarifInvocation](value T) []byte {
	text, _ := json.Marshal(value) // these types cannot fail
	return printable.JSON(text)
}

// separator counts one more item of a list, and returns what goes before it.
func separator(count *int) string {
	if *count++; *count > 1 {
		return ",\n"
	}
	return "\n"
}

func (r *jsonReport) begin(file string) {
	r.problems = 0
	fmt.Fprintf(r.w, `%s  {"file": %s, "problems": [`, separator(&r.files), marshal(file))
}

func (r *jsonReport) problem(p problem) {
	entry := problemJSON{Line: p.Line, Column: p.Column, Path: p.Path, Reason: p.Message, Severity: p.Severity}
	if p.Severity != "" {
		entry.Rule = &p.Rule
	}
	fmt.Fprintf(r.w, "%s    %s", separator(&r.problems), marshal(entry))
}

func (r *jsonReport) end(valid bool, trouble error) {
	if r.problems > 0 {
		fmt.Fprint(r.w, "\n  ")
	}
	fmt.Fprintf(r.w, `], "valid": %t`, valid)
	if trouble != nil {
		fmt.Fprintf(r.w, `, "error": %s`, marshal(advice.Error(trouble)))
	}
	fmt.Fprint(r.w, "}")
}

func (r *jsonReport) finish() { fmt.Fprint(r.w, "\n]}\n") }
