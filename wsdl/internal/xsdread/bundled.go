package xsdread

import (
	"context"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// addBundled looks in the folders and zips that the user named for the namespaces that are
// referred to, but to which no import has led.
func (g *gatherer) addBundled(ctx context.Context, parts []*dom.Node) {
	if !g.library.HasBundle() {
		return
	}
	settled, counted := map[string]bool{}, 0
	for referrers := slices.Clone(parts); len(referrers) > 0 || counted < len(g.gathered); {
		for _, def := range g.gathered[counted:] {
			settled[def.name.Space] = true
			referrers = slices.AppendSeq(append(referrers, def.node), def.node.Descendants())
		}
		counted = len(g.gathered)
		n := referrers[0]
		referrers = referrers[1:]
		for name := range namesIn(n) {
			if space := name.Space; !settled[space] && !alwaysBuiltin(space) && !neverDownloaded(space) {
				settled[space] = true
				if root := g.library.Bundled(space, n.Position); root != nil {
					g.Add(ctx, root)
				}
			}
		}
	}
}
