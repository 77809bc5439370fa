package library

import (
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
	for _, m := range members {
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
	if wsdl := only(b.bySpace[from.Get("namespace")], func(m *member) bool { return m.isWSDL && fits(m) }); wsdl != nil {
		return wsdl
	}
	return only(b.bySpace[from.Get("namespace")], fits)
}

func only(members []*member, fits func(*member) bool) (found *member) {
	if len(members) > maxNamesakes {
		return nil
	}
	for _, m := range members {
		if !fits(m) {
			continue
		}
		if found != nil {
			return nil
		}
		found = m
	}
	return found
}

// Bundled opens the one schema for a namespace in the folders and zips that the user named.
// It gives nil if there is none.
func (l *Library) Bundled(space string, at source.Position) (*dom.Node, error) {
	if m := only(l.bundled.bySpace[space], func(m *member) bool { return !m.isWSDL }); m != nil && space != "" {
		return l.openFile(m.path, at)
	}
	return nil, nil
}
