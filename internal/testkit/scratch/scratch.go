// Package scratch makes throwaway Go modules that use this one, for tests and benchmarks.
package scratch

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const modulePath = "github.com/wsdlc/wsdlc"

// Module is the folder of a module named "example".
type Module string

// Root returns the folder of this module.
func Root() (string, error) {
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", modulePath).Output()
	if err != nil {
		return "", fmt.Errorf("finding the module: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}

// New makes a module in dir that has this one's requirements, so that it needs no download.
func New(dir string) (Module, error) {
	root, err := Root()
	if err != nil {
		return "", err
	}
	m := Module(dir)
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(root, name))
		if name == "go.mod" {
			text = bytes.Replace(text, []byte("module "+modulePath), []byte("module example"), 1)
			text = fmt.Appendf(text, "\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", modulePath, root)
		}
		if err == nil {
			err = m.Write(name, text)
		}
		if err != nil {
			return "", err
		}
	}
	return m, nil
}

// Path returns that of a file in the module.
func (m Module) Path(name string) string { return filepath.Join(string(m), filepath.FromSlash(name)) }

// Write makes a file, and the folders above it.
func (m Module) Write(name string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(m.Path(name)), 0o777); err != nil {
		return err
	}
	return os.WriteFile(m.Path(name), content, 0o666)
}

// Command prepares a program to run in the module.
func (m Module) Command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env = string(m), append(os.Environ(), "GOWORK=off", "GOFLAGS=-buildvcs=false")
	return cmd
}

// Run returns the standard output of a program. An error includes all that it printed.
func (m Module) Run(name string, args ...string) (string, error) {
	cmd := m.Command(name, args...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s%s", name, strings.Join(args, " "), err, out, &stderr)
	}
	return string(out), nil
}
