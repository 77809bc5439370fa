package wsdl

import (
	"context"
	"errors"
	"net/http"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/internal/policy"
	"github.com/wsdlc/wsdlc/wsdl/internal/xsdread"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Options say where a contract's documents can come from, and how its mistakes are judged.
type Options struct {
	// Catalog is an OASIS XML catalog. If it is empty, a catalog.xml beside an entry is used.
	Catalog string
	// HTTPClient gets remote documents. If it is nil, there is no network traffic at all.
	HTTPClient *http.Client
	// AllowNetwork lets a local document import a remote one.
	AllowNetwork bool
	// Operations are those that will be used, as patterns of [path.Match] with spaces between
	// them. Case and punctuation do not count, and empty means all. Only what they reach is
	// reported. The contract still has the other operations, unless they reach a mistake.
	Operations string
	// Lenient makes a warning of every mistake that can be worked around.
	Lenient bool
	// Strict makes an error of every warning.
	Strict bool
	// XSDVersion is the version of XML Schema, "1.0" or "1.1". If it is empty, a contract is read as 1.1
	// only if it needs that.
	XSDVersion string
}

// Load reads the WSDL and XSD documents at the given paths or URLs, and all that they refer to.
// A path can also be that of a folder, of a zip, or of a file inside a zip.
//
// A mistake whose meaning is evident is a warning. Any other is an error if an operation reaches
// it, or if there is no WSDL. The error is then a [source.Diagnostics] that lists all of them.
func Load(ctx context.Context, entries []string, options Options) (*Contract, error) {
	if options.Lenient && options.Strict {
		return nil, errors.New("a contract is read either leniently or strictly: give only one of --lenient and --strict")
	}
	_, contract, err := readInItsVersion(ctx, entries, options)
	if err != nil {
		return nil, err
	}
	if err := contract.Diagnostics.Err(); err != nil {
		return nil, err
	}
	return contract, nil
}

// Gather is like [Load], but gives the documents alone, and fails only if one that is needed
// cannot be read. A schema can thus be gathered without those that it leans on.
func Gather(ctx context.Context, entries []string, options Options) ([]*source.Document, error) {
	l, contract, err := readInItsVersion(ctx, entries, options)
	if err != nil {
		return nil, err
	}
	diagnostics := l.log.Judge(findings.Rules{AllNeeded: true})
	for i := range diagnostics {
		diagnostics[i].WayOut = "" // those options are for Load
	}
	if err := diagnostics.Err(); err != nil && l.library.Unread {
		return nil, err
	}
	return contract.Documents, nil
}

type loader struct {
	options  Options
	log      *findings.Log
	library  *library.Library
	schemas  *xsdread.Reader
	policies *policy.Set

	seen         map[*dom.Node]bool
	definitions  map[definitionKey]*dom.Node
	namesakes    map[definitionKey][]*dom.Node // by a key that has no namespace
	ordered      []*dom.Node
	fingerprints dom.Fingerprints
	// unread are the wsdl:import elements whose documents cannot be used.
	unread []*dom.Node

	portTypes map[*dom.Node]*PortType
	attached  map[*Binding]*attached
	// bound are the operations of every SOAP binding, whether or not they could be built.
	bound []boundOperation
	// stranded are the bindings and ports that refer to something unknown.
	stranded []*dom.Node
}

func newLoader(options Options, dialect xsdread.Dialect, received *library.Received) *loader {
	log := new(findings.Log)
	documents := library.New(log, received)
	if documents.AllowNetwork = options.AllowNetwork; options.HTTPClient != nil {
		documents.Download = downloader{options.HTTPClient}.get
	}
	return &loader{
		options: options, log: log, library: documents, schemas: xsdread.New(documents, dialect), policies: policy.NewSet(),
		seen: map[*dom.Node]bool{}, definitions: map[definitionKey]*dom.Node{}, namesakes: map[definitionKey][]*dom.Node{},
		fingerprints: dom.Fingerprints{}, portTypes: map[*dom.Node]*PortType{}, attached: map[*Binding]*attached{},
	}
}

// read gives a contract that lacks only its diagnostics, unless the log has a fatal one.
func (l *loader) read(ctx context.Context, entries []string) (*Contract, error) {
	if len(entries) == 0 {
		return nil, errors.New("no contract was given")
	}
	contract := new(Contract)
	// Without an entry, resolving would only add an error for each name that it defines.
	if l.addEntries(ctx, entries) {
		l.schemas.Resolve(ctx, l.partsInUse())
		contract.Bindings = l.bindings()
		contract.Schemas = l.schemas.Set()
	}
	contract.HasWSDL, contract.Documents = len(l.seen) > 0, l.library.Documents
	return contract, ctx.Err()
}

func (l *loader) addEntries(ctx context.Context, entries []string) (allRead bool) {
	findCatalogs := l.options.Catalog == ""
	if !findCatalogs {
		l.library.LoadCatalog(l.options.Catalog)
	}
	for _, entry := range entries {
		if err := l.library.Mount(entry); err != nil {
			l.library.Refuse(entry, err)
			return false
		}
		if findCatalogs {
			l.library.LoadCatalogBeside(entry)
		}
	}
	allRead = true
	for _, entry := range entries {
		for root := range l.library.Entries(ctx, entry, findCatalogs) {
			if root == nil {
				allRead = false
			} else if err := l.add(ctx, root); err != nil {
				l.library.Refuse(entry, err)
				allRead = false
			}
		}
	}
	return allRead
}
