package library

import (
	"bytes"
	"cmp"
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

// catalog is the entries of OASIS XML catalogs.
type catalog struct {
	exact     map[string]string // location, system or public identifier → path
	addresses map[string][]*url.URL
	rewrites  []catalogRule
	suffixes  []catalogRule
	loaded    map[string]bool
}

type catalogRule struct {
	match, base, target string
}

// LoadCatalogBeside loads the catalog in a contract's folder, if there is one.
func (l *Library) LoadCatalogBeside(contract string) {
	if _, remote := remoteAddress(contract); !remote && !l.files.isFolder(contract) {
		l.loadCatalogIn(filepath.Dir(contract))
	}
}

func (l *Library) loadCatalogIn(folder string) {
	path := filepath.Join(folder, CatalogName)
	if l.catalog.loaded[realPath(path)] {
		return
	}
	if data, err := l.files.read(path, false); err == nil && bytes.Contains(data, []byte(ns.Catalog)) {
		l.LoadCatalog(path, source.Position{})
	}
}

// LoadCatalog adds the entries of a catalog file. Earlier entries win.
func (l *Library) LoadCatalog(path string, at source.Position) {
	c := &l.catalog
	if c.loaded[realPath(path)] {
		return
	}
	c.loaded[realPath(path)] = true
	data, err := l.files.read(path, at.Document == nil)
	if err == nil {
		err = l.admit(len(data))
	}
	if err != nil {
		l.Log.Fatal(at, "cannot read the catalog %s: %v", path, err)
		return
	}
	switch root, err := l.parse(&source.Document{Location: path, Raw: data, ImportedAt: at}, ""); {
	case err != nil:
		l.Refuse(path, err)
	case !root.Is(ns.Catalog, "catalog"):
		l.Log.Fatal(root.Position, "the root element is %s, not an OASIS catalog", root.Name)
	default:
		l.addEntries(root, path)
	}
}

func (l *Library) addEntries(n *dom.Node, base string) {
	c := &l.catalog
	if rebased := n.Attr(ns.XML, "base"); rebased != nil {
		if base = l.files.locate(base, rebased.Value); strings.HasSuffix(rebased.Value, "/") {
			base += string(os.PathSeparator)
		}
	}
	switch n.Name.Local {
	case "uri", "system", "public":
		key, path := cmp.Or(n.Get("name"), n.Get("systemId"), n.Get("publicId")), l.files.locate(base, n.Get("uri"))
		if _, taken := c.exact[key]; !taken {
			c.exact[key] = path
		}
		if address, remote := remoteAddress(key); remote {
			c.addresses[realPath(path)] = append(c.addresses[realPath(path)], address)
		}
	case "rewriteURI", "rewriteSystem":
		c.rewrites = append(c.rewrites, catalogRule{cmp.Or(n.Get("uriStartString"), n.Get("systemIdStartString")), base, n.Get("rewritePrefix")})
	case "uriSuffix", "systemSuffix":
		c.suffixes = append(c.suffixes, catalogRule{cmp.Or(n.Get("uriSuffix"), n.Get("systemIdSuffix")), base, n.Get("uri")})
	case "nextCatalog", "delegateURI", "delegateSystem", "delegatePublic":
		l.LoadCatalog(l.files.locate(base, n.Get("catalog")), n.At("catalog"))
	}
	for _, child := range n.Children {
		l.addEntries(child, base)
	}
}

// mapped gives the path that the catalogs have for a location or a namespace.
func (l *Library) mapped(location string) (path string, found bool) {
	c := &l.catalog
	if path, found = c.exact[location]; found {
		return path, true
	}
	if !l.Log.Spend(source.Position{}, (len(c.rewrites)+len(c.suffixes))/rulesPerUnit) {
		return "", false
	}
	if rule, ok := longest(c.rewrites, location, strings.HasPrefix); ok {
		return l.files.locate(rule.base, rule.target+location[len(rule.match):]), true
	}
	if rule, ok := longest(c.suffixes, location, strings.HasSuffix); ok {
		return l.files.locate(rule.base, rule.target), true
	}
	return "", false
}

func longest(rules []catalogRule, location string, matches func(s, part string) bool) (best catalogRule, found bool) {
	for _, rule := range rules {
		if len(rule.match) > len(best.match) && matches(location, rule.match) {
			best, found = rule, true
		}
	}
	return best, found
}
