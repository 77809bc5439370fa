package validate

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// report writes the findings for a series of files, and keeps none of them. It leaves errors of
// writing to its writer, which should remember them as a bufio.Writer does.
type report interface {
	begin(file string)
	problem(xsd.Problem)
	// end takes the error, if any, that left the file without a verdict.
	end(trouble error)
	finish()
}

// newTextReport puts each problem on a line of the form file:line:column: path: reason.
func newTextReport(w io.Writer) report { return &textReport{w: w} }

type textReport struct {
	w    io.Writer
	file string
}

func (r *textReport) begin(file string) { r.file = file }
func (r *textReport) end(error)         {}
func (r *textReport) finish()           {}

func (r *textReport) problem(p xsd.Problem) {
	fmt.Fprintln(r.w, printable.Line(fmt.Sprintf("%s:%d:%d: %s: %s", r.file, max(p.Line, 1), max(p.Column, 1), p.Path, advice.ForCommand(p.Reason))))
}

// newJSONReport puts all files in one JSON object.
func newJSONReport(w io.Writer) report {
	fmt.Fprint(w, `{"files": [`)
	return &jsonReport{w: w}
}

type jsonReport struct {
	w               io.Writer
	files, problems int
}

type problemJSON struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Path   string `json:"path"`
	Reason string `json:"reason"`
}

func marshal[T string | problemJSON](value T) []byte {
	text, _ := json.Marshal(value) // these types cannot fail
	return text
}

// separator counts one more item of a list, and gives what goes before it.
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

func (r *jsonReport) problem(p xsd.Problem) {
	fmt.Fprintf(r.w, "%s    %s", separator(&r.problems), marshal(problemJSON{max(p.Line, 1), max(p.Column, 1), p.Path, advice.ForCommand(p.Reason)}))
}

func (r *jsonReport) end(trouble error) {
	if r.problems > 0 {
		fmt.Fprint(r.w, "\n  ")
	}
	fmt.Fprintf(r.w, `], "valid": %t`, r.problems == 0 && trouble == nil)
	if trouble != nil {
		fmt.Fprintf(r.w, `, "error": %s`, marshal(trouble.Error()))
	}
	fmt.Fprint(r.w, "}")
}

func (r *jsonReport) finish() { fmt.Fprint(r.w, "\n]}\n") }
