package main

import (
	"bytes"
	"crypto/rand"
	_ "embed"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

var (
	//go:embed testdata/ews/main.go
	ewsDriver []byte
	//go:embed testdata/onecall/main.go
	oneCall []byte
)

const ewsSuite = "exchange/ews"

func compareEWS(m scratch.Module) error {
	entry, err := entryOf(ewsSuite)
	if err == nil {
		err = m.Write("driver/main.go", ewsDriver)
	}
	if err == nil {
		_, err = running(m, []string{m.Path("wsdlc"), "generate", entry, "-o", "ews"}, []string{"go", "build", "-o", "read", "./driver"})()
	}
	if err != nil {
		return err
	}
	messages := filepath.Join(filepath.Dir(entry), "messages")
	return compare("decode all messages of EWS", rounds,
		reporting(m, m.Path("read"), "wsdlc", messages), "an encoding/xml token loop", reporting(m, m.Path("read"), "tokens", messages))
}

func compareGeneration(m scratch.Module) error {
	entry, err := entryOf(ewsSuite)
	if err = errors.Join(err, need("wsdl2h", "soapcpp2")); err != nil {
		return err
	}
	generate := []string{m.Path("wsdlc"), "generate", entry, "-o", "ews"}
	fresh := func() (time.Duration, error) {
		if err := os.RemoveAll(m.Path("ews")); err != nil {
			return 0, err
		}
		return running(m, generate)()
	}
	if err := compare("generate all of EWS", 5, fresh, "wsdl2h and soapcpp2", running(m, gsoapGenerate(entry)...)); err != nil {
		return err
	}
	report("lines generated", "%d", lines(m, "ews"))
	cold := func() (time.Duration, error) {
		elapsed, _, err := compileCold(m, "ews")
		return elapsed, err
	}
	if err := compare("compile that package, cold", 3, cold, "go build -a net/http", running(m, []string{"go", "build", "-a", "net/http"})); err != nil {
		return err
	}
	return errors.Join(reportSize(m, generate), reportSize(m, append(generate, "--operation", "GetUserRetentionPolicyTags")))
}

// compileCold builds a package that the cache has not seen, once what it imports is there.
func compileCold(m scratch.Module, pkg string) (elapsed time.Duration, megabytes float64, err error) {
	if _, err := m.Run("go", "build", "github.com/wsdlc/wsdlc/soap"); err != nil {
		return 0, 0, err
	}
	if err := m.Write(pkg+"/unseen.go", []byte("package "+pkg+" // "+rand.Text())); err != nil {
		return 0, 0, err
	}
	return peak(m, "go", "build", "./"+pkg)
}

func lines(m scratch.Module, pkg string) (count int) {
	paths, _ := filepath.Glob(m.Path(pkg + "/*.gen.go")) // the pattern is well-formed
	for _, path := range paths {
		text, _ := os.ReadFile(path) // it was just written
		count += bytes.Count(text, []byte{'\n'})
	}
	return count
}

func reportSize(m scratch.Module, generate []string) error {
	err := m.Write("onecall/main.go", oneCall)
	if err == nil {
		_, err = running(m, generate, []string{"go", "build", "-ldflags=-s -w", "-o", "program", "./onecall"})()
	}
	if err != nil {
		return err
	}
	info, err := os.Stat(m.Path("program"))
	if err == nil {
		report("stripped program with one call", "%.1f MB %s", float64(info.Size())/1e6, strings.Join(generate[5:], " "))
	}
	return err
}

func measureVendors(m scratch.Module) error {
	for _, vendor := range []string{"workday", "cisco-axl", "economic"} {
		entry, err := entryOf("vendors/" + vendor)
		if err != nil {
			return err
		}
		pkg := strings.ReplaceAll(vendor, "-", "")
		generation, generatorPeak, err := peak(m, m.Path("wsdlc"), "generate", entry, "-o", pkg)
		if err != nil {
			return err
		}
		compilation, compilerPeak, err := compileCold(m, pkg)
		if err != nil {
			return err
		}
		report(vendor, "%d lines, generated in %s (%.0f MB), compiled in %s (%.0f MB)",
			lines(m, pkg), short(generation), generatorPeak, short(compilation), compilerPeak)
	}
	return nil
}
