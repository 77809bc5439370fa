package planner

import (
	"cmp"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (p *planner) build(chosen *selection) *plan.Package {
	pkg := &plan.Package{Name: p.Package, Open: p.contract.HasWSDL, Partial: chosen != nil, Client: !p.NoClient, Server: !p.NoServer}
	p.buildTypes(pkg, chosen)
	for _, root := range p.roots {
		switch {
		case !chosen.hasRoot(root):
		case root.Global:
			pkg.Elements = append(pkg.Elements, p.buildRoot(root))
		default:
			pkg.Parts = append(pkg.Parts, p.buildRoot(root))
		}
	}
	byName(pkg.Parts, func(e *plan.Element) string { return e.Table.Name + " " + e.Table.Space + " " + e.Table.Type })
	for _, a := range p.contract.Schemas.Attributes {
		if t := p.infos[a.Type]; chosen.hasType(t) {
			pkg.Attributes = append(pkg.Attributes, fieldTable(&fieldInfo{kind: bind.Attribute, attribute: a, typ: t}))
		}
	}
	for _, s := range byName(p.services, func(s *serviceInfo) string { return s.Name }) {
		if service := p.buildService(s, chosen.hasOperation); len(service.Methods) > 0 {
			pkg.Services, pkg.Bindings = append(pkg.Services, service), append(pkg.Bindings, service.Bindings...)
		}
	}
	for _, space := range slices.Sorted(maps.Keys(p.tags)) {
		pkg.Namespaces = append(pkg.Namespaces, plan.Namespace{Constant: "ns" + p.tags[space], URI: space, Prefix: p.contract.Schemas.Prefixes[space]})
	}
	pkg.Mapped = slices.Compact(byName(slices.Collect(maps.Values(p.mapped)), func(t plan.Type) string { return t.Package + "." + t.Name }))
	if p.Embed {
		pkg.Contract = p.embeddedDocuments()
	}
	pkg.Doc = packageDoc(pkg)
	return pkg
}

func (p *planner) buildTypes(pkg *plan.Package, chosen *selection) {
	built := map[*itemInfo]bool{}
	for _, t := range p.types {
		switch {
		case !chosen.hasType(t):
			continue
		case t.Complex:
			pkg.Structs = append(pkg.Structs, p.buildStruct(t))
		default:
			pkg.Simples = append(pkg.Simples, p.buildSimple(t))
		}
		for _, f := range t.fields {
			if f.item != nil && !built[f.item] {
				built[f.item], pkg.Structs = true, append(pkg.Structs, p.buildItem(f.item))
			}
		}
	}
	byName(pkg.Structs, func(s *plan.Struct) string { return s.Name })
	byName(pkg.Simples, func(s *plan.Simple) string { return cmp.Or(s.Name, "~"+s.Table.ID) })
}
