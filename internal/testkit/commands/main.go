// Command commands holds wsdlc call, mock, sample and validate to the conformance suites that it
// is given. It runs their code in process, so that each contract is loaded once:
//
//	go run ./internal/testkit/commands ../shared/suites/*/
//
// It prints each failure and a tally for each suite, and exits 1 if anything failed.
package main

import (
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl"
)

// tally counts the trials of one suite, by what they show.
type tally struct {
	passed, tried map[string]int
}

func (t tally) note(claim, subject string, err error) {
	if t.tried[claim]++; err != nil {
		fmt.Printf("FAIL %s: %s: %.600s\n", claim, subject, err)
		return
	}
	t.passed[claim]++
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: commands SUITE...")
	}
	failed := false
	for _, suite := range os.Args[1:] {
		t := tally{map[string]int{}, map[string]int{}}
		entries, _ := filepath.Glob(filepath.Join(suite, "*", "entry")) // a bad pattern finds none
		if len(entries) == 0 {
			log.Fatalf("%s has no cases", suite)
		}
		for _, entry := range entries {
			t.tryCase(filepath.Dir(entry))
		}
		for _, claim := range slices.Sorted(maps.Keys(t.tried)) {
			fmt.Printf("%s: %s: %d of %d\n", filepath.Base(suite), claim, t.passed[claim], t.tried[claim])
			failed = failed || t.passed[claim] < t.tried[claim]
		}
	}
	if failed {
		os.Exit(1)
	}
}

func (t tally) tryCase(dir string) {
	model, err := loadCase(dir)
	if t.note("contracts load", dir, err); err == nil {
		t.tryCalls(dir, model)
		t.tryMessages(dir, model)
	}
}

func loadCase(dir string) (*wsdl.Contract, error) {
	listed, err := os.ReadFile(filepath.Join(dir, "entry"))
	if err != nil {
		return nil, err
	}
	var entries []string
	for line := range strings.Lines(string(listed)) {
		entries = append(entries, filepath.Join(dir, strings.TrimSpace(line)))
	}
	options := wsdl.Options{Lenient: hasFlag(dir, "--lenient")}
	if _, err := os.Stat(filepath.Join(dir, "catalog.xml")); err == nil {
		options.Catalog = filepath.Join(dir, "catalog.xml")
	}
	return wsdl.Load(context.Background(), entries, options)
}

// hasFlag looks in the flags of a case, and those of its suite.
func hasFlag(dir, flag string) bool {
	return slices.ContainsFunc([]string{dir, filepath.Dir(dir)}, func(folder string) bool {
		flags, _ := os.ReadFile(filepath.Join(folder, "flags")) // most have none
		return slices.Contains(strings.Fields(string(flags)), flag)
	})
}
