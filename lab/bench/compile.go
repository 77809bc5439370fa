package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

// firstRelease is the commit whose generator's output is the yardstick for compiling.
const firstRelease = "9eb7ad28c554026dc5048466c7fecef35bdeed1a"

// compareCompilation compiles what today's generator and the first release's make of the largest
// contracts, both against today's runtime.
func compareCompilation(m scratch.Module) error {
	released, err := buildFirstRelease(m)
	if err != nil {
		return err
	}
	for _, vendor := range []string{"cisco-axl", "economic"} {
		entry, err := entryOf("vendors/" + vendor)
		if err != nil {
			return err
		}
		ours, theirs := strings.ReplaceAll(vendor, "-", ""), strings.ReplaceAll(vendor, "-", "")+"released"
		if _, err := running(m, []string{m.Path("wsdlc"), "generate", entry, "-o", ours}, []string{released, "generate", entry, "-o", theirs})(); err != nil {
			return err
		}
		ourTime, ourPeak, err := compileCold(m, ours)
		if err != nil {
			return err
		}
		theirTime, theirPeak, err := compileCold(m, theirs)
		if err != nil {
			return err
		}
		reportRatio("compile "+vendor, ourTime, "the first release's output", theirTime)
		report("the compiler's peak", "%.2f of that output's (%.0f MB against %.0f MB)", ourPeak/theirPeak, ourPeak, theirPeak)
	}
	return nil
}

// buildFirstRelease takes the source from the repository's history, and gives the program's path.
func buildFirstRelease(m scratch.Module) (string, error) {
	root, err := scratch.Root()
	if err != nil {
		return "", err
	}
	if err := need("git", "tar"); err != nil {
		return "", err
	}
	archive, source, program := m.Path("release.tar"), m.Path("release"), m.Path("wsdlc-released")
	if exec.Command("git", "-C", root, "archive", "--output", archive, firstRelease).Run() != nil {
		return "", fmt.Errorf("%w: the history lacks the commit %.7s", errSkipped, firstRelease)
	}
	if err := os.MkdirAll(source, 0o777); err != nil {
		return "", err
	}
	_, err = running(m, []string{"tar", "-xf", archive, "-C", source}, []string{"go", "build", "-C", source, "-o", program, "./cmd/wsdlc"})()
	return program, err
}
