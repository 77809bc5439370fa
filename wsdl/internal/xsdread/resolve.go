package xsdread

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// maxChain bounds how many definitions lean on each other in a row, and with it the stack.
const maxChain = 1000

// site is where in a global definition the reader is. The zero site is outside the schemas.
type site struct {
	*definition
	path []string
}

func (s site) inside(name string) site {
	return site{s.definition, append(slices.Clip(s.path), name)}
}

// isTopOf reports whether the site is a definition itself, and not a declaration inside it.
func (s site) isTopOf(k key) bool { return s.definition != nil && s.key == k && len(s.path) == 1 }

func (def *definition) site() site { return site{def, []string{def.name.Local}} }

// Resolve ends the gathering, and builds every global component. The parts are those of the
// WSDL messages that are in use.
func (r *Reader) Resolve(ctx context.Context, parts []*dom.Node) {
	r.addBundled(ctx, parts)
	r.supplyNamespaces(parts)
	r.defineAll()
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

func inSeparateWSDLs(a, b *dom.Node) bool {
	return a.Root() != b.Root() && !IsSchema(a.Root()) && !IsSchema(b.Root())
}

func (r *Reader) defineAll() {
	fingerprints, repeated := dom.Fingerprints{}, map[[2]*document]bool{}
	for _, def := range r.gathered {
		switch first := r.definitions[def.key]; {
		case first == nil:
			r.definitions[def.key], r.ordered = def, append(r.ordered, def)
			r.namesakes[def.withoutSpace()] = append(r.namesakes[def.withoutSpace()], def)
			r.spaces[def.name.Space] = true
		case !fingerprints.Same(first.node, def.node):
			f := r.log.Mistake(def.node.Position, findings.FirstWins, "the %s %s is defined differently at %s", def.kind, def.name, first.node.Position)
			f.Subject = first.node
			if inSeparateWSDLs(first.node, def.node) {
				f.Hint = "if these are two services or versions, name one WSDL at a time; generate --import lets their packages share types"
			}
		case !repeated[[2]*document{first.document, def.document}]:
			repeated[[2]*document{first.document, def.document}] = true
			r.log.Warn(def.node.Position, "the %s %s is also defined, in the same way, at %s", def.kind, def.name, first.node.Position).Subject = first.node
		}
	}
	for _, def := range r.redefinitions {
		if def.previous = r.definitions[def.key]; def.previous == nil {
			r.log.Mistake(def.node.Position, findings.PassedOver, "there is no %s %s to redefine", def.kind, def.name)
			continue
		}
		def.previous.replaced = true
		r.definitions[def.key], r.ordered = def, append(r.ordered, def)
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
	r.reportUnread()
	set := &schema.Set{Prefixes: r.prefixes, Elements: slices.Collect(maps.Values(r.standIns))}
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
	ambiguity := ambiguityCheck{log: r.log, effort: maxEffort}
	for _, t := range r.queue {
		if r.chargeContent(t) {
			ambiguity.check(t)
		}
	}
	return set
}

func compareNames(a, b schema.Name) int {
	return cmp.Or(cmp.Compare(a.Local, b.Local), cmp.Compare(a.Space, b.Space))
}

// enter guards the building of a definition against one that needs itself. It gives false after a mistake.
func (r *Reader) enter(def *definition, at source.Position) bool {
	if def.inProgress {
		r.log.Mistake(at, "this reference is passed over", "the %s %s is defined in terms of itself", def.kind, def.name)
		return false
	}
	def.inProgress = r.descend(at)
	return def.inProgress
}

func (r *Reader) leave(def *definition) {
	def.inProgress = false
	r.depth--
}

func (r *Reader) descend(at source.Position) bool {
	if r.depth >= maxChain {
		r.log.Fatal(at, "definitions build on each other more than %d deep", maxChain)
		return false
	}
	r.depth++
	return true
}
