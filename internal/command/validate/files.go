package validate

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/schematron"
)

const standardInput = "-"

// input is a file to check, or an argument that has led to trouble.
type input struct {
	name    string
	trouble error
}

// expand returns the files that arguments name, in their order. One that names none is trouble,
// since a mistyped path must not pass for a folder of valid files.
func expand(arguments []string) (files []input) {
	for i, argument := range arguments {
		var found []input
		switch info, err := os.Stat(argument); {
		case argument == standardInput && slices.Contains(arguments[:i], standardInput):
			found = []input{{argument, errors.New("standard input can be read only once")}}
		case argument != standardInput && err == nil && info.IsDir():
			if found = filesBelow(argument); found == nil {
				found = []input{{argument, fmt.Errorf("%s is a folder with no .xml file in it; name other files with a pattern, as in '%s'", argument, filepath.Join(argument, "*"))}}
			}
		case err != nil && isPattern(argument):
			found = filesMatching(argument)
		default:
			found = []input{{name: argument}}
		}
		files = append(files, found...)
	}
	return files
}

func isPattern(name string) bool { return strings.ContainsAny(name, "*?[") }

// filesBelow returns the XML files in a folder and those within it.
func filesBelow(folder string) []input {
	return match(folder, []string{"**", "*.[xX][mM][lL]"})
}

// filesMatching returns the files that match a pattern, in which ** stands for any number of folders.
func filesMatching(pattern string) []input {
	slashed := filepath.ToSlash(pattern)
	fixed := slashed[:strings.LastIndexByte(slashed[:strings.IndexAny(slashed, "*?[")], '/')+1]
	parts := strings.Split(path.Clean(slashed[len(fixed):]), "/")
	for _, part := range parts {
		if _, err := path.Match(part, ""); err != nil {
			return []input{{pattern, fmt.Errorf("%s: %w", pattern, err)}}
		}
	}
	if parts[len(parts)-1] == "**" {
		parts = append(parts, "*")
	}
	found := match(cmp.Or(filepath.FromSlash(fixed), "."), parts)
	if found == nil {
		return []input{{pattern, fmt.Errorf("no file matches %s", pattern)}}
	}
	return found
}

// match returns the files below folder whose path matches parts, sorted by name. As in a shell,
// a wildcard passes over hidden names, and ** follows no link.
func match(folder string, parts []string) (found []input) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []input{{folder, err}}
	}
	for _, entry := range entries {
		found = append(found, matchEntry(filepath.Join(folder, entry.Name()), entry, parts)...)
	}
	return found
}

func matchEntry(name string, entry fs.DirEntry, parts []string) []input {
	hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(parts[0], ".")
	if parts[0] == "**" {
		found := matchEntry(name, entry, parts[1:])
		if entry.IsDir() && !hidden {
			found = append(found, match(name, parts)...)
		}
		return found
	}
	if matches, _ := path.Match(parts[0], entry.Name()); !matches || hidden { // the pattern has been checked
		return nil
	}
	kind := entry.Type()
	if kind&fs.ModeSymlink != 0 {
		info, err := os.Stat(name)
		if err != nil {
			return []input{{name, err}}
		}
		kind = info.Mode().Type()
	}
	switch {
	case len(parts) == 1 && kind.IsRegular():
		return []input{{name: name}}
	case len(parts) > 1 && kind.IsDir():
		return match(name, parts[1:])
	}
	return nil
}

// LoadRules reads rule sets from files.
func LoadRules(names []string, phase string) ([]*schematron.Rules, error) {
	sets := make([]*schematron.Rules, len(names))
	for i, name := range names {
		var err error
		if sets[i], err = schematron.Load(anyFile{}, filepath.ToSlash(name), schematron.Options{Phase: phase}); err != nil {
			return nil, err
		}
	}
	return sets, nil
}

// anyFile opens paths as the user wrote them, so that rules can include files from anywhere and
// errors name a path that works. os.DirFS would allow neither.
type anyFile struct{}

func (anyFile) Open(name string) (fs.File, error) { return os.Open(filepath.FromSlash(name)) }
