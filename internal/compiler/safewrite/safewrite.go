// Package safewrite replaces files so that a failure leaves none half-written.
package safewrite

import (
	"crypto/rand"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Files writes every content in full under a temporary name in dir before it replaces any file.
func Files(dir string, contents map[string][]byte) error {
	err := os.MkdirAll(dir, 0o777)
	names, suffix := slices.Sorted(maps.Keys(contents)), rand.Text()[:8]
	staged := func(name string) string { return filepath.Join(dir, "."+name+"."+suffix) }
	for i := 0; err == nil && i < len(names); i++ {
		err = os.WriteFile(staged(names[i]), contents[names[i]], 0o666)
	}
	for _, name := range names {
		if err == nil {
			err = os.Rename(staged(name), filepath.Join(dir, name))
		}
		if err != nil {
			_ = os.Remove(staged(name)) // it may not have been written
		}
	}
	return err
}
