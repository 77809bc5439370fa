package validate

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/schematron"
)

// junitReport writes JUnit XML with a test case for each file. The counts stand at the top, so it
// keeps the cases until the end.
type junitReport struct {
	w     io.Writer
	suite junitSuite
	// These are about the file that is being reported.
	current          junitCase
	errors, warnings strings.Builder
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name     string        `xml:"name,attr"`
	Class    string        `xml:"classname,attr"`
	Failure  *junitOutcome `xml:"failure"`
	Error    *junitOutcome `xml:"error"`
	Warnings string        `xml:"system-out,omitempty"`
}

type junitOutcome struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

const junitName = "wsdlc validate"

func (r *junitReport) begin(file string) {
	r.current = junitCase{Name: printable.Line(file), Class: junitName}
	r.errors.Reset()
	r.warnings.Reset()
}

func (r *junitReport) problem(p problem) {
	if p.Severity == schematron.Warning {
		fmt.Fprintln(&r.warnings, lineOf(r.current.Name, p))
		return
	}
	if fmt.Fprintln(&r.errors, lineOf(r.current.Name, p)); r.current.Failure == nil {
		r.current.Failure = &junitOutcome{Message: printable.Line(p.Message)}
	}
}

func (r *junitReport) end(valid bool, trouble error) {
	r.current.Warnings = r.warnings.String()
	switch {
	case trouble != nil:
		r.current.Failure, r.current.Error = nil, &junitOutcome{printable.Line(advice.Error(trouble)), r.errors.String()}
		r.suite.Errors++
	case !valid:
		r.current.Failure.Details = r.errors.String()
		r.suite.Failures++
	}
	r.suite.Cases = append(r.suite.Cases, r.current)
}

func (r *junitReport) finish() {
	r.suite.Name, r.suite.Tests = junitName, len(r.suite.Cases)
	text, _ := xml.MarshalIndent(struct { // these types cannot fail
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: r.suite}, "", "  ")
	fmt.Fprintf(r.w, "%s%s\n", xml.Header, text)
}
