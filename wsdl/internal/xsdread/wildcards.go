package xsdread

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// wildcard reads an xs:any or an xs:anyAttribute.
func (b *modelBuilder) wildcard(at site, n *dom.Node) *schema.Wildcard {
	w, spaces := &schema.Wildcard{Except: !n.Has("namespace")}, n.Get("namespace")
	switch n.Get("processContents") {
	case "lax":
		w.Processing = schema.Lax
	case "skip":
		w.Processing = schema.Skip
	}
	if b.xsd11 {
		if b.excludeNames(at, n, w); w.Except {
			spaces = n.Get("notNamespace")
		}
	}
	for word := range strings.FieldsSeq(spaces) {
		switch word {
		case "##any":
			w.Except = true
		case "##other":
			w.Except, w.Spaces = true, append(w.Spaces, "", at.document.space)
		case "##local":
			w.Spaces = append(w.Spaces, "")
		case "##targetNamespace":
			w.Spaces = append(w.Spaces, at.document.space)
		default:
			w.Spaces = append(w.Spaces, word)
		}
	}
	slices.Sort(w.Spaces)
	w.Spaces = slices.Compact(w.Spaces)
	return w
}

func (b *modelBuilder) excludeNames(at site, n *dom.Node, w *schema.Wildcard) {
	for word := range strings.FieldsSeq(n.Get("notQName")) {
		switch ref := newReference(at, "", n, "notQName", word); {
		case word == "##defined":
			w.NotDefined = true
		case word == "##definedSibling":
			w.NotSiblings = true
		case !ref.isNamed():
			b.log.Mistake(ref.position(), findings.PassedOver, "%.200q is not a qualified name with a declared prefix", word)
		default:
			w.NotNames = append(w.NotNames, ref.name)
		}
	}
	slices.SortFunc(w.NotNames, compareNames)
	w.NotNames = slices.Compact(w.NotNames)
}

// wildcardUnits is what a wildcard costs wherever it is used.
func wildcardUnits(w *schema.Wildcard) int { return len(w.Spaces) + len(w.NotNames) }

// openContent returns that of a type whose content is known, from its xs:openContent, the
// document's default or its base. The holder is the element that has the type's particle.
func (b *modelBuilder) openContent(at site, holder *dom.Node, t *schema.Type) *schema.OpenContent {
	var inherited *schema.OpenContent
	if t.Derivation == schema.Extension && t.Base != nil {
		inherited = t.Base.OpenContent
	}
	byDefault := at.document.defaultOpenContent
	if byDefault != nil && isEmpty(t) && !byDefault.True("appliesToEmpty") {
		byDefault = nil
	}
	n := cmp.Or(holder.Child(ns.Schema, "openContent"), byDefault)
	if n == nil || n.Get("mode") == "none" {
		return inherited
	}
	wildcard := n.Child(ns.Schema, "any")
	if wildcard == nil {
		b.log.Mistake(n.Position, findings.PassedOver, "the %s needs an xs:any, or the mode none", n.Name.Local)
		return inherited
	}
	open := &schema.OpenContent{Wildcard: b.wildcard(at, wildcard), Suffix: n.Get("mode") == "suffix"}
	if inherited != nil {
		open.Wildcard = open.Wildcard.Union(inherited.Wildcard)
	}
	b.log.Spend(t.Position, wildcardUnits(open.Wildcard))
	return open
}

// isEmpty reports whether a type, with what it inherits, allows neither text nor elements.
func isEmpty(t *schema.Type) bool {
	if t.Mixed || t.Content != nil || t.OpenContent != nil {
		return false
	}
	return t.Derivation != schema.Extension || t.Base == nil || isEmpty(t.Base)
}
