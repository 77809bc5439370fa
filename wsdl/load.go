package wsdl

import (
	"context"
	"errors"
	"net/http"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/internal/policy"
	"github.com/wsdlc/wsdlc/wsdl/internal/xsdread"
	"github.com/wsdlc/wsdlc/wsdl/schema"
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
	// Operations are the operations that will be used, as patterns of [path.Match] with spaces
	// between them. Case and punctuation do not count, and empty means all. A mistake that none of
	// them reaches is no error.
	Operations string
	// Lenient makes a warning of every mistake that can be worked around.
	Lenient bool
	// Strict makes an error of every warning.
	Strict bool
}

// Load reads the WSDL and XSD documents at the given paths or URLs, and all that they refer
// to. If the contract has errors, the error is a [source.Diagnostics] that lists all of them.
func Load(ctx context.Context, entries []string, options Options) (*Contract, error) {
	contract, _, err := load(ctx, entries, options)
	if err != nil {
		return nil, err
	}
	return contract, nil
}

// Gather is like [Load], but gives the documents alone, and fails only if one that is needed
// cannot be read. A schema can thus be gathered without those that it leans on.
func Gather(ctx context.Context, entries []string, options Options) ([]*source.Document, error) {
	contract, allRead, err := load(ctx, entries, options)
	if err != nil && !allRead {
		return nil, err
	}
	return contract.Documents, nil
}

func load(ctx context.Context, entries []string, options Options) (contract *Contract, allRead bool, err error) {
	if len(entries) == 0 {
		return nil, false, errors.New("no contract was given")
	}
	contract = new(Contract)
	documents := &library.Library{AllowNetwork: options.AllowNetwork, Diagnostics: &contract.Diagnostics}
	if options.HTTPClient != nil {
		documents.Download = downloader{options.HTTPClient}.get
	}
	l := &loader{
		library: documents, schemas: xsdread.New(documents), diagnostics: &contract.Diagnostics,
		definitions: map[definitionKey]*dom.Node{}, seen: map[*dom.Node]bool{}, portTypes: map[*dom.Node]*PortType{},
		policies: policy.NewSet(), demands: map[*Binding]policy.Demand{},
	}
	if options.Catalog != "" {
		documents.LoadCatalog(options.Catalog, source.Position{})
	}
	for _, entry := range entries {
		if options.Catalog == "" {
			documents.LoadCatalogBeside(entry)
		}
	}
	for _, entry := range entries {
		if root, err := documents.Entry(ctx, entry); err == nil {
			l.add(ctx, root)
		} else if !errors.Is(err, library.ErrReported) {
			l.errorf(source.Position{}, "cannot read %s: %v", entry, err)
			documents.Incomplete = true
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, false, err
	}
	if !documents.Incomplete {
		l.schemas.Resolve()
		contract.Bindings = l.bindings()
		contract.Schemas = l.schemas.Set()
	}
	contract.HasWSDL, contract.Documents = len(l.seen) > 0, documents.Documents
	return contract, !documents.Incomplete && !documents.Unread, contract.Diagnostics.Err()
}

type loader struct {
	library     *library.Library
	schemas     *xsdread.Reader
	diagnostics *source.Diagnostics

	seen        map[*dom.Node]bool
	definitions map[definitionKey]*dom.Node
	ordered     []*dom.Node
	portTypes   map[*dom.Node]*PortType
	policies    *policy.Set
	demands     map[*Binding]policy.Demand
}

type definitionKey struct {
	kind string
	name schema.Name
}

func (l *loader) errorf(at source.Position, format string, args ...any) *source.Diagnostic {
	return l.diagnostics.Add(source.Error, at, format, args...)
}

func (l *loader) add(ctx context.Context, root *dom.Node) {
	switch {
	case root.Is(ns.Schema, "schema"):
		l.schemas.Add(ctx, root)
		return
	case root.Is(ns.WSDL, "definitions"):
		l.addDefinitions(ctx, root)
		return
	case root.Name.Space == ns.WSDL20:
		l.errorf(root.Position, "this is WSDL 2.0, and only WSDL 1.1 is supported")
	default:
		l.errorf(root.Position, "the root element is %s, so this is not WSDL 1.1 or XML Schema 1.0", root.Name)
	}
	l.library.Incomplete = true
}

func (l *loader) addDefinitions(ctx context.Context, root *dom.Node) {
	if l.seen[root] {
		return
	}
	l.seen[root] = true
	l.policies.Add(root)
	for _, n := range root.Children {
		switch kind := n.Name.Local; {
		case n.Name.Space != ns.WSDL || kind == "documentation":
		case kind == "import" && n.Get("location") == "":
		case kind == "import":
			if imported, err := l.library.Follow(ctx, n, "location"); err != nil {
				l.library.Report(source.Error, n, "location", err)
				l.library.Incomplete = true
			} else {
				l.add(ctx, imported)
			}
		case kind == "types":
			l.addTypes(ctx, n)
		case kind == "message" || kind == "portType" || kind == "binding" || kind == "service":
			l.define(n)
		default:
			l.errorf(n.Position, "wsdl:%s is not allowed in wsdl:definitions", kind)
		}
	}
}

func (l *loader) addTypes(ctx context.Context, types *dom.Node) {
	for _, n := range types.Children {
		switch {
		case n.Is(ns.Schema, "schema"):
			l.schemas.Add(ctx, n)
		case n.Is(ns.Schema, "import"):
			l.schemas.Import(ctx, n)
		case n.Name.Local == "schema":
			l.errorf(n.Position, "the schema is in the namespace %q, and only XML Schema 1.0 is supported", n.Name.Space)
		}
	}
}

func nameOf(definition *dom.Node) schema.Name {
	return schema.Name{Space: definition.Parent.Get("targetNamespace"), Local: definition.Get("name")}
}

func (l *loader) define(n *dom.Node) {
	key := definitionKey{n.Name.Local, nameOf(n)}
	switch first := l.definitions[key]; {
	case key.name.Local == "":
		l.errorf(n.Position, "the %s has no name", key.kind)
	case first == nil || key.kind == "service":
		l.definitions[key], l.ordered = n, append(l.ordered, n)
	case dom.Same(first, n):
		l.diagnostics.Add(source.Warning, n.Position, "the %s %s is also defined, in the same way, at %s", key.kind, key.name, first.Position)
	default:
		l.errorf(n.Position, "the %s %s is defined differently at %s", key.kind, key.name, first.Position)
	}
}
