package validate

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// Format is a form of report. It is the value of a flag.
type Format string

// The formats.
const (
	Text  Format = "text"
	JSON  Format = "json"
	SARIF Format = "sarif"
	JUnit Format = "junit"
)

// String returns the name of the format.
func (f *Format) String() string { return string(*f) }

// Type returns what the flag's value is called.
func (*Format) Type() string { return "format" }

// Set chooses the format that has a name.
func (f *Format) Set(name string) error {
	if *f = Format(strings.ToLower(name)); !slices.Contains([]Format{Text, JSON, SARIF, JUnit}, *f) {
		return errors.New("it must be text, json, sarif or junit")
	}
	return nil
}

func (f *Format) newReport(w io.Writer, version string) report {
	switch *f {
	case JSON:
		return newJSONReport(w)
	case SARIF:
		return newSARIFReport(w, version)
	case JUnit:
		return &junitReport{w: w}
	}
	return &textReport{w: w}
}

// report writes the findings for a series of files. It leaves errors of writing to its writer,
// which should remember them as a bufio.Writer does.
type report interface {
	begin(file string)
	problem(problem)
	// end takes the error, if any, that left the file without a verdict.
	end(valid bool, trouble error)
	finish()
}

// lineOf returns a problem in the form file:line:column: path: reason.
func lineOf(file string, p problem) string {
	if p.Severity != "" {
		return printable.Line(file + ":" + p.String())
	}
	return printable.Line(fmt.Sprintf("%s:%d:%d: %s: %s", file, p.Line, p.Column, p.Path, p.Message))
}

// textReport puts each problem on a line.
type textReport struct {
	w    io.Writer
	file string
}

func (r *textReport) begin(file string) { r.file = file }
func (r *textReport) problem(p problem) { fmt.Fprintln(r.w, lineOf(r.file, p)) }
func (r *textReport) end(bool, error)   {}
func (r *textReport) finish()           {}
