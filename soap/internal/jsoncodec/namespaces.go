package jsoncodec

import (
	"fmt"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// namespaceTally counts the namespaces that JSON spells out. XML declares a namespace once, but JSON
// has it in every name, so a long one could make a small message huge.
type namespaceTally struct{ count, bytes int64 }

// add counts the namespaces of a leaf, and returns an error if they have become too long.
func (n *namespaceTally) add(values model.Values, leaf bind.Ref) error {
	if name, ok := leaf.(*model.Name); ok {
		n.addName(name.Space, nil)
	} else if scoped := values.Scoped(leaf); scoped != nil {
		n.addName("", scoped.Namespaces)
	} else if attr := values.Attr(leaf); attr != nil {
		n.addName(attr.Name.Space, attr.Namespaces)
	} else if tree := values.Raw(leaf); tree.Exists() && !n.addTree(tree, 0) {
		return model.ErrTooDeep
	}
	const free, average = 16 << 20, 1 << 10
	if n.bytes > free && n.bytes/average > n.count {
		return fmt.Errorf("%w: JSON would repeat very long namespace names in over %d MiB of text", xmlio.ErrLimit, free>>20)
	}
	return nil
}

// addTree reports false for a tree that is too deep.
func (n *namespaceTally) addTree(element model.Raw, depth int) bool {
	n.addName(element.Name.Space, *element.Namespaces)
	n.addName(element.Type.Space, nil)
	for attr := range element.Attrs() {
		n.addName(attr.Name.Space, attr.Namespaces)
	}
	for child := range element.Children() {
		if depth >= model.MaxDepth || !n.addTree(child, depth+1) {
			return false
		}
	}
	return true
}

func (n *namespaceTally) addName(space string, declared []xmlio.Namespace) {
	n.count += int64(1 + len(declared))
	n.bytes += int64(len(space))
	for _, namespace := range declared {
		n.bytes += int64(len(namespace.URI))
	}
}
