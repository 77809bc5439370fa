package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

// yardstick is the release whose generator's output compiling is measured against.
const yardstick = "7fb72a8c09747f946faea389d7cb61936dc2a4cc"

// compareCompilation compiles the largest contract as it is generated today without the standard
// library's methods, and as the yardstick generates it by default. Both use today's runtime.
func compareCompilation(m scratch.Module) error {
	entry, err := entryOf("vendors/cisco-axl")
	if err != nil {
		return err
	}
	released, err := buildYardstick(m)
	if err != nil {
		return err
	}
	if _, err := running(m,
		[]string{m.Path("wsdlc"), "generate", entry, "-o", "current", "--std-methods", "none"},
		[]string{released, "generate", entry, "-o", "release"},
	)(); err != nil {
		return err
	}
	peaks := map[string][]float64{}
	compiling := func(pkg string) trial {
		return func() (time.Duration, error) {
			elapsed, megabytes, err := compileCold(m, pkg)
			peaks[pkg] = append(peaks[pkg], megabytes)
			return elapsed, err
		}
	}
	ourTime, theirTime, err := alternate(3, compiling("current"), compiling("release"))
	if err != nil {
		return err
	}
	ourPeak, theirPeak := median(peaks["current"]), median(peaks["release"])
	report("compile cisco-axl, --std-methods none", "%.2f of the time of %.7s's output (%s against %s)",
		ourTime.Seconds()/theirTime.Seconds(), yardstick, short(ourTime), short(theirTime))
	report("the compiler's peak", "%.2f of the memory (%.0f MB against %.0f MB)", ourPeak/theirPeak, ourPeak, theirPeak)
	return nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// buildYardstick takes the source from the repository's history, and returns the program's path.
func buildYardstick(m scratch.Module) (string, error) {
	root, err := scratch.Root()
	if err != nil {
		return "", err
	}
	if err := need("git", "tar"); err != nil {
		return "", err
	}
	archive, source, program := m.Path("yardstick.tar"), m.Path("yardstick"), m.Path("wsdlc-released")
	if exec.Command("git", "-C", root, "archive", "--output", archive, yardstick).Run() != nil {
		return "", fmt.Errorf("%w: the history lacks the commit %.7s", errSkipped, yardstick)
	}
	if err := os.MkdirAll(source, 0o777); err != nil {
		return "", err
	}
	_, err = running(m, []string{"tar", "-xf", archive, "-C", source}, []string{"go", "build", "-C", source, "-o", program, "./cmd/wsdlc"})()
	return program, err
}
