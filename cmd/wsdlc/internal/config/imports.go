package config

import (
	"errors"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
)

// linkImports finds, for each import, the package of the file that is generated from its contract.
func linkImports(file *yamlfile.File, packages []Package) (err error) {
	place := func(i int) yamlfile.Place { return yamlfile.Place{}.Key("packages").Index(i).Key("import") }
	for i := range packages {
		p := &packages[i]
		p.Siblings = map[string]*Package{}
		for _, contract := range slices.Sorted(maps.Keys(p.Import)) {
			importPath := p.Import[contract]
			switch found := generatedFrom(contract, importPath, p, packages); {
			case len(found) > 1:
				err = errors.Join(err, file.Errorf(place(i), "several packages come from %s; the import path must end in the output folder of just one", contract))
			case len(found) == 1:
				p.Siblings[importPath] = found[0]
			}
		}
	}
	for i := range packages {
		if p := &packages[i]; p.imports(p, map[*Package]bool{}) {
			err = errors.Join(err, file.Errorf(place(i), "the package imports itself by way of others, which Go forbids"))
		}
	}
	return err
}

// generatedFrom gives the other packages that list a contract. Of several, it keeps those whose
// folders agree best with the end of the import path.
func generatedFrom(contract, importPath string, importer *Package, packages []Package) (found []*Package) {
	best := 0
	for i := range packages {
		p := &packages[i]
		if p == importer || !slices.Contains(p.Contracts, contract) {
			continue
		}
		switch agreement := commonEnd(importPath, filepath.ToSlash(p.Output)); {
		case agreement > best:
			best, found = agreement, []*Package{p}
		case agreement == best:
			found = append(found, p)
		}
	}
	return found
}

// commonEnd counts the last elements that two paths have in common.
func commonEnd(a, b string) (count int) {
	for path.Base(a) == path.Base(b) && a != path.Dir(a) {
		a, b = path.Dir(a), path.Dir(b)
		count++
	}
	return count
}

// imports reports whether p imports target, directly or not.
func (p *Package) imports(target *Package, seen map[*Package]bool) bool {
	if seen[p] {
		return false
	}
	seen[p] = true
	for _, sibling := range p.Siblings {
		if sibling == target || sibling.imports(target, seen) {
			return true
		}
	}
	return false
}
