package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

const rounds = 7

// trial gives the time of one piece of work.
type trial func() (time.Duration, error)

// repeated averages over a quarter of a second, garbage collection included.
func repeated(work func() error) trial {
	return func() (time.Duration, error) {
		runtime.GC()
		start, count := time.Now(), 0
		for ; time.Since(start) < time.Second/4; count++ {
			if err := work(); err != nil {
				return 0, err
			}
		}
		return time.Since(start) / time.Duration(count), nil
	}
}

// alternate takes turns, so that a busy machine slows both alike, and gives the medians.
func alternate(rounds int, a, b trial) (first, second time.Duration, err error) {
	var as, bs []time.Duration
	for i := 0; i < rounds && err == nil; i++ {
		x, errA := a()
		y, errB := b()
		as, bs, err = append(as, x), append(bs, y), errors.Join(errA, errB)
	}
	slices.Sort(as)
	slices.Sort(bs)
	return as[len(as)/2], bs[len(bs)/2], err
}

func compare(work string, rounds int, ours trial, peer string, theirs trial) error {
	a, b, err := alternate(rounds, ours, theirs)
	if err == nil {
		reportRatio(work, a, peer, b)
	}
	return err
}

// allocated gives the bytes that work allocates, which bound how much it can add to the heap.
func allocated(work func() error) (float64, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc), err
}

// running times programs, one after the other.
func running(m scratch.Module, commands ...[]string) trial {
	return func() (time.Duration, error) {
		start := time.Now()
		for _, command := range commands {
			if _, err := m.Run(command[0], command[1:]...); err != nil {
				return 0, err
			}
		}
		return time.Since(start), nil
	}
}

// reporting runs a program that times itself, and prints nanoseconds.
func reporting(m scratch.Module, name string, args ...string) trial {
	return func() (time.Duration, error) {
		out, err := m.Run(name, args...)
		if err != nil {
			return 0, err
		}
		nanoseconds, err := strconv.Atoi(strings.TrimSpace(out))
		return time.Duration(nanoseconds), err
	}
}

// peak gives the time of a command, and the resident megabytes of its largest process.
func peak(m scratch.Module, command ...string) (elapsed time.Duration, megabytes float64, err error) {
	const gnuTime = "/usr/bin/time"
	if err := need(gnuTime); err != nil {
		return 0, 0, err
	}
	if elapsed, err = running(m, append([]string{gnuTime, "-f", "%M", "-o", "peak"}, command...))(); err != nil {
		return 0, 0, err
	}
	text, err := os.ReadFile(m.Path("peak"))
	if err != nil {
		return 0, 0, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	return elapsed, kilobytes * 1024 / 1e6, err
}

func need(programs ...string) error {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%w: %s is not installed", errSkipped, program)
		}
	}
	return nil
}

// entryOf gives the absolute path of a suite's contract.
func entryOf(folder string) (string, error) {
	dir, err := filepath.Abs(filepath.Join(*suites, folder))
	if err != nil {
		return "", err
	}
	name, err := os.ReadFile(filepath.Join(dir, "entry"))
	if err != nil {
		return "", fmt.Errorf("%w: %w", errSkipped, err)
	}
	return filepath.Join(dir, strings.TrimSpace(string(name))), nil
}
