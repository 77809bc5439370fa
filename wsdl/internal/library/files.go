package library

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// files is the disk, with each zip that the user named as a folder on it.
type files struct {
	archives []*archive
	listings map[string]*listing
}

// listing is the names in a folder, in order.
type listing struct {
	names       []string
	byLowerCase map[string][]string
}

// inArchive gives the zip that a path leads into, and the name there. The zip itself is ".".
func (f *files) inArchive(file string) (zip *archive, name string) {
	for _, zip := range f.archives {
		if rest, ok := strings.CutPrefix(filepath.Clean(file), zip.path); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
			return zip, path.Clean("." + filepath.ToSlash(rest))
		}
	}
	return nil, ""
}

func (f *files) exists(file string) bool {
	if zip, name := f.inArchive(file); zip != nil {
		return zip.entries[name] != nil || zip.folders[name] != nil
	}
	_, err := os.Stat(file)
	return err == nil
}

// isFolder is true for a zip too.
func (f *files) isFolder(file string) bool {
	if zip, name := f.inArchive(file); zip != nil {
		return name == "." || zip.folders[name] != nil
	}
	info, err := os.Stat(file)
	return err == nil && info.IsDir()
}

func (f *files) list(folder string) *listing {
	if known := f.listings[folder]; known != nil {
		return known
	}
	l := &listing{byLowerCase: map[string][]string{}}
	if zip, name := f.inArchive(folder); zip != nil {
		l.names = zip.folders[name]
	} else {
		entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no match
		for _, entry := range entries {
			l.names = append(l.names, entry.Name())
		}
	}
	for _, name := range l.names {
		l.byLowerCase[strings.ToLower(name)] = append(l.byLowerCase[strings.ToLower(name)], name)
	}
	f.listings[folder] = l
	return l
}

// open takes a pipe or a device only from the user, since one named by a document could hang.
func (f *files) open(file string, namedByUser bool) (r io.ReadCloser, size int64, err error) {
	if zip, name := f.inArchive(file); zip != nil {
		return zip.open(name)
	}
	info, err := os.Stat(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, fs.ErrNotExist
	case err != nil:
		return nil, 0, err
	case info.IsDir() || (!namedByUser && !info.Mode().IsRegular()):
		return nil, 0, errors.New("it is not a file")
	}
	r, err = os.Open(file)
	return r, info.Size(), err
}

func (f *files) read(file string, namedByUser bool) ([]byte, error) {
	r, size, err := f.open(file, namedByUser)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if size > MaxDocumentSize {
		return nil, errTooLarge
	}
	return ReadAll(r)
}

// readHead gives the start of a file, or nothing if it cannot be read.
func (f *files) readHead(file string) []byte {
	r, _, err := f.open(file, false)
	if err != nil {
		return nil
	}
	defer r.Close()
	data, _ := io.ReadAll(io.LimitReader(r, headSize)) // a failure shows when the whole is read
	return data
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
