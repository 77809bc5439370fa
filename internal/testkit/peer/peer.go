// Package peer finds what tests need from outside. Where that is missing a test is skipped or,
// under CI=true, fails.
package peer

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed; .ci/install installs it", what)
}

// Program prepares a program that must be on the PATH.
func Program(t *testing.T, name string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		missing(t, name)
	}
	return exec.CommandContext(t.Context(), name, args...)
}

// Zeep prepares a Python that can import zeep.
func Zeep(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	return Python(t, "zeep", args...)
}

// Python prepares a Python that can import the module.
func Python(t *testing.T, module string, args ...string) *exec.Cmd {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			return exec.CommandContext(t.Context(), python, args...)
		}
	}
	missing(t, "the Python module "+module)
	return nil
}

// Node prepares a Node.js that can require a package of testdata/peers.
func Node(t *testing.T, module string, args ...string) *exec.Cmd {
	t.Helper()
	modules := filepath.Join(check.Must(scratch.Root()), "testdata", "peers", "node_modules")
	if _, err := os.Stat(filepath.Join(modules, module)); err != nil {
		missing(t, "the npm package "+module)
	}
	cmd := Program(t, "node", args...)
	cmd.Env = append(os.Environ(), "NODE_PATH="+modules)
	return cmd
}

// Output runs a program that must succeed.
func Output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr, cmd.Env = &stderr, append(cmd.Environ(), "no_proxy=127.0.0.1", "PYTHONIOENCODING=utf-8")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return string(out)
}

// Shared gives a path under ../shared, which holds inputs that cannot be part of the repository.
// A test that needs them is skipped without them, under CI too.
func Shared(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(check.Must(scratch.Root()), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("../shared/%s is not there", name)
	}
	return path
}
