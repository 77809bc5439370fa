package xsdread

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

var referenceAttributes = []string{"type", "element", "ref", "base", "itemType", "memberTypes", "substitutionGroup"}

// namesIn returns the names that the attributes of a node refer to.
func namesIn(n *dom.Node) iter.Seq[schema.Name] {
	return func(yield func(schema.Name) bool) {
		for _, attribute := range referenceAttributes {
			for qname := range strings.FieldsSeq(n.Get(attribute)) {
				if name, err := n.Resolve(qname); err == nil && !yield(name) {
					return
				}
			}
		}
	}
}

// supplyNamespaces gives a schema that has no targetNamespace, and is inline or imported as if it
// had one, the namespace in which the contract looks for its definitions. It stays as it is if a
// part names one of them in no namespace.
func (g *gatherer) supplyNamespaces(parts []*dom.Node) {
	owners := map[string]*document{} // of those schemas' definitions, by local name
	for _, def := range g.gathered {
		if origin := def.document.origin; origin.space == "" && (origin.root.Parent != nil || g.misnamed[origin.root]) {
			owners[def.name.Local] = cmp.Or(owners[def.name.Local], origin)
		}
	}
	if len(owners) == 0 {
		return
	}
	homes := g.homesWanted(owners, parts)
	for _, part := range parts {
		for name := range namesIn(part) {
			if name.Space == "" {
				delete(homes, owners[name.Local])
			}
		}
	}
	for origin, space := range homes {
		g.log.Warn(origin.root.Position, "the schema has no targetNamespace, and was given %q, where references look for it", space)
	}
	for _, def := range slices.Concat(g.gathered, g.redefinitions) {
		if space := homes[def.document.origin]; space != "" {
			def.name.Space, def.document.space, def.document.chameleon = space, space, true
		}
	}
}

// homesWanted finds the references that only a definition of one of the owners could satisfy.
func (g *gatherer) homesWanted(owners map[string]*document, parts []*dom.Node) map[*document]string {
	defined, spaces := map[schema.Name]bool{}, map[string]bool{}
	referrers := slices.Clone(parts)
	for _, def := range g.gathered {
		defined[def.name], spaces[def.name.Space] = true, true
		referrers = slices.AppendSeq(append(referrers, def.node), def.node.Descendants())
	}
	homes := map[*document]string{}
	for _, n := range referrers {
		for name := range namesIn(n) {
			owner := owners[name.Local]
			if owner == nil || defined[name] || g.lacking[name.Space] != nil || publishedSpace(name.Space) != "" {
				continue
			}
			wsdlSpace := owner.root.Root().Get("targetNamespace")
			if name.Space == wsdlSpace || (!spaces[name.Space] && !strings.HasPrefix(name.Space, ns.WSDL)) {
				homes[owner] = cmp.Or(homes[owner], name.Space)
			}
		}
	}
	return homes
}
