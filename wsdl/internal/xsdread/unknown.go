package xsdread

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func (r *resolver) reportUnknown(ref reference, outcome string) {
	at := ref.position()
	switch missing := r.gatherer.lacking[ref.name.Space]; {
	case !ref.node.Has(ref.attribute) && ref.written == "":
		r.log.Mistake(at, outcome, "the %s has no %s attribute", ref.node.Name.Local, ref.attribute)
	case ref.written == "":
		r.log.Mistake(at, outcome, "the %s attribute of the %s is empty", ref.attribute, ref.node.Name.Local)
	case ref.unbound != nil:
		r.log.Mistake(at, outcome, "%v", ref.unbound).Hint = r.ambiguityHint(ref)
	case missing != nil:
		missing.missed = true // the error at the import says more than one at each use
		r.log.Uses(at, missing.node)
	case ref.name.Space == ns.Schema && ref.kind == "type" && datatype.Builtin11(ref.name.Local) != nil:
		r.gatherer.syntax.signs.Features = true
		r.log.Mistake(at, outcome, "xs:%s is a type of XSD 1.1", ref.name.Local).Hint = needs11
	default:
		r.log.Mistake(at, outcome, "unknown %s %s", ref.kind, ref.name).Hint = r.hint(ref)
	}
}

func (r *resolver) ambiguityHint(ref reference) string {
	var names []string
	for _, def := range r.candidates(ref) {
		names = append(names, describe(def.name))
	}
	if names == nil {
		return ""
	}
	return "did you mean " + strings.Join(names, " or ") + "? The prefix must stand for that namespace"
}

var kinds = []string{"type", "element", "attribute", "group", "attributeGroup"}

func (r *resolver) hint(ref reference) string {
	if hint := r.ambiguityHint(ref); hint != "" {
		return hint
	}
	for _, kind := range kinds {
		if def := r.index.definitions[key{kind, ref.name}]; def != nil {
			return "that is the name of a global " + def.node.Name.Local
		}
	}
	switch space := ref.name.Space; {
	case space == ns.Schema && ref.kind == "type":
		return r.log.Suggest(ref.name.Local, builtinNames)
	case space == ns.Schema && r.index.builtinType(ref.name.Local) != nil:
		return "that is the name of a built-in type, which a type attribute can name"
	case !r.index.spaces[space]:
		return "no schema of the contract defines any in that namespace; is an import missing?"
	}
	return r.log.Suggest(ref.name.Local, func() (neighbours []string) {
		for _, def := range r.index.ordered {
			if def.kind == ref.kind && def.name.Space == ref.name.Space {
				neighbours = append(neighbours, def.name.Local)
			}
		}
		return neighbours
	})
}

// isNamed reports whether a reference says which name a message would have.
func (ref reference) isNamed() bool { return ref.unbound == nil && xmlchar.IsNCName(ref.name.Local) }

func anything() *schema.Wildcard { return &schema.Wildcard{Except: true, Processing: schema.Lax} }

// unknownContent keeps whatever elements stand where the schema does not say what belongs.
// It has no position, which tells it from a wildcard that the schema has.
func unknownContent() *schema.Particle {
	return &schema.Particle{Max: schema.Unbounded, Wildcard: anything()}
}

func isUnknownContent(p *schema.Particle) bool {
	return p.Wildcard != nil && p.Position == source.Position{}
}

func sequenceOf(at source.Position, parts ...*schema.Particle) *schema.Particle {
	return &schema.Particle{Position: at, Min: 1, Max: 1, Compositor: schema.Sequence, Children: parts}
}
