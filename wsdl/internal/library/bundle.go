package library

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"iter"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// maxFiles bounds the files of any kind in a bundle, which is a folder or a zip.
const maxFiles = 50_000

var errTooManyFiles = fmt.Errorf("it holds more than %d files; name the contract's own folder or file", maxFiles)

// member is a WSDL or a schema in a bundle.
type member struct {
	path, space        string
	isWSDL, hasService bool
	// digest is that of its bytes, since a kit often has copies of a schema in several folders.
	digest [sha256.Size]byte
	// mentions are the names, in lower case, of the files that it refers to.
	mentions []string
	// mentioned says that some member refers to a file of its name.
	mentioned bool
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
			if m, is := errors.AsType[*malformed](err); is && len(paths) > 1 {
				err = &malformed{m.at, m.message, cmp.Or(m.hint, "if you do not need this file, name the one that you do, such as "+another(paths, file))}
			}
			if err != nil {
				l.Refuse(file, err)
			}
			if !yield(root) {
				return
			}
		}
	}
}

// another gives the first of several paths but for one.
func another(paths []string, except string) string {
	if paths[0] == except {
		return paths[1]
	}
	return paths[0]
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
	hasWSDL := slices.ContainsFunc(members, func(m *member) bool { return m.isWSDL })
	rank := func(m *member) (rank int) {
		for _, later := range []bool{!m.hasService, m.space == "", m.mentioned} {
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
