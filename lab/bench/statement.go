package main

import (
	_ "embed"
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

//go:embed testdata/statement/main.go
var statementDriver []byte

// compareStatement times whole processes on a bank statement of 100 MB, and on one ten times that.
func compareStatement(m scratch.Module) error {
	schema, err := entryOf("documents/iso20022-camt053-v2")
	if err = errors.Join(err, need("xmllint", "python3")); err != nil {
		return err
	}
	small, large := m.Path("statement.xml"), m.Path("statements.xml")
	if err := errors.Join(writeStatement(m, small, 100), writeStatement(m, large, 1000), m.Write("statement/main.go", statementDriver)); err != nil {
		return err
	}
	defer os.Remove(large)
	driver := m.Path("read-statement")
	if _, err := running(m, []string{m.Path("wsdlc"), "generate", schema, "-o", "camt"}, []string{"go", "build", "-o", driver, "./statement"})(); err != nil {
		return err
	}
	xmllint := []string{"xmllint", "--sax", "--schema", schema, "--noout", small}
	for _, c := range []struct {
		work    string
		command []string
	}{
		{"wsdlc validate", []string{m.Path("wsdlc"), "validate", "--contract", schema, small}},
		{"stream its entries, typed and validated", []string{driver, "stream", small}},
		{"decode it whole and validated, in one pass", []string{driver, "whole", small}},
	} {
		if err := compare(c.work, rounds, running(m, c.command), "xmllint --sax", running(m, xmllint)); err != nil {
			return err
		}
		_, megabytes, err := peak(m, c.command...)
		if err != nil {
			return err
		}
		report("its peak", "%5.0f MB", megabytes)
	}
	return reportProcessGrowth(m, "stream 10× the statement", []string{driver, "stream", small}, []string{driver, "stream", large})
}

func writeStatement(m scratch.Module, path string, megabytes int) error {
	script, err := filepath.Abs(filepath.Join(*suites, "..", "large-statement"))
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	command := m.Command("python3", script, strconv.Itoa(megabytes))
	command.Stdout = file
	return errors.Join(command.Run(), file.Close())
}
