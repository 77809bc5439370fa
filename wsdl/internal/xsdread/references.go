package xsdread

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// reference is a name in an attribute, which should be that of a global definition.
type reference struct {
	key
	from      site
	node      *dom.Node
	attribute string
	written   string
	// unbound is set if its prefix is not declared. The name then has no namespace.
	unbound error
}

func (ref reference) position() source.Position { return ref.node.At(ref.attribute) }

func referenceIn(from site, kind string, n *dom.Node, attribute string) reference {
	return newReference(from, kind, n, attribute, n.Get(attribute))
}

func newReference(from site, kind string, n *dom.Node, attribute, qname string) reference {
	name, err := n.Resolve(qname)
	if err == nil && name.Space == "" && from.definition != nil && from.document.chameleon {
		name.Space = from.document.space
	}
	return reference{key: key{kind, name}, from: from, node: n, attribute: attribute, written: qname, unbound: err}
}

// TypeNamed resolves an attribute of a WSDL element that names a type. An unknown one is xs:anyType.
func (r *Reader) TypeNamed(n *dom.Node, attribute string) *schema.Type {
	return r.orAnyType(r.typeFor(referenceIn(site{}, "type", n, attribute)))
}

// AnyType gives xs:anyType.
func (r *Reader) AnyType() *schema.Type { return r.builtinType("anyType") }

// ElementNamed resolves an attribute of a WSDL element that names an element. An unknown one
// gets a stand-in, or is nil if not even its name is known.
func (r *Reader) ElementNamed(n *dom.Node, attribute string) *schema.Element {
	return r.elementFor(referenceIn(site{}, "element", n, attribute))
}

// find gives the definition that a reference means. If there is none, it reports the mistake,
// with the outcome, and gives nil.
func (r *Reader) find(ref reference, outcome string) *definition {
	def := r.exact(ref)
	if def != nil {
		r.checkImported(ref, def)
	} else if def = r.evident(ref); def != nil {
		r.warnOfSlip(ref, def)
	} else {
		r.reportUnknown(ref, outcome)
		return nil
	}
	// A redefinition that names itself, other than as the type of an element, means what it replaces.
	if ref.from.isTopOf(def.key) && ref.from.previous != nil {
		def = ref.from.previous
	}
	r.noteReach(ref, def)
	return def
}

func (r *Reader) exact(ref reference) *definition {
	if ref.unbound != nil {
		return nil
	}
	return r.defined(ref.key)
}

func (r *Reader) defined(k key) *definition {
	if def := r.definitions[k]; def != nil {
		return def
	}
	return r.fallback(k)
}

func (r *Reader) checkImported(ref reference, def *definition) {
	if ref.from.definition == nil || def.document.builtin {
		return
	}
	if d, space := ref.from.document, def.name.Space; space != d.space && !d.imports[space] && !d.builtin {
		d.imports[space] = true
		r.log.Warn(ref.position(), "the schema uses the namespace %q without importing it", space)
	}
}

// noteReach tells the log what a message can hold by way of a reference.
func (r *Reader) noteReach(ref reference, def *definition) {
	switch {
	case def.node == nil:
	case ref.attribute != "base" && ref.attribute != "substitutionGroup":
		r.log.Admits(ref.position(), def.node)
	default:
		r.log.Uses(ref.position(), def.node)
		isGlobal := ref.from.kind == def.kind && len(ref.from.path) == 1
		if isGlobal && def.node.Name.Local != "simpleType" && !ns.IsEncoding(def.name.Space) {
			r.log.StandsIn(ref.from.node, def.node)
		}
	}
}

// evident gives the one definition that a reference with a missing or wrong prefix can mean.
func (r *Reader) evident(ref reference) *definition {
	space, local := ref.name.Space, ref.name.Local
	if prefix, _, _ := strings.Cut(ref.written, ":"); ref.unbound != nil {
		space = dom.CustomarySpace(prefix)
	} else if r.lacking[space] != nil {
		return nil // it may well be in the document that is missing
	}
	if def := r.published(key{ref.kind, schema.Name{Space: space, Local: local}}); def != nil {
		return def
	}
	if actual, isRenamed := r.renamed[space]; isRenamed {
		if def := r.definitions[key{ref.kind, schema.Name{Space: actual, Local: local}}]; def != nil {
			return def
		}
	} else if space != "" && r.imported[space] && !r.spaces[space] && publishedSpace(space) == "" {
		return nil // the prefix is meant, and the schema is missing
	}
	if candidates := r.candidates(ref); len(candidates) == 1 {
		return candidates[0]
	}
	return nil
}

// published allows for a draft of a built-in namespace, and for a slip in its spelling.
func (r *Reader) published(k key) *definition {
	if k.name.Space = publishedSpace(k.name.Space); k.name.Space == "" {
		return nil
	}
	if k.kind == "type" && k.name.Space == ns.Schema {
		k.name.Local = finalTypeName(k.name.Local)
	}
	return r.defined(k)
}

// candidates gives the first few definitions that have a reference's kind and local name.
func (r *Reader) candidates(ref reference) (found []*definition) {
	const enough = 4
	if ref.kind == "type" && r.builtinType(ref.name.Local) != nil {
		found = append(found, r.defined(key{"type", schema.Name{Space: ns.Schema, Local: ref.name.Local}}))
	}
	namesakes := r.namesakes[ref.withoutSpace()]
	for _, def := range namesakes[:min(len(namesakes), enough)] {
		// A definition can hold its own kind, but it cannot be built from it.
		canBeItself := ref.node.Name.Local == "element" && ref.attribute != "substitutionGroup"
		if canBeItself || !ref.from.isTopOf(def.key) || ref.from.previous != nil {
			found = append(found, r.definitions[def.key])
		}
	}
	return found
}

func (r *Reader) warnOfSlip(ref reference, def *definition) {
	switch {
	case dom.IsDraftSchema(ref.name.Space):
		r.warnOfDraft(ref.node, ref.name.Space)
	case ref.unbound != nil:
		r.log.Warn(ref.position(), "%v, so %s was used", ref.unbound, describe(def.name))
	default:
		r.log.Warn(ref.position(), "there is no %s %s, so %s was used", ref.kind, describe(ref.name), describe(def.name))
	}
}

// describe tells a name that has no namespace from one whose namespace is just not shown.
func describe(name schema.Name) string {
	if name.Space == "" {
		return fmt.Sprintf("%s (in no namespace)", name.Local)
	}
	return name.String()
}
