package validate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/schematron"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// problem is a finding of a contract or of a rule. Severity is empty unless it is a rule's.
type problem = schematron.Problem

// job is the checking of one file.
type job struct {
	input
	// problems is short, so a file that is not yet being reported waits and takes little memory.
	problems   chan problem
	read, size atomic.Int64 // in bytes; size is 0 if it is not known
	// unmatched reports whether there are rules and none applied. Like trouble, it is final once problems is closed.
	unmatched bool
}

func newJob(file input) *job { return &job{input: file, problems: make(chan problem, 16)} }

// countingReader adds what it reads to a count.
type countingReader struct {
	source io.Reader
	count  *atomic.Int64
}

func (r countingReader) Read(buffer []byte) (int, error) {
	n, err := r.source.Read(buffer)
	r.count.Add(int64(n))
	return n, err
}

// countingFile can also be read out of order, which lets two cores share a large file.
type countingFile struct {
	countingReader
	io.ReaderAt
	io.Seeker
}

// check sends the problems of a file, and returns the error that leaves it without a verdict.
func (c Checker) check(j *job, buffer *bytes.Buffer) error {
	if j.trouble != nil {
		return j.trouble
	}
	var source io.Reader = countingReader{c.Stdin, &j.read}
	if j.name != standardInput {
		file, err := os.Open(j.name)
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil {
			j.size.Store(info.Size())
		}
		source = countingFile{countingReader{file, &j.read}, file, file}
	}
	if len(c.Rules) == 0 {
		_, err := c.checkContract(j, source)
		return err
	}
	buffer.Reset()
	buffer.Grow(int(min(j.size.Load(), math.MaxInt32-bytes.MinRead)) + bytes.MinRead)
	if _, err := buffer.ReadFrom(source); err != nil {
		return err
	}
	refused, err := c.checkContract(j, bytes.NewReader(buffer.Bytes()))
	if err != nil {
		return err
	}
	return c.checkRules(j, buffer.Bytes(), refused)
}

func (c Checker) checkContract(j *job, source io.Reader) (refused bool, err error) {
	if c.Contract == nil {
		return false, nil
	}
	err = soap.Check(source, c.Contract.Schema, c.Contract.Bindings, func(p xsd.Problem) {
		refused = true
		j.problems <- problem{Line: max(p.Line, 1), Column: max(p.Column, 1), Path: p.Path, Message: p.Reason}
	})
	return refused, err
}

// checkRules applies the rule sets. refused says that the contract has already found fault with the document.
func (c Checker) checkRules(j *job, document []byte, refused bool) error {
	applied := 0
	for _, rules := range c.Rules {
		report, err := rules.Check(document)
		if malformed, ok := errors.AsType[*xmlio.Error](err); ok && !errors.Is(err, xmlio.ErrLimit) {
			if !refused {
				j.problems <- problem{Line: malformed.Line, Column: malformed.Column, Path: "/", Message: advice.Error(malformed.Err)}
			}
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
		for _, p := range report.Problems {
			j.problems <- p
		}
		applied += report.Applied
	}
	j.unmatched = applied == 0
	return nil
}
