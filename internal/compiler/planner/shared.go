package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// share leaves a shared struct its table, and takes away the methods, which its own package has.
func (b *builder) share(s *plan.Struct, u sharing.Unit) *plan.Struct {
	if s.Imported = b.importedAs(u); s.Imported != nil {
		s.Codecs, s.Readers, s.Widenings, s.Selector = nil, nil, nil, nil
		s.Extended = b.shared.Extended[u]
	}
	return s
}

// addImports gives the checks that the imported packages are what they were taken to be.
func (b *builder) addImports(pkg *plan.Package) {
	for _, source := range b.shared.Sources {
		pkg.Imports = append(pkg.Imports, b.library.checks[source])
	}
	generated := map[string]bool{}
	for _, s := range pkg.Structs {
		generated[s.Table.ID] = true
	}
	for _, s := range pkg.Simples {
		generated[s.Table.ID] = true
	}
	for u := range b.shared.Twins {
		if !generated[unitID(b.names, u)] {
			continue
		}
		for _, r := range b.shared.Assumed(u) {
			pkg.Identities = append(pkg.Identities, plan.Identity{Name: unitID(b.names, r.Ours), Same: b.twinType(r.Theirs)})
		}
	}
	sortBy(pkg.Identities, func(i plan.Identity) string { return i.Name + " " + i.Same.Package })
	pkg.Identities = slices.Compact(pkg.Identities)
}
