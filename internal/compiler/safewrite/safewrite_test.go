package safewrite_test

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/compiler/safewrite"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestConcurrentRunsLeaveOnlyTheirFiles(t *testing.T) {
	dir, contents := t.TempDir(), map[string][]byte{"a": []byte("first"), "b": []byte("second")}
	check.OK(t, os.WriteFile(filepath.Join(dir, ".a.ABCD2345"), []byte("left by a killed run"), 0o666))
	var runs sync.WaitGroup
	for range 40 {
		runs.Go(func() {
			if err := safewrite.Files(dir, contents); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	found := map[string][]byte{}
	for _, entry := range check.Must(os.ReadDir(dir)) {
		found[entry.Name()] = check.Must(os.ReadFile(filepath.Join(dir, entry.Name())))
	}
	check.Equal(t, found, contents)
}
