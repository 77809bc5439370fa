// Package xsdread turns the trees of schema documents into the resolved model.
//
// It works in two passes. The first follows includes and imports and notes each global
// definition. The second builds components on demand, so that order and cycles do not matter.
// It works around every mistake, so the model is whole whatever the log says.
package xsdread

import (
	"context"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Reader gathers schemas and resolves them.
type Reader struct {
	*gatherer
	build *builders
}

// New returns a reader that opens documents through a library.
func New(documents *library.Library, dialect Dialect) *Reader {
	g := newGatherer(documents, dialect)
	return &Reader{g, newBuilders(g)}
}

// Resolve ends the gathering, and builds every global component. The parts are those of the
// WSDL messages that are in use.
func (r *Reader) Resolve(ctx context.Context, parts []*dom.Node) {
	r.addBundled(ctx, parts)
	r.dropOverridden()
	r.supplyNamespaces(parts)
	r.build.index.defineAll(r.gathered, r.redefinitions)
	r.build.globals()
}

// TypeNamed resolves an attribute of a WSDL element that names a type. An unknown one is xs:anyType.
func (r *Reader) TypeNamed(n *dom.Node, attribute string) *schema.Type {
	return r.build.types.orAnyType(r.build.types.typeFor(referenceIn(site{}, "type", n, attribute)))
}

// AnyType returns xs:anyType.
func (r *Reader) AnyType() *schema.Type { return r.build.index.builtinType("anyType") }

// ElementNamed resolves an attribute of a WSDL element that names an element. An unknown one
// gets a stand-in, or is nil if not even its name is known.
func (r *Reader) ElementNamed(n *dom.Node, attribute string) *schema.Element {
	return r.build.elements.elementFor(referenceIn(site{}, "element", n, attribute))
}

// Set completes what Resolve, TypeNamed and ElementNamed began, and returns the model.
func (r *Reader) Set() *schema.Set {
	r.build.finish()
	r.reportUnread(r.build.index.spaces)
	set := r.build.set()
	set.Prefixes = r.prefixes
	return set
}
