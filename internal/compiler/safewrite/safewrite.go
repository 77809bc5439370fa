// Package safewrite replaces files so that a failure leaves none half-written.
package safewrite

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// stagedName matches the temporary names of Files: a dot, the file's own name, and a random suffix.
var stagedName = regexp.MustCompile(`^\.(.+)\.[A-Z2-7]{8}$`)

// Files writes every content in full under a temporary name in dir before it replaces any file.
// It first removes what a killed run left staged for the same names.
func Files(dir string, contents map[string][]byte) error {
	err := os.MkdirAll(dir, 0o777)
	names, suffix := slices.Sorted(maps.Keys(contents)), rand.Text()[:8]
	RemoveStaged(dir, func(name string) bool { return slices.Contains(names, name) })
	staged := func(name string) string { return filepath.Join(dir, "."+name+"."+suffix) }
	for i := 0; err == nil && i < len(names); i++ {
		err = os.WriteFile(staged(names[i]), contents[names[i]], 0o666)
	}
	for _, name := range names {
		if err == nil {
			err = replace(staged(name), filepath.Join(dir, name), contents[name])
		}
		if err != nil {
			_ = os.Remove(staged(name)) // it may not have been written
		}
	}
	return err
}

// replace renames a staged file, and stages it again if a concurrent run took it for a leftover.
func replace(staged, path string, content []byte) error {
	const attempts = 100
	err := os.Rename(staged, path)
	for i := 0; i < attempts && errors.Is(err, fs.ErrNotExist); i++ {
		if err = os.WriteFile(staged, content, 0o666); err == nil {
			err = os.Rename(staged, path)
		}
	}
	return err
}

// RemoveStaged removes the temporary files that a killed run of Files left in dir, if isOurs
// accepts the name that they were to get. A leftover does no harm, so failures are ignored.
func RemoveStaged(dir string, isOurs func(name string) bool) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if match := stagedName.FindStringSubmatch(entry.Name()); match != nil && entry.Type().IsRegular() && isOurs(match[1]) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
