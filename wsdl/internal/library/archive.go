package library

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/wsdlc/wsdlc/wsdl/source"
)

const maxEntryName = 1024

// archive is a zip, held in memory. Nothing of it is ever written to disk.
type archive struct {
	path    string
	entries map[string]*zip.File
	folders map[string][]string // the names in each
}

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// Mount makes a folder of the zip that a path names, or leads into. It does nothing for another path.
func (l *Library) Mount(location string) error {
	file := filepath.Clean(location)
	for !l.files.exists(file) && filepath.Dir(file) != file {
		file = filepath.Dir(file)
	}
	if mounted, _ := l.files.inArchive(file); mounted != nil || !isZip(l.files.readHead(file)) {
		return nil
	}
	if info, err := os.Stat(file); err == nil && info.Size() > maxTotalSize {
		return fmt.Errorf("the zip is larger than %d MiB; unpack it, and name the folder", maxTotalSize>>20)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("the zip is damaged or cut off; get it again: %w", err)
	}
	if len(reader.File) > maxFiles {
		return errTooManyFiles
	}
	a := &archive{path: file, entries: map[string]*zip.File{}, folders: map[string][]string{}}
	for _, entry := range reader.File {
		if reason := a.add(entry); reason != "" {
			l.Log.Warn(source.Position{}, "the entry %.200q of %s %s, and was passed over", entry.Name, file, reason)
		}
	}
	for _, names := range a.folders {
		slices.Sort(names)
	}
	l.files.archives = append(l.files.archives, a)
	return nil
}

// add says what is wrong with an entry that it leaves out.
func (a *archive) add(entry *zip.File) (reason string) {
	name := entry.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // the format's first character set, which has every byte
	}
	name = strings.ReplaceAll(name, `\`, "/")
	isFolder := strings.HasSuffix(name, "/") || entry.Mode().IsDir()
	switch name = path.Clean(name); {
	case isFolder:
		return ""
	case len(name) > maxEntryName:
		return "has too long a name"
	case !fs.ValidPath(name) || name == "." || driveAfterSlash.MatchString("/"+name):
		return "leads out of the zip"
	case !entry.Mode().IsRegular():
		return "is a link or a device"
	case a.entries[name] != nil || a.folders[name] != nil:
		return "has the name of an earlier one"
	}
	a.entries[name] = entry
	for isNew := true; isNew && name != "."; name = path.Dir(name) {
		folder := path.Dir(name)
		isNew = a.folders[folder] == nil && a.entries[folder] == nil
		a.folders[folder] = append(a.folders[folder], path.Base(name))
	}
	return ""
}

// open gives the size that the entry claims. Reading more than that fails.
func (a *archive) open(name string) (r io.ReadCloser, size int64, err error) {
	const encrypted = 1
	entry := a.entries[name]
	switch {
	case entry == nil:
		return nil, 0, fs.ErrNotExist
	case entry.Flags&encrypted != 0:
		return nil, 0, errors.New("the zip is encrypted; unpack it, and name the folder")
	}
	if r, err = entry.Open(); err != nil {
		return nil, 0, fmt.Errorf("%w; unpack the zip, and name the folder", err)
	}
	return r, int64(min(entry.UncompressedSize64, math.MaxInt64)), nil
}
