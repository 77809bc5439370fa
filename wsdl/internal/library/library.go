// Package library finds, reads and parses the documents of a contract, each one once.
package library

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// The limits on a contract.
const (
	MaxDocumentSize = 64 << 20
	maxTotalSize    = 256 << 20
	maxDocuments    = 5000
	maxLocation     = 8192
	// maxAddresses bounds the URLs that one file is taken to be a copy of.
	maxAddresses = 32
)

var (
	errOffline = errors.New("a local contract does not use the network")
	errScheme  = errors.New("only files and http and https addresses can be read")
)

// Download gets a remote document, and gives its final URL and the character set that the server named.
type Download func(ctx context.Context, address *url.URL) (body []byte, final *url.URL, charset string, err error)

// Library holds the documents read so far.
type Library struct {
	Download Download
	// AllowNetwork lets a local document refer to a remote one.
	AllowNetwork bool
	Log          *findings.Log
	// Documents are in the order in which they were first reached.
	Documents []*source.Document
	// Unread says that a document could not be used, whether or not the contract needs it.
	Unread bool

	files     files
	received  *Received
	catalogs  catalogs
	bundled   bundleIndex
	opened    map[string]opened // by real path or URL
	addresses map[*source.Document][]*url.URL
	linked    map[*dom.Attr]bool

	count, size, elements int
}

// opened is how the reading of a document ended.
type opened struct {
	root *dom.Node
	err  error
}

// New gives an empty library that reports to a log.
func New(log *findings.Log, received *Received) *Library {
	return &Library{
		Log: log, received: received,
		files:    files{listings: map[string]*listing{}},
		catalogs: catalogs{byPath: map[string]*catalog{}, addresses: map[string][]*url.URL{}},
		bundled:  bundleIndex{byName: map[string][]*member{}, bySpace: map[string][]*member{}},
		opened:   map[string]opened{}, addresses: map[*source.Document][]*url.URL{}, linked: map[*dom.Attr]bool{},
	}
}

// entry opens the path or URL of one document that the user named.
func (l *Library) entry(ctx context.Context, location string) (*dom.Node, error) {
	address, remote := remoteAddress(location)
	if !remote {
		return l.openLocal(location, location, source.Position{})
	}
	if path, mapped := l.mapped(address.String()); mapped {
		return l.openMapped(path, address, source.Position{})
	}
	return l.download(ctx, address, source.Position{})
}

// Follow opens the document that an attribute of a node locates, and records the link.
func (l *Library) Follow(ctx context.Context, from *dom.Node, attribute string) (*dom.Node, error) {
	root, err := l.resolve(ctx, from.Get(attribute), from.At(attribute))
	if err != nil && !IsMalformed(err) {
		if m := l.bundled.find(from, from.Get(attribute)); m != nil {
			l.Log.Warn(from.At(attribute), "%s cannot be read, so %s was used", from.Get(attribute), m.path)
			root, err = l.openFile(m.path, from.At(attribute))
		}
	}
	if a := from.Attr("", attribute); err == nil && !l.linked[a] {
		l.linked[a] = true
		document := from.Position.Document
		document.Links = append(document.Links, source.Link{Offset: a.Offset, End: a.End, Target: root.Position.Document})
	}
	return root, err
}

// ByNamespace opens the document that a catalog gives for a namespace. It gives nil if there is none.
func (l *Library) ByNamespace(space string, at source.Position) (*dom.Node, error) {
	if path, mapped := l.searchCatalogs(space, uriReference, systemID, publicID); mapped && space != "" {
		root, err := l.openFile(path, at)
		if err != nil {
			return nil, fmt.Errorf("the catalog gives %s: %w", path, err)
		}
		return root, nil
	}
	return nil, nil
}

// Mapped reports whether the location in an attribute can be opened without the network.
func (l *Library) Mapped(from *dom.Node, attribute string) bool {
	_, remote := remoteAddress(from.Get(attribute))
	_, mapped := l.mapped(from.Get(attribute))
	return mapped || (!remote && len(from.Position.Document.Requested) == 0)
}

