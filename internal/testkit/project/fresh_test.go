package project_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

// TestCommittedOutputIsFresh runs each go:generate line of both modules with --check, and requires
// one for each generated package that is not frozen.
func TestCommittedOutputIsFresh(t *testing.T) {
	t.Parallel()
	binary, directive := buildWSDLC(t), regexp.MustCompile(`(?m)^//go:generate go run \S*/cmd/wsdlc (.*)$`)
	var generated, checked []string
	check.OK(t, fs.WalkDir(os.DirFS(string(root)), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "testdata", "frozen"}, entry.Name()):
			return fs.SkipDir
		case entry.Name() == "doc.gen.go":
			generated = append(generated, path.Dir(name))
		case strings.HasSuffix(name, ".go"):
			for _, match := range directive.FindAllStringSubmatch(read(name), -1) {
				checked = append(checked, path.Dir(name))
				for range 2 { // maps are walked in a new order each time
					_, err := scratch.Module(root.Path(path.Dir(name))).Run(binary, append(strings.Fields(match[1]), "--check")...)
					check.OK(t, err)
				}
			}
		}
		return nil
	}))
	check.Contains(t, strings.Join(checked, " "), "generated/oxwsurpt", "examples/shop", "lab/interop")
	for _, folder := range generated {
		if !isUnder(folder, checked...) {
			t.Errorf("%s has no go:generate line", folder)
		}
	}
}
