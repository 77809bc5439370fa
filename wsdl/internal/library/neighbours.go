package library

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// maxNamesakes bounds the members that are tried for one reference. So many are ambiguous anyway.
const maxNamesakes = 100

// bundleIndex finds the member of a folder or a zip that a reference means, where its location
// is that of the vendor's own server or disk.
type bundleIndex struct {
	byName, bySpace map[string][]*member
}

func (b bundleIndex) add(members []*member) {
	mentioned := map[string]bool{}
	for _, m := range members {
		for _, name := range m.mentions {
			mentioned[name] = true
		}
	}
	for _, m := range members {
		m.mentioned = mentioned[fileName(m.path)]
		b.byName[fileName(m.path)] = append(b.byName[fileName(m.path)], m)
		b.bySpace[m.space] = append(b.bySpace[m.space], m)
	}
}

// find gives the one member that has the file name and the namespace of an import or an include.
// For an import, the namespace alone will do if only one member has it.
func (b bundleIndex) find(from *dom.Node, location string) *member {
	isImport := from.Name.Local == "import"
	fits := func(m *member) bool {
		switch {
		case m.path == from.Position.Document.Location || (m.isWSDL && from.Name.Space != ns.WSDL):
			return false
		case isImport:
			return m.space == from.Get("namespace")
		}
		return m.space == "" || m.space == from.Parent.Get("targetNamespace")
	}
	if m := only(b.byName[fileName(location)], fits); m != nil || !isImport || from.Get("namespace") == "" {
		return m
	}
	return b.ofSpace(from.Get("namespace"), fits)
}

// ofSpace gives the one member that fits or, of several, the one that none of the others refers to.
// A WSDL is preferred to a schema.
func (b bundleIndex) ofSpace(space string, fits func(*member) bool) *member {
	members := b.bySpace[space]
	return cmp.Or(
		only(members, func(m *member) bool { return fits(m) && m.isWSDL }),
		only(members, fits),
		only(members, func(m *member) bool { return fits(m) && !m.mentioned }),
	)
}

// only takes copies of a file for one, and gives the first.
func only(members []*member, fits func(*member) bool) (found *member) {
	if len(members) > maxNamesakes {
		return nil
	}
	for _, m := range members {
		if !fits(m) {
			continue
		}
		if found != nil && found.digest != m.digest {
			return nil
		}
		found = cmp.Or(found, m)
	}
	return found
}

// HasBundle reports whether the user named a folder or a zip.
func (l *Library) HasBundle() bool { return len(l.bundled.byName) > 0 }

// Bundled opens the one schema for a namespace in the folders and zips that the user named.
// It gives nil if there is none.
func (l *Library) Bundled(space string, at source.Position) *dom.Node {
	m := l.bundled.ofSpace(space, func(m *member) bool { return !m.isWSDL })
	if m == nil || space == "" {
		return nil
	}
	root, err := l.openFile(m.path, at)
	if err != nil {
		l.Refuse(m.path, err)
	}
	return root
}