func (l *Library) resolve(ctx context.Context, location string, at source.Position) (*dom.Node, error) {
	if len(location) > maxLocation {
		return nil, fmt.Errorf("the location is longer than %d bytes", maxLocation)
	}
	from := at.Document
	address, remote := remoteAddress(location)
	if path, mapped := l.mapped(location); mapped {
		return l.openMapped(path, address, at)
	}
	// A saved copy of a remote document still means its references relative to where it came from.
	for _, base := range l.addresses[from] {
		absolute, err := base.Parse(escapeReference(location))
		if err != nil {
			continue
		}
		absolute.Fragment = ""
		if path, mapped := l.mapped(absolute.String()); mapped {
			return l.openMapped(path, absolute, at)
		}
		if len(from.Requested) > 0 {
			address, remote = remoteAddress(absolute.String())
		}
	}
	switch downloaded := len(from.Requested) > 0; {
	case !remote && downloaded:
		return nil, errors.New("a remote document can refer only to http and https addresses")
	case !remote:
		return l.openLocal(location, l.files.locate(from.Location, location), at)
	case !downloaded && !l.AllowNetwork:
		return nil, errOffline
	}
	return l.download(ctx, address, at)
}

func (l *Library) openLocal(location, path string, at source.Position) (*dom.Node, error) {
	if hasOtherScheme(location) && !l.files.exists(path) {
		return nil, errScheme
	}
	return l.openFile(path, at)
}

func (l *Library) openMapped(path string, address *url.URL, at source.Position) (*dom.Node, error) {
	root, err := l.openFile(path, at)
	if err != nil || address == nil {
		return root, err
	}
	known := l.addresses[root.Position.Document]
	if len(known) < maxAddresses && !slices.ContainsFunc(known, func(u *url.URL) bool { return *u == *address }) {
		l.addresses[root.Position.Document] = append(known, address)
	}
	return root, nil
}

func (l *Library) openFile(path string, at source.Position) (*dom.Node, error) {
	key := realPath(path)
	result, seen := l.opened[key]
	if !seen {
		var data []byte
		if data, result.err = l.read(path, at.Document == nil); result.err == nil {
			addresses := l.catalogs.addresses[key]
			result = l.add(&source.Document{Location: path, Raw: data, ImportedAt: at}, "", addresses[:min(len(addresses), maxAddresses)])
		}
		l.opened[key] = result
	}
	return result.root, result.err
}

func (l *Library) read(path string, namedByUser bool) ([]byte, error) {
	if err := l.checkLimits(); err != nil {
		return nil, err
	}
	return l.readFile(path, namedByUser)
}

func (l *Library) download(ctx context.Context, address *url.URL, at source.Position) (*dom.Node, error) {
	requested := address.String()
	result, seen := l.opened[requested]
	if !seen {
		if result = l.fetch(ctx, address, at); result.root != nil {
			document := result.root.Position.Document
			document.Requested = append(document.Requested, requested)
		}
		l.opened[requested] = result
	}
	return result.root, result.err
}

func (l *Library) fetch(ctx context.Context, address *url.URL, at source.Position) opened {
	if l.Download == nil {
		return opened{err: errOffline}
	}
	if err := l.checkLimits(); err != nil {
		return opened{err: err}
	}
	got := l.get(ctx, address)
	if got.err != nil {
		l.count++ // failures take time too
		return opened{err: got.err}
	}
	final := got.final
	if _, seen := l.opened[final.String()]; !seen {
		l.opened[final.String()] = l.add(&source.Document{Location: final.String(), Raw: got.data, ImportedAt: at}, got.charset, []*url.URL{final})
	}
	return l.opened[final.String()]
}

func (l *Library) checkLimits() error {
	switch {
	case l.count > maxDocuments:
		return fmt.Errorf("the contract has more than %d documents", maxDocuments)
	case l.size > maxTotalSize:
		return fmt.Errorf("the contract is larger than %d MiB", maxTotalSize>>20)
	}
	return nil
}

// admit counts a document against the limits.
func (l *Library) admit(size int) error {
	l.count++
	l.size += size
	return l.checkLimits()
}

func (l *Library) add(document *source.Document, charset string, addresses []*url.URL) opened {
	if err := l.admit(len(document.Raw)); err != nil {
		return opened{err: err}
	}
	root, err := l.parse(document, charset)
	if err == nil {
		l.Documents, l.addresses[document] = append(l.Documents, document), slices.Clip(addresses)
		l.Log.Index(root)
	}
	return opened{root, err}
}
