package main

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/validate"
	"github.com/wsdlc/wsdlc/wsdl"
)

// tryMessages wants of validate the verdict that the suite wants of generated code.
func (t tally) tryMessages(dir string, model *wsdl.Contract) {
	contract, err := dynamic.New(model, validate.Options)
	if t.note("tables are made", dir, err); err != nil {
		return
	}
	files, _ := filepath.Glob(filepath.Join(dir, "messages", "*.xml")) // a bad pattern finds none
	for _, file := range files {
		var problems strings.Builder
		summary, err := validate.Checker{Contract: contract, Stdout: &problems}.Files([]string{file})
		if name := filepath.Base(file); strings.Contains(name, ".lenient.") || strings.HasSuffix(name, ".invalid.xml") {
			if err == nil && summary.Invalid == 0 {
				err = errors.New("no problem was found")
			}
			t.note("validate refuses invalid messages", file, err)
			continue
		}
		if summary.Invalid > 0 {
			err = errors.New(problems.String())
		}
		t.note("validate accepts valid messages", file, err)
	}
}
