package xsdread

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// overrides are the children of the xs:override elements on the way to a document, by kind and
// local name. Each is read in the place of its namesake there, as if it stood in that document.
type overrides map[[2]string]*dom.Node

func overrideKey(n *dom.Node) [2]string { return [2]string{kindOf(n), n.Get("name")} }

// overridesIn returns those that hold behind an xs:include or an xs:override of a document.
func (g *gatherer) overridesIn(d *document, n *dom.Node) overrides {
	all := overrides{}
	maps.Copy(all, d.overrides)
	for _, child := range children(n) {
		all[overrideKey(child)] = g.inPlaceOf(d, child)
	}
	return all
}

// inPlaceOf returns what is read for a definition of a document, which is often itself.
func (g *gatherer) inPlaceOf(d *document, n *dom.Node) *dom.Node {
	replacement := d.overrides[overrideKey(n)]
	if replacement == nil || replacement == n {
		return n
	}
	g.overridden[placedNode{n, d.space}] = true
	return replacement
}

// placedNode is a definition as it is read in one namespace.
type placedNode struct {
	node  *dom.Node
	space string
}

// dropOverridden lets an override win where its document is also read by itself, as one in a folder is.
func (g *gatherer) dropOverridden() {
	g.gathered = slices.DeleteFunc(g.gathered, func(def *definition) bool { return g.overridden[placedNode{def.node, def.name.Space}] })
}

// identity is the same for equal sets, so that documents which override each other come to an end.
func (o overrides) identity() string {
	var nodes []string
	for _, n := range o {
		nodes = append(nodes, fmt.Sprintf("%p", n))
	}
	slices.Sort(nodes)
	return strings.Join(nodes, "")
}

// isOverride reports whether a definition was written in another document than it is read in.
func (def *definition) isOverride() bool { return def.node.Parent.Name.Local == "override" }
