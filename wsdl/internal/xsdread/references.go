package xsdread

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// resolver finds the definition that a reference means, and reports those that mean none.
type resolver struct {
	log      *findings.Log
	index    *index
	gatherer *gatherer
}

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

// find returns the definition that a reference means. If there is none, it reports the mistake,
// with the outcome, and returns nil.
func (r *resolver) find(ref reference, outcome string) *definition {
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

func (r *resolver) exact(ref reference) *definition {
	if ref.unbound != nil {
		return nil
	}
	return r.index.defined(ref.key)
}

func (r *resolver) checkImported(ref reference, def *definition) {
	if ref.from.definition == nil || def.document.builtin {
		return
	}
	if d, space := ref.from.document, def.name.Space; space != d.space && !d.imports[space] && !d.builtin && !ref.from.isOverride() {
		d.imports[space] = true
		r.log.Warn(ref.position(), "the schema uses the namespace %q without importing it", space)
	}
}

// noteReach tells the log what a message can hold by way of a reference.
func (r *resolver) noteReach(ref reference, def *definition) {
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

// evident returns the one definition that a reference with a missing or wrong prefix can mean.
func (r *resolver) evident(ref reference) *definition {
	space, local := ref.name.Space, ref.name.Local
	if prefix, _, _ := strings.Cut(ref.written, ":"); ref.unbound != nil {
		space = dom.CustomarySpace(prefix)
	} else if r.gatherer.lacking[space] != nil {
		return nil // it may well be in the document that is missing
	}
	if def := r.published(key{ref.kind, schema.Name{Space: space, Local: local}}); def != nil {
		return def
	}
	if actual, isRenamed := r.gatherer.renamed[space]; isRenamed {
		if def := r.index.definitions[key{ref.kind, schema.Name{Space: actual, Local: local}}]; def != nil {
			return def
		}
	} else if space != "" && r.gatherer.imported[space] && !r.index.spaces[space] && publishedSpace(space) == "" {
		return nil // the prefix is meant, and the schema is missing
	}
	if candidates := r.candidates(ref); len(candidates) == 1 {
		return candidates[0]
	}
	return nil
}

// published allows for a draft of a built-in namespace, and for a slip in its spelling.
func (r *resolver) published(k key) *definition {
	if k.name.Space = publishedSpace(k.name.Space); k.name.Space == "" {
		return nil
	}
	if k.kind == "type" && k.name.Space == ns.Schema {
		k.name.Local = finalTypeName(k.name.Local)
	}
	return r.index.defined(k)
}

// candidates returns the first few definitions that have a reference's kind and local name.
func (r *resolver) candidates(ref reference) (found []*definition) {
	const enough = 4
	if ref.kind == "type" && r.index.builtinType(ref.name.Local) != nil {
		found = append(found, r.index.defined(key{"type", schema.Name{Space: ns.Schema, Local: ref.name.Local}}))
	}
	namesakes := r.index.namesakes[ref.withoutSpace()]
	for _, def := range namesakes[:min(len(namesakes), enough)] {
		// A definition can hold its own kind, but it cannot be built from it.
		canBeItself := ref.node.Name.Local == "element" && ref.attribute != "substitutionGroup"
		if canBeItself || !ref.from.isTopOf(def.key) || ref.from.previous != nil {
			found = append(found, r.index.definitions[def.key])
		}
	}
	return found
}

func (r *resolver) warnOfSlip(ref reference, def *definition) {
	switch {
	case dom.IsDraftSchema(ref.name.Space):
		r.gatherer.syntax.warnOfDraft(ref.node, ref.name.Space)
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
