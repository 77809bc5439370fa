// Package validate is wsdlc validate: it checks files against a contract and business rules, several
// at a time, and reports their problems in the order of the files, as they are found.
package validate

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"runtime"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap/schematron"
)

// Options make the verdict that of the schema, whatever Go type would hold a number.
var Options = dynamic.Options{BigIntegers: true}

// Checker checks files against a contract, rule sets, or both.
type Checker struct {
	// Contract may be nil.
	Contract *dynamic.Contract
	Rules    []*schematron.Rules
	// Stdin is the file "-".
	Stdin  io.Reader
	Stdout io.Writer
	// Terminal, if it is set, shows the progress through a large file.
	Terminal io.Writer
	Format   Format
	// Version is that of wsdlc, which a SARIF log names.
	Version string
}

// Summary counts the verdicts of a run.
type Summary struct {
	Files, Invalid, Warnings int
	// Unmatched names the files to which no rule applied.
	Unmatched []string
}

// Files checks the files that the arguments name: each is a file, a folder, a pattern or "-". The
// error is about those that have no verdict.
func (c Checker) Files(arguments []string) (Summary, error) {
	out := bufio.NewWriter(c.Stdout)
	p := printer{out: out, report: c.Format.newReport(out, c.Version), progress: newProgress(c.Terminal)}
	defer p.progress.stop()
	for job := range c.start(expand(arguments)) {
		p.print(job)
	}
	p.report.finish()
	return p.summary, errors.Join(append(p.troubles, out.Flush())...)
}

// start checks files on every core. It returns their jobs in order, and stays only a little ahead
// of whoever takes them.
func (c Checker) start(files []input) <-chan *job {
	workers := runtime.GOMAXPROCS(0)
	ordered, waiting := make(chan *job, 32*workers), make(chan *job, 32*workers)
	go func() {
		defer close(ordered)
		defer close(waiting)
		for _, file := range files {
			j := newJob(file)
			waiting <- j
			ordered <- j
		}
	}()
	for range workers {
		go func() {
			var buffer bytes.Buffer
			for j := range waiting {
				j.trouble = c.check(j, &buffer)
				close(j.problems)
			}
		}()
	}
	return ordered
}

// printer reports one job after another.
type printer struct {
	out      *bufio.Writer
	report   report
	progress *progress
	summary  Summary
	troubles []error
}

func (p *printer) print(j *job) {
	p.report.begin(j.name)
	valid := true
	for found := range p.progress.follow(j) {
		if found.Severity == schematron.Warning {
			p.summary.Warnings++
		} else {
			valid = false
		}
		if p.report.problem(found); p.progress.terminal != nil { // someone is watching
			_ = p.out.Flush() // the last Flush gives the error again
		}
	}
	p.report.end(valid && j.trouble == nil, j.trouble)
	p.summary.Files++
	switch {
	case j.trouble != nil:
		p.troubles = append(p.troubles, j.trouble)
	case !valid:
		p.summary.Invalid++
	case j.unmatched:
		p.summary.Unmatched = append(p.summary.Unmatched, j.name)
	}
}
