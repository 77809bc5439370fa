package planner

import (
	"cmp"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/shape"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// builder plans the types and the global declarations.
type builder struct {
	goTypes
	docs   commenter
	codecs codecChooser
	// elements are built once, since operations refer to the package's own.
	elements map[*survey.Root]*plan.Element
	// inFields are the types that some field has.
	inFields map[*survey.Type]bool
}

// build writes decisions down as a plan.
func build(d *decisions, options Options) *plan.Package {
	types := goTypes{d}
	b := &builder{
		goTypes: types, docs: commenter{types}, codecs: codecChooser{types, options},
		elements: map[*survey.Root]*plan.Element{}, inFields: typesOfFields(d.contract),
	}
	pkg := &plan.Package{
		Name: options.Package, Open: d.contract.HasWSDL, Partial: !d.chosen.Whole,
		Client: !options.NoClient, Server: !options.NoServer, Mapped: d.storage.Mapped, StdMethods: options.methods(),
	}
	for _, space := range slices.Sorted(maps.Keys(d.names.Tags)) {
		pkg.Namespaces = append(pkg.Namespaces, plan.Namespace{Constant: "ns" + d.names.Tags[space], URI: space, Prefix: d.contract.Schemas.Prefixes[space]})
	}
	b.addTypes(pkg)
	b.addImports(pkg)
	pkg.Fingerprint = plan.Fingerprint{Constant: d.names.Fingerprint, Value: fingerprint(pkg)}
	b.addDeclarations(pkg)
	pkg.XSD11, pkg.XPath = d.contract.Schemas.XSD11, needsXPath(pkg)
	serviceBuilder{types, b.docs, b.elements}.addServices(pkg)
	if options.Embed {
		pkg.Contract = embeddedDocuments(d.contract.Documents)
	}
	pkg.Doc = packageDoc(pkg)
	economize(pkg)
	return pkg
}

func typesOfFields(contract *survey.Contract) map[*survey.Type]bool {
	found := map[*survey.Type]bool{}
	for _, t := range contract.Types {
		for _, f := range t.AllFields() {
			found[f.Type] = true
		}
	}
	return found
}

func (b *builder) addTypes(pkg *plan.Package) {
	built := map[*survey.Item]bool{}
	for _, t := range b.contract.Types {
		switch {
		case !b.chosen.HasType(t):
			continue
		case t.Complex:
			pkg.Structs = append(pkg.Structs, b.share(b.complex(t), sharing.Unit{Type: t}))
		default:
			pkg.Simples = append(pkg.Simples, b.simple(t))
		}
		for _, f := range t.Fields {
			if f.Item != nil && !built[f.Item] {
				built[f.Item] = true
				pkg.Structs = append(pkg.Structs, b.share(b.item(f.Item), sharing.Unit{Item: f.Item}))
			}
		}
	}
	b.codecs.refuseWrongXML(pkg.Structs)
	sortBy(pkg.Structs, func(s *plan.Struct) string { return s.Name })
	sortBy(pkg.Simples, func(s *plan.Simple) string { return cmp.Or(s.Name, "~"+s.Table.ID) })
}

func (b *builder) addDeclarations(pkg *plan.Package) {
	for _, root := range b.contract.Roots {
		if !b.chosen.HasRoot(root) {
			continue
		}
		b.elements[root] = b.element(root)
		if root.Global {
			pkg.Elements = append(pkg.Elements, b.elements[root])
		} else {
			pkg.Parts = append(pkg.Parts, b.elements[root])
		}
	}
	sortBy(pkg.Parts, func(e *plan.Element) string { return e.Table.Name + " " + e.Table.Space + " " + e.Table.Type })
	for _, a := range b.contract.Schemas.Attributes {
		if t := b.contract.TypeOf(a.Type); b.chosen.HasType(t) {
			pkg.Attributes = append(pkg.Attributes, b.fieldTable(&survey.Field{Kind: bind.Attribute, Attribute: a, Type: t}))
		}
	}
}

func (b *builder) element(root *survey.Root) *plan.Element {
	table := b.fieldTable(&survey.Field{Field: shape.Field{Leaf: shape.Leaf{Element: root.Element}}, Type: root.Type})
	table.Is |= flagIf(root.Nillable, bind.Nillable) | flagIf(root.Abstract, bind.Abstract)
	return &plan.Element{
		Table: table, Descriptor: b.names.Roots[root].Descriptor, Doc: b.docs.rootDoc(root), Type: b.valueType(root.Type),
		Local: !root.Global, Allocates: !root.Type.Complex || b.storage.Polymorphic(root.Type),
	}
}

func sortBy[T any](list []T, key func(T) string) {
	slices.SortFunc(list, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
}
