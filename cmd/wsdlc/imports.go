package main

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/wsdl"
)

// input is what a package is generated from.
type input struct {
	contract *wsdl.Contract
	options  generator.Options
	err      error
}

// inputs reads the contracts of packages. It keeps those that another package imports, so that
// each is read and warned about once.
type inputs struct {
	cmd      *cobra.Command
	imported map[*config.Package]*input
}

func newInputs(cmd *cobra.Command, packages []config.Package) inputs {
	all := inputs{cmd, map[*config.Package]*input{}}
	for _, p := range packages {
		for _, sibling := range p.Siblings {
			all.imported[sibling] = nil
		}
	}
	return all
}

func (all inputs) of(p *config.Package) *input {
	in, keep := all.imported[p]
	if in != nil {
		return in
	}
	in = &input{options: generator.Options{
		Package: p.Name, BigIntegers: p.BigIntegers, Operations: p.Operations,
		NoClient: p.NoClient, NoServer: p.NoServer, Embed: p.Embed, Getters: p.Getters, Rename: p.Rename, Map: p.Map,
		StdMethods: p.StdMethods, NoInit: p.NoInit, PlainJSON: p.PlainJSON, //nolint:staticcheck // the flag is promised too
	}}
	if in.contract, in.err = load(all.cmd, p.Source, p.Operations...); in.err == nil {
		in.options.Imports, in.err = all.importsOf(p)
	}
	if keep {
		all.imported[p] = in
	}
	return in
}

// importsOf returns the smaller contracts first, since a larger one is likelier to import them in turn.
func (all inputs) importsOf(p *config.Package) (imports []generator.Import, err error) {
	contracts := map[string][]string{}
	for _, contract := range slices.Sorted(maps.Keys(p.Import)) {
		contracts[p.Import[contract]] = append(contracts[p.Import[contract]], contract)
	}
	for _, path := range slices.Sorted(maps.Keys(contracts)) {
		imported := generator.Import{Path: path, StdMethods: string(importedMethods(all.cmd.Context(), p, path))}
		if sibling := p.Siblings[path]; sibling != nil {
			in := all.of(sibling)
			if in.err != nil {
				return nil, fmt.Errorf("%s needs %s, which cannot be generated", p.Output, sibling.Output)
			}
			imported.Contract, imported.Options = in.contract, &in.options
		} else if imported.Contract, err = load(all.cmd, importSource(p.Source, contracts[path])); err != nil {
			return nil, err
		}
		imports = append(imports, imported)
	}
	slices.SortStableFunc(imports, func(a, b generator.Import) int { return cmp.Compare(size(a.Contract), size(b.Contract)) })
	return imports, nil
}

func size(c *wsdl.Contract) int { return len(c.Schemas.Types) + len(c.Schemas.Elements) }

// importSource reads an imported contract as the importer's is read. Its warnings belong to the
// run that generated it, and credentials to the importer's server, if it has one.
func importSource(importer config.Source, contracts []string) config.Source {
	s := importer
	s.Contracts, s.Quiet, s.Strict = contracts, true, false
	if server := firstServer(importer.Contracts); server != "" && server != firstServer(contracts) {
		s.Settings = download.Settings{Auth: login.None, CA: s.CA}
	}
	return s
}

func firstServer(contracts []string) string {
	for _, contract := range contracts {
		if address, err := url.Parse(contract); err == nil && address.Host != "" {
			return httpauth.Origin(address)
		}
	}
	return ""
}
