package generator

import (
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// PackageName returns the name that a package in dir should have: $GOPACKAGE if go generate is
// running there, else that of the hand-written Go files there, else one made from the folder's name.
func PackageName(dir string) (string, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	if here, _ := os.Getwd(); here == absolute && os.Getenv("GOPACKAGE") != "" {
		return strings.TrimSuffix(os.Getenv("GOPACKAGE"), "_test"), nil
	}
	if name := declaredPackage(absolute); name != "" {
		return name, nil
	}
	name := strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, filepath.Base(absolute))
	if !token.IsIdentifier(name) {
		return "", fmt.Errorf("cannot make a package name from the folder %q, so one must be given", filepath.Base(absolute))
	}
	return name, nil
}

func declaredPackage(dir string) string {
	entries, _ := os.ReadDir(dir) // the folder need not exist yet
	for _, entry := range entries {
		name := entry.Name()
		if !entry.Type().IsRegular() || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, ".gen.go") || strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, name), nil, parser.PackageClauseOnly|parser.ParseComments)
		// A file with a build constraint is often a tool of package main.
		if err == nil && (len(file.Comments) == 0 || !strings.HasPrefix(file.Comments[0].List[0].Text, "//go:build")) {
			return file.Name.Name
		}
	}
	return ""
}
