package tickets

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	maxFileSize     = 16 << 20
	maxIncludeDepth = 4
)

// profile is what a krb5.conf and the files that it includes say, in their order. The reader of
// gokrb5 follows no include, and refuses or misreads much that MIT's library takes.
type profile struct {
	relations []relation
}

// relation is a line of the form key = value. Its path is the section, any groups around it, and the key.
type relation struct {
	path  []string
	value string
}

// readProfile reads a list of files, of which one must exist. With no list, it reads the machine's file if there is one.
func readProfile(list string) (*profile, error) {
	list = cmp.Or(list, os.Getenv("KRB5_CONFIG"))
	paths := filepath.SplitList(cmp.Or(list, "/etc/krb5.conf"))
	present := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		_, err := os.Stat(path)
		return errors.Is(err, fs.ErrNotExist)
	})
	if list != "" && len(present) == 0 {
		return nil, fmt.Errorf("reading the configuration: %s: %w", list, fs.ErrNotExist)
	}
	p := new(profile)
	for _, path := range present {
		if err := p.addFile(path, 0); err != nil {
			return nil, fmt.Errorf("reading the configuration: %w", err)
		}
	}
	return p, nil
}

// value returns the first value at a path, which is the one that counts, or "".
func (p *profile) value(path ...string) string {
	for _, r := range p.relations {
		if slices.Equal(r.path, path) {
			return r.value
		}
	}
	return ""
}

func (p *profile) addFile(path string, depth int) error {
	if depth > maxIncludeDepth {
		return fmt.Errorf("%s: includes nest more than %d deep", path, maxIncludeDepth)
	}
	data, err := readFile(path)
	if err != nil {
		return err
	}
	within, lastKey := []string{""}, "" // the section and the open groups
	for i, line := range strings.Split(strings.TrimPrefix(string(data), "\uFEFF"), "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		key, value, isRelation := strings.Cut(line, "=")
		key, value = strings.TrimRight(key, "* \t"), plainValue(value) // a star makes a value final
		switch word := strings.Fields(line)[0]; {
		case word == "include":
			err = p.addFile(strings.TrimSpace(line[len(word):]), depth+1)
		case word == "includedir":
			err = p.addFolder(strings.TrimSpace(line[len(word):]), depth+1)
		case line[0] == '[':
			section, _, _ := strings.Cut(line[1:], "]")
			within = []string{section}
		case line[0] == '}' && len(within) == 1:
			err = fmt.Errorf("%s:%d: the brace closes nothing", path, i+1)
		case line[0] == '}':
			within = within[:len(within)-1]
		case line[0] == '{':
			within = append(within, lastKey)
		case value == "{":
			within = append(within, key)
		case isRelation && value != "":
			p.relations = append(p.relations, relation{append(slices.Clone(within), key), value})
		}
		if err != nil {
			return err
		}
		lastKey = key
	}
	return nil
}

// plainValue returns a value without its quotes, or without a comment after it.
func plainValue(text string) string {
	text = strings.TrimSpace(text)
	if quoted, isQuoted := strings.CutPrefix(text, `"`); isQuoted {
		text, _, _ = strings.Cut(quoted, `"`)
	} else if at := strings.IndexAny(text, "#;"); at >= 0 {
		text = strings.TrimSpace(text[:at])
	}
	return text
}

// addFolder passes over backups and hidden files, as MIT's library does.
func (p *profile) addFolder(folder string, depth int) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		wanted := !strings.ContainsAny(name, ".~#") || (strings.HasSuffix(name, ".conf") && name[0] != '.')
		if err == nil && wanted && !entry.IsDir() {
			err = p.addFile(filepath.Join(folder, name), depth)
		}
	}
	return err
}

func (p *profile) defaultCache() string {
	uid := strconv.Itoa(os.Getuid())
	return strings.NewReplacer("%{uid}", uid, "%{euid}", uid, "%{TEMP}", os.TempDir()).
		Replace(cmp.Or(p.value("libdefaults", "default_ccache_name"), "/tmp/krb5cc_%{uid}"))
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, maxFileSize>>20)
	}
	return data, err
}
