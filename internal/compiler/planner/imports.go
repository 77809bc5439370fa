package planner

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Import is that of package generator, which documents it.
type Import struct {
	Path     string
	Contract *wsdl.Contract
	Options  Options
}

// library has the decisions for every package that is imported, directly or not. Each is made
// once, so that two paths to a package lead to the same types.
type library struct {
	sources  map[string]*sharing.Source
	storages map[*sharing.Source]*storage.Storage
	names    map[*sharing.Source]*names.Names
	checks   map[*sharing.Source]plan.Import
}

func newLibrary() *library {
	return &library{
		sources: map[string]*sharing.Source{}, storages: map[*sharing.Source]*storage.Storage{},
		names: map[*sharing.Source]*names.Names{}, checks: map[*sharing.Source]plan.Import{},
	}
}

func (l *library) open(imports []Import) ([]*sharing.Source, error) {
	var sources []*sharing.Source
	for _, imported := range imports {
		switch {
		case !plan.IsImportPath(imported.Path):
			return nil, fmt.Errorf("cannot import %q: want the path that an import declaration would have, such as example.com/shop/common", imported.Path)
		case imported.Contract == nil:
			return nil, fmt.Errorf("cannot import %s: it has no contract", imported.Path)
		case slices.Contains(sources, l.sources[imported.Path]):
			return nil, fmt.Errorf("cannot import %s twice", imported.Path)
		}
		if err := l.add(imported); err != nil {
			return nil, fmt.Errorf("importing %s: %w", imported.Path, err)
		}
		sources = append(sources, l.sources[imported.Path])
	}
	return sources, nil
}

func (l *library) add(imported Import) error {
	if l.sources[imported.Path] != nil {
		return nil
	}
	options := imported.Options
	options.Embed, options.Getters = false, false // they cost time, and change no type
	d, err := l.decide(imported.Contract, options)
	if err != nil {
		return err
	}
	source := &sharing.Source{
		Path: imported.Path, Contract: d.contract, Shared: d.shared,
		Generates: d.chosen.HasType, Polymorphic: d.storage.Polymorphic, HasInterface: d.storage.HasInterface,
	}
	for _, own := range d.shared.Sources {
		source.Depth = max(source.Depth, own.Depth+1)
	}
	l.sources[imported.Path], l.storages[source], l.names[source] = source, d.storage, d.names
	l.checks[source] = plan.Import{Path: imported.Path, Fingerprint: build(d, options).Fingerprint}
	return nil
}
