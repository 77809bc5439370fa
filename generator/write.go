package generator

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/safewrite"
)

// Write brings a folder up to date with files, and removes the files that an earlier run
// generated and this one does not. It touches no other file, and none that is up to date.
// Every file is written in full under a temporary name before any is replaced, and the next
// call removes such a file if a killed program left it behind.
//
// Unless [Options.StdMethods] was set, the package keeps the sets of methods that it has.
func Write(dir string, files []File) error {
	files, err := forFolder(dir, files)
	if err != nil {
		return err
	}
	differences, err := compare(dir, files)
	if err != nil {
		return err
	}
	safewrite.RemoveStaged(dir, func(name string) bool { return strings.HasSuffix(name, ".gen.go") })
	changed := map[string][]byte{}
	for _, file := range files {
		if slices.ContainsFunc(differences, func(d Difference) bool { return d.Name == file.Name }) {
			changed[file.Name] = file.Content
		}
	}
	err = safewrite.Files(dir, changed)
	for _, d := range differences {
		if err == nil && d.Change == Stale {
			err = os.Remove(filepath.Join(dir, d.Name))
		}
	}
	return err
}
