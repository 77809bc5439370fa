package project_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

// TestCommittedOutputIsFresh runs each go:generate line of the module with --check.
func TestCommittedOutputIsFresh(t *testing.T) {
	t.Parallel()
	binary, directive := buildWSDLC(t), regexp.MustCompile(`(?m)^//go:generate go run \S*/cmd/wsdlc (.*)$`)
	listing := check.Must(root.Run("go", "list", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "./..."))
	found := 0
	for line := range strings.Lines(listing) {
		file := strings.TrimSuffix(line, "\n")
		if file == "" {
			continue
		}
		for _, match := range directive.FindAllStringSubmatch(string(check.Must(os.ReadFile(file))), -1) {
			found++
			for range 2 { // maps are walked in a new order each time
				_, err := scratch.Module(filepath.Dir(file)).Run(binary, append(strings.Fields(match[1]), "--check")...)
				check.OK(t, err)
			}
		}
	}
	if found < 2 {
		t.Errorf("found only %d go:generate lines", found)
	}
}
