package generator

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/generated"
)

// Change is how a file in a folder departs from what would be generated.
type Change uint8

// The changes.
const (
	Missing Change = iota + 1 // it would be generated, and is not there
	Differs                   // it is there with other content
	Stale                     // it was generated, and would not be now
)

// String returns "missing", "differs" or "stale".
func (c Change) String() string {
	return map[Change]string{Missing: "missing", Differs: "differs", Stale: "stale"}[c]
}

// Difference is a file that is not up to date.
type Difference struct {
	Name   string
	Change Change
	// Line is the first at which it differs, counted from 1.
	Line int
}

// Check compares a folder with files, and writes nothing. It fails where [Write] would: if a
// file that wsdlc did not generate is in the way. CRLF line ends make no difference.
func Check(dir string, files []File) ([]Difference, error) {
	files, err := forFolder(dir, files)
	if err != nil {
		return nil, err
	}
	return compare(dir, files)
}

func compare(dir string, files []File) ([]Difference, error) {
	var differences []Difference
	for _, file := range files {
		switch content, ours, err := generated.ReadFile(filepath.Join(dir, file.Name)); {
		case errors.Is(err, fs.ErrNotExist):
			differences = append(differences, Difference{Name: file.Name, Change: Missing})
		case err != nil:
			return nil, err
		case !ours:
			return nil, fmt.Errorf("%s is in the way, and wsdlc did not generate it", filepath.Join(dir, file.Name))
		case !bytes.Equal(content, file.Content):
			differences = append(differences, Difference{Name: file.Name, Change: Differs, Line: firstDifference(content, file.Content)})
		}
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, ".gen.go") || slices.ContainsFunc(files, func(f File) bool { return f.Name == name }) {
			continue
		}
		if _, ours, err := generated.ReadFile(filepath.Join(dir, name)); err != nil {
			return nil, err
		} else if ours {
			differences = append(differences, Difference{Name: name, Change: Stale})
		}
	}
	return differences, nil
}

func firstDifference(a, b []byte) (line int) {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return bytes.Count(a[:same], []byte{'\n'}) + 1
}
