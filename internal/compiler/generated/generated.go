// Package generated reads the packages that any release of wsdlc has generated, and takes methods
// out of new output so that it matches them.
//
// It imports plan and templates.
package generated

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/templates"
)

// Package holds the content of each generated file by its name.
type Package map[string][]byte

// Read returns the generated files in dir. It passes over what it cannot read.
func Read(dir string) Package {
	entries, _ := os.ReadDir(dir)
	files := Package{}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".gen.go") {
			continue
		}
		if content, ours, err := ReadFile(filepath.Join(dir, entry.Name())); ours && err == nil {
			files[entry.Name()] = content
		}
	}
	return files
}

// ReadFile reads a file with LF line ends, and reports whether it is a regular one that opens with wsdlc's header.
func ReadFile(path string) (content []byte, ours bool, err error) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, false, err
	}
	content, err = os.ReadFile(path)
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	return content, bytes.HasPrefix(content, []byte(templates.Header+"\n")), err
}
