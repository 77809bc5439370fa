package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/soap/schematron"
)

// ruleSet is the folder of the European e-invoice rules, with their example invoices.
type ruleSet string

func findRules() (ruleSet, error) {
	dir, err := filepath.Abs(filepath.Join(*suites, "../rules/cases/en16931-ubl"))
	if _, missing := os.Stat(dir); err == nil && missing != nil {
		err = fmt.Errorf("%w: %w", errSkipped, missing)
	}
	return ruleSet(dir), err
}

func (r ruleSet) path(name string) string { return filepath.Join(string(r), name) }

const (
	rulesEntry     = "schematron/EN16931-UBL-validation.sch"
	longestInvoice = "documents/examples/ubl-tc434-example8.xml" // it has ten lines
)

func (r ruleSet) load() (*schematron.Rules, error) {
	return schematron.Load(os.DirFS(string(r)), rulesEntry, schematron.Options{})
}

// writeInvoices fills a folder with the examples, in turn.
func (r ruleSet) writeInvoices(m scratch.Module, folder string, count int) error {
	examples, err := filepath.Glob(r.path("documents/examples/*"))
	for i := 0; i < count && err == nil; i++ {
		var invoice []byte
		if invoice, err = os.ReadFile(examples[i%len(examples)]); err == nil {
			err = m.Write(fmt.Sprintf("%s/%d.xml", folder, i), invoice)
		}
	}
	return err
}

// checking returns the work of checking the longest example with its lines repeated.
func (r ruleSet) checking(rules *schematron.Rules, times int) func() error {
	invoice, err := os.ReadFile(r.path(longestInvoice))
	if err != nil {
		return func() error { return err }
	}
	from, to := bytes.Index(invoice, []byte("<cac:InvoiceLine>")), bytes.LastIndex(invoice, []byte("</Invoice>"))
	invoice = slices.Concat(invoice[:from], bytes.Repeat(invoice[from:to], times), invoice[to:])
	return func() error {
		_, err := rules.Check(invoice)
		return err
	}
}

func compareRules(m scratch.Module) error {
	set, err := findRules()
	if err != nil {
		return err
	}
	rules, err := set.load()
	if err != nil {
		return err
	}
	for _, times := range []int{1, 10, 100} {
		work := fmt.Sprintf("check %d lines against %d", 100*times, 10*times)
		if err := reportGrowth(work, set.checking(rules, times), set.checking(rules, 10*times)); err != nil {
			return err
		}
	}
	return compareSaxon(m, set)
}

// compareSaxon times whole processes. Saxon is given the rules as a stylesheet that was made beforehand.
func compareSaxon(m scratch.Module, set ruleSet) error {
	if _, err := os.Stat(peer.SaxonJar); err != nil {
		return fmt.Errorf("%w: %w", errSkipped, err)
	}
	if err := need("java", "python3"); err != nil {
		return err
	}
	stylesheet, err := m.Run("python3", set.path("../../to-xslt"), set.path("schematron/preprocessed/EN16931-UBL-validation-preprocessed.sch"))
	if err != nil {
		return err
	}
	if err := errors.Join(m.Write("rules.xsl", []byte(stylesheet)), set.writeInvoices(m, "invoices", 2000), os.MkdirAll(m.Path("verdicts"), 0o777)); err != nil {
		return err
	}
	ours := func(input string) trial {
		return running(m, []string{m.Path("wsdlc"), "validate", "--rules", set.path(rulesEntry), input})
	}
	saxon := func(input, output string) trial {
		return running(m, []string{"java", "-cp", peer.SaxonJar, "net.sf.saxon.Transform", "-xsl:rules.xsl", "-s:" + input, "-o:" + output})
	}
	return errors.Join(
		compare("EN 16931 on 2,000 invoices", 3, ours("invoices"), "Saxon-HE", saxon("invoices", "verdicts")),
		compare("EN 16931 on one invoice", 3, ours(set.path(longestInvoice)), "Saxon-HE", saxon(set.path(longestInvoice), "verdict")),
	)
}
