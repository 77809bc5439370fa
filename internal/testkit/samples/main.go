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

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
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
func (t *tally) writeSamples(dir string, model *wsdl.Contract) (declared []string, errs error) {
	contract, err := dynamic.New(model, dynamic.Options{})
	if err != nil {
		return nil, err
	}
	var sampler mock.Sampler
	add := func(name string, layout *soap.Layout, text []byte, err error) {
		path := filepath.Join(dir, name)
		if err == nil {
			err = os.WriteFile(path, text, 0o666)
		}
		if err != nil {
			errs = errors.Join(errs, fmt.Errorf("%s: %w", path, err))
			return
		}
		t.samples++
		if layout.Body.Type == "" && !slices.ContainsFunc(layout.Headers, func(d xsd.Declaration) bool { return d.Type != "" }) {
			declared = append(declared, path)
		}
	}
	errs = os.MkdirAll(dir, 0o777)
	seen := map[string]bool{}
	for _, binding := range contract.Bindings {
		for _, o := range binding.Operations {
			if seen[o.Name] {
				continue
			}
			seen[o.Name] = true
			t.operations++
			text, err := sampler.Request(o)
			add(o.Name+".999.request.xml", o.Request, text, err)
			if o.Response != nil {
				text, err = sampler.Response(o)
				add(o.Name+".999.response.xml", o.Response, text, err)
			}
		}
	}
	return declared, errs
}
