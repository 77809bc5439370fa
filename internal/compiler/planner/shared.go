package planner

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
)

func unitID(named *names.Names, u sharing.Unit) string {
	if u.Item != nil {
		return named.Items[u.Item].ID
	}
	return named.Types[u.Type].ID
}

func (b *builder) twinType(twin sharing.Twin) plan.Type {
	return plan.Type{Package: twin.Source.Path, Name: unitID(b.library.names[twin.Source], twin.Unit)}
}

// importedAs gives the type that a unit's name is an alias of, or nil if it is not shared.
func (b *builder) importedAs(u sharing.Unit) *plan.Type {
	twin, shared := b.shared.Twins[u]
	if !shared {
		return nil
	}
	return new(b.twinType(b.shared.Home(twin)))
}

// importedInterface is like importedAs. A shared type may have an interface only here.
func (b *builder) importedInterface(t *survey.Type) *plan.Type {
	twin, shared := b.shared.Type(t)
	if !shared || !twin.Source.HasInterface(twin.Type) {
		return nil
	}
	home := b.shared.InterfaceHome(twin)
	return &plan.Type{Package: home.Source.Path, Name: b.library.names[home.Source].Types[home.Type].Interface}
}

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

// sharingDoc says where a shared type comes from, or why one is not shared.
func (b *builder) sharingDoc(t *survey.Type) string {
	if imported := b.importedAs(sharing.Unit{Type: t}); imported != nil {
		return " It is shared with the package " + imported.Package + "."
	}
	obstacle, found := b.shared.Obstacles[t]
	reason := "that package gives it other content"
	switch {
	case !found:
		return ""
	case obstacle.Extended != nil:
		reason = fmt.Sprintf("there it cannot hold the types that are derived from [%s] here", b.id(obstacle.Extended))
	case obstacle.Unshared != nil && obstacle.Unshared.IsDeclared():
		reason = fmt.Sprintf("[%s] is not", b.id(obstacle.Unshared))
	}
	return fmt.Sprintf(" It is not shared with the package %s, because %s.", obstacle.Path, reason)
}
