package project_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

var promise = flag.Bool("promise", false, "add today's exported API and flags to testdata/promises, for a release")

// TestPromisedAPI fails if a released name is gone or declared otherwise. A new name passes.
func TestPromisedAPI(t *testing.T) {
	t.Parallel()
	keepsPromises(t, "testdata/promises/api.txt", exportedAPI(t, root))
}

// TestPromisedFlags does the same for commands and their flags.
func TestPromisedFlags(t *testing.T) {
	t.Parallel()
	keepsPromises(t, "testdata/promises/flags.txt", commandFlags(t, root))
}

func keepsPromises(t *testing.T, listing string, today []string) {
	t.Helper()
	promised := strings.FieldsFunc(read(listing), func(c rune) bool { return c == '\n' || c == '\r' })
	if len(promised) == 0 {
		t.Errorf("%s is empty", listing)
	}
	slices.Sort(today)
	for _, line := range promised {
		if _, found := slices.BinarySearch(today, line); !found {
			t.Errorf("gone or changed: %s", line)
		}
	}
	if *promise {
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, today...))))
		check.OK(t, os.WriteFile(root.Path(listing), []byte(strings.Join(all, "\n")+"\n"), 0o666))
	}
}

// commandFlags returns a line for each command and each flag that --help shows.
func commandFlags(t *testing.T, m scratch.Module) (lines []string) {
	t.Helper()
	programs := t.TempDir()
	_, err := m.Run("go", "build", "-o", programs, "./cmd/...")
	check.OK(t, err)
	for _, entry := range check.Must(os.ReadDir(programs)) {
		lines = append(lines, helpLines(m, filepath.Join(programs, entry.Name()), nil)...)
	}
	return lines
}

var (
	flagLine     = regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?(--[a-z][a-z0-9-]*)( \S+)?  `)
	commandBlock = regexp.MustCompile(`Available Commands:\n(?:  .*\n)+`)
	commandLine  = regexp.MustCompile(`(?m)^  (\S+)`)
)

func helpLines(m scratch.Module, program string, command []string) []string {
	help := check.Must(m.Run(program, append(slices.Clone(command), "--help")...))
	name := strings.Join(append([]string{strings.TrimSuffix(filepath.Base(program), ".exe")}, command...), " ")
	lines := []string{name}
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		for _, spelling := range match[1:3] {
			switch {
			case spelling != "" && match[3] != "":
				lines = append(lines, name+" "+spelling+" VALUE")
			case spelling != "":
				lines = append(lines, name+" "+spelling)
			}
		}
	}
	for _, match := range commandLine.FindAllStringSubmatch(commandBlock.FindString(help), -1) {
		lines = append(lines, helpLines(m, program, append(slices.Clone(command), match[1]))...)
	}
	return lines
}
