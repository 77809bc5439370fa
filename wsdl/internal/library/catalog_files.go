package library

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// CatalogName is the file that is used as a catalog if it lies beside a contract.
const CatalogName = "catalog.xml"

// rulesPerUnit is how many rules can be tried for one unit of the budget.
const rulesPerUnit = 100

// catalogs are all that have been loaded.
type catalogs struct {
	// first are those that the user named or that lie beside a contract, in order.
	first  []*catalog
	byPath map[string]*catalog
	// addresses has, by real path, the URLs that a file is a copy of.
	addresses map[string][]*url.URL
}

// LoadCatalogBeside loads the catalog in a contract's folder, if there is one.
func (l *Library) LoadCatalogBeside(contract string) {
	if _, remote := remoteAddress(contract); !remote && !l.files.isFolder(contract) {
		l.loadCatalogIn(filepath.Dir(contract))
	}
}

func (l *Library) loadCatalogIn(folder string) {
	path := filepath.Join(folder, CatalogName)
	if data, err := l.files.read(path, false); err == nil && bytes.Contains(data, []byte(ns.Catalog)) {
		l.LoadCatalog(path)
	}
}

// LoadCatalog adds a catalog file, which is searched after those that were added before.
func (l *Library) LoadCatalog(path string) {
	c, err := l.openCatalog(path, source.Position{})
	switch {
	case IsMalformed(err):
		l.Refuse(path, err)
	case err != nil:
		l.Log.Fatal(source.Position{}, "cannot read the catalog %s: %v", path, err)
	}
	l.catalogs.first = append(l.catalogs.first, c)
}

// openCatalog returns an empty catalog with an error.
func (l *Library) openCatalog(path string, at source.Position) (*catalog, error) {
	key := realPath(path)
	if known := l.catalogs.byPath[key]; known != nil {
		return known, nil
	}
	c := new(catalog)
	l.catalogs.byPath[key] = c
	data, err := l.readFile(path, at.Document == nil)
	if err = cmp.Or(err, l.admit(len(data))); err != nil {
		return c, err
	}
	root, err := l.parse(&source.Document{Location: path, Raw: data, ImportedAt: at}, "")
	switch {
	case err != nil:
		return c, err
	case !root.Is(ns.Catalog, "catalog"):
		return c, WrongRoot(root, fmt.Sprintf("the root element is %s, not an OASIS catalog", root.Name))
	}
	l.addEntries(c, root, path)
	return c, nil
}

// linkedCatalog takes one that cannot be read as empty, as the standard demands.
func (l *Library) linkedCatalog(entry *dom.Node, base string) *catalog {
	c, err := new(catalog), errors.New("catalogs are not downloaded")
	if _, remote := remoteAddress(entry.Get("catalog")); !remote {
		c, err = l.openCatalog(l.files.locate(base, entry.Get("catalog")), entry.At("catalog"))
	}
	if err != nil {
		l.Log.Loss(entry.At("catalog"), "the catalog %s was passed over: %v", withoutPassword(entry.Get("catalog")), err)
	}
	return c
}

// entryForms give, for each element of a catalog, its kind of identifier and the attribute that holds it.
var entryForms = map[string]struct {
	kind      identifierKind
	attribute string
}{
	"system": {systemID, "systemId"}, "rewriteSystem": {systemID, "systemIdStartString"},
	"systemSuffix": {systemID, "systemIdSuffix"}, "delegateSystem": {systemID, "systemIdStartString"},
	"uri": {uriReference, "name"}, "rewriteURI": {uriReference, "uriStartString"},
	"uriSuffix": {uriReference, "uriSuffix"}, "delegateURI": {uriReference, "uriStartString"},
	"public": {publicID, "publicId"}, "delegatePublic": {publicID, "publicIdStartString"},
}

func (l *Library) addEntries(c *catalog, n *dom.Node, base string) {
	if n.Name.Space != ns.Catalog && n.Name.Space != "" {
		return // an extension, with all that it holds
	}
	if rebased := n.Attr(ns.XML, "base"); rebased != nil {
		if base = l.files.locate(base, rebased.Value); strings.HasSuffix(rebased.Value, "/") {
			base += string(os.PathSeparator)
		}
	}
	if form, isEntry := entryForms[n.Name.Local]; isEntry {
		// Catalogs that were written by hand mix up the attributes of system and uri entries.
		written := cmp.Or(n.Get(form.attribute), n.Get("name"), n.Get("systemId"), n.Get("uriStartString"), n.Get("systemIdStartString"))
		l.addEntry(&c.entries[form.kind], n, form.kind.normalized(written), base)
	} else if n.Name.Local == "nextCatalog" {
		c.next = append(c.next, l.linkedCatalog(n, base))
	}
	for _, child := range n.Children {
		l.addEntries(c, child, base)
	}
}

func (l *Library) addEntry(e *catalogEntries, n *dom.Node, identifier, base string) {
	switch form := n.Name.Local; {
	case identifier == "":
	case strings.HasPrefix(form, "rewrite"):
		e.rewrites = append(e.rewrites, catalogRule{match: identifier, base: base, target: n.Get("rewritePrefix")})
	case strings.HasSuffix(form, "Suffix"):
		e.suffixes = append(e.suffixes, catalogRule{match: identifier, base: base, target: n.Get("uri")})
	case strings.HasPrefix(form, "delegate"):
		e.delegates = append(e.delegates, catalogRule{match: identifier, delegate: l.linkedCatalog(n, base)})
	default:
		path := l.files.locate(base, n.Get("uri"))
		if e.exact == nil {
			e.exact = map[string]string{}
		}
		e.exact[identifier] = cmp.Or(e.exact[identifier], path)
		if address, remote := remoteAddress(identifier); remote {
			l.catalogs.addresses[realPath(path)] = append(l.catalogs.addresses[realPath(path)], address)
		}
	}
}

// mapped returns the path that the catalogs have for a location. Like xmllint, it takes that
// as a system identifier first.
func (l *Library) mapped(location string) (path string, found bool) {
	return l.searchCatalogs(location, systemID, uriReference, publicID)
}

func (l *Library) searchCatalogs(identifier string, kinds ...identifierKind) (path string, found bool) {
	for _, kind := range kinds {
		if len(l.catalogs.first) == 0 || !l.Log.Spend(source.Position{}, 0) {
			break
		}
		r := resolution{files: &l.files, kind: kind, identifier: kind.normalized(identifier), visited: map[*catalog]bool{}}
		path, _ = r.in(l.catalogs.first)
		if l.Log.Spend(source.Position{}, r.work/rulesPerUnit); path != "" {
			return path, true
		}
	}
	return "", false
}
