package syntax

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

// Options are the static context of an expression.
type Options struct {
	// Namespaces resolves prefixes, and may be nil. xml is always bound; xs and fn are unless it binds them.
	Namespaces datatype.Scope
	// DefaultNamespace is that of element and type names that have no prefix.
	DefaultNamespace string
	// Version1 asks for the behaviour of XPath 1.0.
	Version1 bool
	// BaseURI is what static-base-uri() returns, and what a relative document() starts from.
	BaseURI string
	// Place says where the expression stands, and begins each error about it.
	Place string
}

// Resolve returns the namespace of a prefix. The empty prefix has the default namespace.
func (o *Options) Resolve(prefix string) (uri string, bound bool) {
	if prefix == "" {
		return o.DefaultNamespace, true
	}
	if o.Namespaces != nil {
		if uri, bound = o.Namespaces(prefix); bound {
			return uri, true
		}
	}
	uri, bound = standardPrefixes[prefix]
	return uri, bound
}

var standardPrefixes = map[string]string{"xml": ns.XML, "xs": ns.Schema, "fn": FunctionSpace}
