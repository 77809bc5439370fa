package library

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// maxFiles bounds the files of any kind in a bundle, which is a folder or a zip.
const maxFiles = 50_000

var errTooManyFiles = fmt.Errorf("it holds more than %d files; name the contract's own folder or file", maxFiles)

// member is a WSDL or a schema in a bundle.
type member struct {
	path, space        string
	isWSDL, hasService bool
	// mentions are the names, in lower case, of the files that it refers to.
	mentions []string
}

// Entries opens what the user named: one document, or those of a folder or a zip that nothing
// else leads to. The caller is to follow each one's references before it takes the next.
// A failure is reported here, and given as nil.
func (l *Library) Entries(ctx context.Context, location string, findCatalogs bool) iter.Seq[*dom.Node] {
	return func(yield func(*dom.Node) bool) {
		paths, isBundle := []string{location}, l.files.isFolder(location)
		if isBundle {
			var err error
			if paths, err = l.openBundle(ctx, location, findCatalogs); err != nil {
				l.Refuse(location, err)
				yield(nil)
				return
			}
		}
		for _, file := range paths {
			if _, reached := l.opened[realPath(file)]; reached && isBundle {
				continue
			}
			root, err := l.entry(ctx, file)
			if err != nil {
				l.Refuse(file, err)
			}
			if !yield(root) {
				return
			}
		}
	}
}

// openBundle gives the WSDLs of a bundle or, if it has none, its schemas.
func (l *Library) openBundle(ctx context.Context, folder string, findCatalogs bool) (paths []string, err error) {
	s := &survey{files: &l.files}
	if err := s.walk(ctx, folder); err != nil {
		return nil, err
	}
	if len(s.members) == 0 {
		return nil, errors.New("it holds no WSDL 1.1 and no XML Schema")
	}
	l.bundled.add(s.members)
	folders := []string{folder}
	for _, m := range entryOrder(s.members) {
		paths, folders = append(paths, m.path), append(folders, filepath.Dir(m.path))
	}
	if findCatalogs {
		for _, folder := range slices.Compact(folders) {
			l.loadCatalogIn(folder)
		}
	}
	return paths, nil
}

// entryOrder puts first the documents that are likely to lead to the others. A schema with no
// namespace comes last, since it takes that of any schema that includes it.
func entryOrder(members []*member) []*member {
	mentioned, hasWSDL := map[string]bool{}, false
	for _, m := range members {
		hasWSDL = hasWSDL || m.isWSDL
		for _, name := range m.mentions {
			mentioned[name] = true
		}
	}
	rank := func(m *member) (rank int) {
		for _, later := range []bool{!m.hasService, m.space == "", mentioned[fileName(m.path)]} {
			if rank *= 2; later {
				rank++
			}
		}
		return rank
	}
	entries := slices.DeleteFunc(slices.Clone(members), func(m *member) bool { return m.isWSDL != hasWSDL })
	slices.SortStableFunc(entries, func(a, b *member) int { return cmp.Compare(rank(a), rank(b)) })
	return entries
}

// fileName gives the last step of a path or URL, in lower case.
func fileName(location string) string {
	return strings.ToLower(path.Base(strings.ReplaceAll(location, `\`, "/")))
}

// survey finds the members of a bundle. It keeps none of their text, since few may be needed.
type survey struct {
	files      *files
	members    []*member
	seen, size int
}

func (s *survey) walk(ctx context.Context, folder string) error {
	for _, name := range s.files.list(folder).names {
		file := filepath.Join(folder, name)
		err := ctx.Err()
		switch s.seen++; {
		case err != nil || strings.HasPrefix(name, ".") || name == "__MACOSX":
		case s.seen > maxFiles:
			err = errTooManyFiles
		case !s.files.isFolder(file):
			err = s.examine(file)
		case !isLink(file):
			err = s.walk(ctx, file)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isLink(file string) bool {
	info, err := os.Lstat(file)
	return err == nil && info.Mode()&os.ModeSymlink != 0
}

// examine goes by a file's content. If that cannot be read it goes by the extension, so that the
// cause is reported if the file is needed.
func (s *survey) examine(file string) error {
	extension := strings.ToLower(filepath.Ext(file))
	named := extension == ".wsdl" || extension == ".xsd"
	if !named && !startsContract(s.files.readHead(file)) {
		return nil
	}
	data, err := s.files.read(file, false)
	if s.size += len(data); s.size > maxTotalSize {
		return fmt.Errorf("its documents are larger than %d MiB; name the contract's own folder or file", maxTotalSize>>20)
	}
	var root *dom.Node
	if err == nil {
		root, err = New(new(findings.Log)).parse(&source.Document{Location: file, Raw: data}, "")
	}
	switch {
	case err != nil && named:
		s.members = append(s.members, &member{path: file, isWSDL: extension == ".wsdl"})
	case err != nil:
	case root.Is(ns.WSDL, "definitions") || (root.Name.Local == "schema" && dom.MeansSchema(root.Name.Space)):
		s.members = append(s.members, newMember(file, root))
	}
	return nil
}

func startsContract(start []byte) bool {
	start = bytes.ReplaceAll(start, []byte{0}, nil) // enough to make out markup in UTF-16
	return contractRoot.Match(start[rootOffset(start):])
}

func newMember(file string, root *dom.Node) *member {
	m := &member{path: file, space: root.Get("targetNamespace"), isWSDL: root.Name.Local == "definitions"}
	m.hasService = root.Child(ns.WSDL, "service") != nil
	for _, n := range root.Children {
		if location := cmp.Or(n.Get("schemaLocation"), n.Get("location")); location != "" {
			m.mentions = append(m.mentions, fileName(location))
		}
	}
	return m
}
