// Command samples adds what wsdlc sample prints, for every operation, to the messages of each
// conformance case that it is given. It checks them with xmllint and prints the counts. Run it on
// a copy of a suite; the conformance runner then sends the samples through the generated code.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/sample"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

type tally struct {
	operations, samples, checked, valid, unchecked int
}

func main() {
	log.SetFlags(0)
	var total tally
	var errs error
	for _, dir := range os.Args[1:] {
		errs = errors.Join(errs, total.addCase(dir))
	}
	fmt.Printf("%d samples for %d operations; xmllint accepts %d of %d, and refuses the schemas for %d more\n",
		total.samples, total.operations, total.valid, total.checked, total.unchecked)
	if errs != nil {
		log.Fatal(errs)
	}
}

func (t *tally) addCase(dir string) error {
	listed, err := os.ReadFile(filepath.Join(dir, "entry"))
	if err != nil {
		return err
	}
	var entries []string
	for line := range strings.Lines(string(listed)) {
		entries = append(entries, filepath.Join(dir, strings.TrimSpace(line)))
	}
	var options wsdl.Options
	if _, err := os.Stat(filepath.Join(dir, "catalog.xml")); err == nil {
		options.Catalog = filepath.Join(dir, "catalog.xml")
	}
	contract, err := wsdl.Load(context.Background(), entries, options)
	if err != nil {
		return err
	}
	declared, err := t.writeSamples(filepath.Join(dir, "messages"), contract)
	return errors.Join(err, t.lint(dir, contract, declared))
}

// writeSamples gives the paths of those that a schema describes in full, as it does not an rpc message.
func (t *tally) writeSamples(dir string, contract *wsdl.Contract) (declared []string, errs error) {
	sampler, seen := sample.New(contract), map[string]bool{}
	errs = os.MkdirAll(dir, 0o777)
	for _, binding := range contract.Bindings {
		for _, operation := range binding.Operations {
			name := operation.Name.Local
			b, o, err := sampler.Find("", name)
			if seen[name] || err != nil {
				continue
			}
			seen[name] = true
			t.operations++
			for kind, m := range map[string]*wsdl.Message{"request": o.Input, "response": o.Output} {
				if m == nil {
					continue
				}
				path := filepath.Join(dir, name+".999."+kind+".xml")
				text, err := sampler.Envelope(b, m)
				if err == nil {
					err = os.WriteFile(path, text, 0o666)
				}
				if errs = errors.Join(errs, err); err != nil {
					continue
				}
				t.samples++
				if m.Wrapper.Local == "" && !slices.ContainsFunc(slices.Concat(m.Body, m.Headers), func(e *schema.Element) bool { return !e.Global }) {
					declared = append(declared, path)
				}
			}
		}
	}
	return declared, errs
}
