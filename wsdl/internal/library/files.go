package library

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
)

func remoteAddress(location string) (*url.URL, bool) {
	address, err := url.Parse(escapeReference(location))
	if err != nil || (address.Scheme != "http" && address.Scheme != "https") {
		return nil, false
	}
	address.Fragment = ""
	return address, true
}

// escapeReference makes a URL reference of a location that was typed as a Windows path.
func escapeReference(location string) string {
	return strings.NewReplacer(`\`, "/", " ", "%20").Replace(location)
}

var driveAfterSlash = regexp.MustCompile(`^/[A-Za-z]:/`)

// locate gives the path of the file that a location in another file means. It allows for
// escapes, backslashes and letter case, since contracts come from other systems.
func locate(from, location string) string {
	location = strings.ReplaceAll(location, `\`, "/")
	if rest, ok := strings.CutPrefix(location, "file:"); ok {
		if location = strings.TrimPrefix(rest, "//"); driveAfterSlash.MatchString(location) {
			location = location[1:]
		}
	}
	if location == "" {
		return from
	}
	spellings := []string{location}
	if unescaped, err := url.PathUnescape(location); err == nil && unescaped != location {
		spellings = []string{unescaped, location}
	}
	for i, spelling := range spellings {
		if spellings[i] = filepath.FromSlash(spelling); !filepath.IsAbs(spellings[i]) {
			spellings[i] = filepath.Join(filepath.Dir(from), spellings[i])
		}
		if path, found := inAnyCase(spellings[i]); found {
			return path
		}
	}
	return spellings[0]
}

func inAnyCase(path string) (string, bool) {
	if _, err := os.Stat(path); err == nil {
		return path, true
	}
	if filepath.Dir(path) == path {
		return "", false
	}
	folder, found := inAnyCase(filepath.Dir(path))
	if !found {
		return "", false
	}
	var matches []string
	for _, name := range namesIn(folder) {
		if name == filepath.Base(path) {
			return filepath.Join(folder, name), true
		}
		if strings.EqualFold(name, filepath.Base(path)) {
			matches = append(matches, name)
		}
	}
	if len(matches) != 1 {
		return "", false
	}
	return filepath.Join(folder, matches[0]), true
}

func namesIn(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no match
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func similarFile(path string) string {
	return suggest.Hint(filepath.Base(path), namesIn(filepath.Dir(path)))
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// readFile takes a pipe or a device only from the user, since one named by a document could hang.
func readFile(path string, namedByUser bool) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fs.ErrNotExist
	case err != nil:
		return nil, err
	case info.IsDir() || (!namedByUser && !info.Mode().IsRegular()):
		return nil, errors.New("it is not a file")
	case info.Size() > MaxDocumentSize:
		return nil, errTooLarge
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadAll(file)
}

var errTooLarge = fmt.Errorf("the document is larger than %d MiB", MaxDocumentSize>>20)

// ReadAll reads a document of up to [MaxDocumentSize].
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxDocumentSize+1))
	if len(data) > MaxDocumentSize {
		return nil, errTooLarge
	}
	return data, err
}

func (l *Library) entryFolder() string { return filepath.Dir(l.Documents[0].Location) }

var plainWord = regexp.MustCompile(`^[\w./:=-]+$`)

func shellQuoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
