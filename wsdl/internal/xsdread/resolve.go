package xsdread

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// maxChain bounds how many definitions lean on each other in a row, and with it the stack.
const maxChain = 1000

// site is where in a global definition the reader is.
type site struct {
	*definition
	path []string
}

func (s site) inside(name string) site {
	return site{s.definition, append(slices.Clip(s.path), name)}
}

func (def *definition) site() site { return site{def, []string{def.name.Local}} }

// Resolve ends the gathering, and builds every global component.
func (r *Reader) Resolve() {
	for _, def := range r.redefinitions {
		if def.previous = r.definitions[def.key]; def.previous == nil {
			r.errorf(def.node.Position, "there is no %s %s to redefine", def.kind, def.name)
			continue
		}
		def.previous.replaced = true
		r.definitions[def.key], r.ordered = def, append(r.ordered, def)
	}
	for _, def := range r.ordered {
		switch {
		case def.replaced:
		case def.kind == "type":
			r.globalType(def)
		case def.kind == "element":
			r.globalElement(def)
		case def.kind == "attribute":
			r.globalAttribute(def)
		case def.kind == "group":
			r.group(def, def.node.Position)
		default:
			r.attributeGroup(def, def.node.Position)
		}
	}
}

// Set completes what Resolve, TypeNamed and ElementNamed began, and gives the model.
func (r *Reader) Set() *schema.Set {
	for i := 0; i < len(r.queue); i++ { //nolint:intrange // the list grows meanwhile
		r.complete(r.queue[i], r.queue[i].Position)
	}
	for _, work := range r.later {
		work()
	}
	for _, u := range r.unread {
		if !r.spaces[u.node.Get("namespace")] {
			r.library.Report(source.Warning, u.node, "schemaLocation", u.cause)
		}
	}
	set := &schema.Set{Prefixes: r.prefixes}
	for _, def := range r.ordered {
		switch {
		case def.replaced:
		case def.typ != nil && !def.typ.Builtin:
			set.Types = append(set.Types, def.typ)
		case def.element != nil:
			set.Elements = append(set.Elements, def.element)
		case def.attribute != nil:
			set.Attributes = append(set.Attributes, def.attribute)
		}
	}
	slices.SortFunc(set.Types, func(a, b *schema.Type) int { return compareNames(a.Name, b.Name) })
	slices.SortFunc(set.Elements, func(a, b *schema.Element) int { return compareNames(a.Name, b.Name) })
	slices.SortFunc(set.Attributes, func(a, b *schema.Attribute) int { return compareNames(a.Name, b.Name) })
	r.linkSubstitutes(set.Elements)
	for _, t := range r.queue {
		r.checkAmbiguity(t)
	}
	return set
}

func compareNames(a, b schema.Name) int {
	return cmp.Or(cmp.Compare(a.Local, b.Local), cmp.Compare(a.Space, b.Space))
}

// TypeNamed resolves an attribute of a WSDL element that names a type.
func (r *Reader) TypeNamed(n *dom.Node, attribute string) *schema.Type {
	return r.typeNamed(site{}, n, attribute, n.Get(attribute))
}

// ElementNamed resolves an attribute of a WSDL element that names an element. It gives nil after an error.
func (r *Reader) ElementNamed(n *dom.Node, attribute string) *schema.Element {
	if def := r.lookup(site{}, "element", n, attribute); def != nil {
		return r.globalElement(def)
	}
	return nil
}

func (r *Reader) lookup(from site, kind string, n *dom.Node, attribute string) *definition {
	name, ok := r.reference(from, n, attribute, n.Get(attribute))
	if !ok {
		return nil
	}
	return r.find(from, key{kind, name}, n.At(attribute))
}

func (r *Reader) reference(from site, n *dom.Node, attribute, qname string) (schema.Name, bool) {
	name, err := n.Resolve(qname)
	if err != nil {
		r.errorf(n.At(attribute), "%v", err)
	}
	if name.Space == "" && from.definition != nil && from.document.chameleon {
		name.Space = from.document.space
	}
	return name, err == nil
}

func (r *Reader) find(from site, wanted key, at source.Position) *definition {
	def := r.definitions[wanted]
	if def == nil {
		def = r.fallback(wanted)
	}
	if def == nil {
		r.reportUnknown(wanted, at)
		return nil
	}
	if from.definition == nil {
		return def
	}
	// A redefinition that names itself, other than as the type of an element, means what it replaces.
	if from.previous != nil && from.key == wanted && len(from.path) == 1 {
		return from.previous
	}
	if d, space := from.document, wanted.name.Space; space != d.space && !d.imports[space] && !d.builtin && !def.document.builtin {
		d.imports[space] = true
		r.warnf(at, "the schema uses the namespace %q without importing it", space)
	}
	return def
}

func (r *Reader) reportUnknown(wanted key, at source.Position) {
	if r.partial[wanted.name.Space] {
		return // the error at the include says more than one at each use
	}
	for _, u := range r.unread {
		if u.node.Get("namespace") == wanted.name.Space {
			r.library.Report(source.Error, u.node, "schemaLocation", u.cause)
			r.spaces[wanted.name.Space], r.partial[wanted.name.Space] = true, true
			return
		}
	}
	if wanted.name.Space == ns.Schema && slices.Contains(types11, wanted.name.Local) {
		r.errorf(at, "xs:%s is a type of XSD 1.1, and only XSD 1.0 is supported", wanted.name.Local)
		return
	}
	const maxHints = 200 // each searches every definition
	hint := ""
	if len(*r.diagnostics) < maxHints {
		hint = r.hint(wanted)
	}
	r.errorf(at, "unknown %s %s", wanted.kind, wanted.name).Hint = hint
}

func (r *Reader) hint(wanted key) string {
	var neighbours []string
	if wanted.name.Space == ns.Schema {
		neighbours = builtinNames()
	}
	elsewhere := ""
	for _, def := range r.ordered {
		switch {
		case def.name == wanted.name:
			return "that is the name of a global " + def.node.Name.Local
		case def.kind != wanted.kind:
		case def.name.Local == wanted.name.Local:
			elsewhere = "did you mean " + def.name.String() + "?"
		case def.name.Space == wanted.name.Space:
			neighbours = append(neighbours, def.name.Local)
		}
	}
	if wanted.kind == "type" && slices.Contains(builtinNames(), wanted.name.Local) {
		elsewhere = "did you mean XML Schema's own " + wanted.name.Local + "? It needs that namespace's prefix"
	}
	if len(neighbours) == 0 && elsewhere == "" {
		return "no schema of the contract defines any in that namespace; is an import missing?"
	}
	return cmp.Or(elsewhere, suggest.Hint(wanted.name.Local, neighbours))
}

// enter guards the building of a definition against one that needs itself. It gives false after an error.
func (r *Reader) enter(def *definition, at source.Position) bool {
	if def.building {
		r.errorf(at, "the %s %s is defined in terms of itself", def.kind, def.name)
		return false
	}
	if !r.descend(at) {
		return false
	}
	def.building = true
	return true
}

func (r *Reader) leave(def *definition) {
	def.building = false
	r.depth--
}

func (r *Reader) descend(at source.Position) bool {
	if r.depth >= maxChain {
		r.errorf(at, "definitions build on each other more than %d deep", maxChain)
		return false
	}
	r.depth++
	return true
}
