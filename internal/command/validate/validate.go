// Package validate is wsdlc validate: it streams files through the runtime's checks, and reports
// each problem as it is found.
package validate

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Options make the verdict that of the schema, whatever Go type would hold a number.
var Options = dynamic.Options{BigIntegers: true}

// Checker checks files against one contract.
type Checker struct {
	Contract *dynamic.Contract
	// Stdin is the file "-".
	Stdin  io.Reader
	Stdout io.Writer
	// Terminal, if it is set, shows the progress through a large file.
	Terminal io.Writer
	JSON     bool
}

// run is the state of one call of [Checker.Files].
type run struct {
	Checker
	out      *bufio.Writer
	report   report
	progress progress
}

// Files counts those that are not valid. The error is about those that could not be read.
func (c Checker) Files(files []string) (invalid int, err error) {
	r := &run{Checker: c, out: bufio.NewWriter(c.Stdout), progress: progress{terminal: c.Terminal, now: time.Now}}
	if c.JSON {
		r.report = newJSONReport(r.out)
	} else {
		r.report = newTextReport(r.out)
	}
	var troubles []error
	for _, file := range files {
		r.report.begin(file)
		problems, trouble := r.file(file)
		r.progress.erase()
		r.report.end(trouble)
		if trouble != nil {
			troubles = append(troubles, trouble)
		} else if problems > 0 {
			invalid++
		}
	}
	r.report.finish()
	return invalid, errors.Join(append(troubles, r.out.Flush())...)
}

func (r *run) file(name string) (problems int, err error) {
	if name == "-" {
		return r.check(r.progress.watch(r.Stdin, "standard input", 0))
	}
	file, err := os.Open(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	if info.IsDir() {
		return 0, fmt.Errorf("%s is a folder; name the files in it, as in %[1]s/*.xml", name)
	}
	return r.check(r.progress.watch(file, name, info.Size()))
}

func (r *run) check(source io.Reader) (problems int, err error) {
	err = soap.Check(source, r.Contract.Schema, r.Contract.Bindings, func(p xsd.Problem) {
		problems++
		r.report.problem(p)
		if r.Terminal != nil { // someone is watching
			r.progress.erase()
			_ = r.out.Flush() // the last Flush gives the error again
		}
	})
	return problems, err
}
