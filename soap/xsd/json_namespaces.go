package xsd

import (
	"fmt"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// namespaceTally counts the namespaces that JSON spells out. XML declares a namespace once, but JSON
// has it in every name, so a long one could make a small message huge.
type namespaceTally struct{ count, bytes int64 }

func (n *namespaceTally) check() error {
	const free, average = 16 << 20, 1 << 10
	if n.bytes > free && n.bytes/average > n.count {
		return fmt.Errorf("%w: JSON would repeat very long namespace names in over %d MiB of text", xmlio.ErrLimit, free>>20)
	}
	return nil
}

func (n *namespaceTally) addLeaf(leaf bind.Ref) error {
	switch v := leaf.(type) {
	case *QName:
		n.add(v.Space, nil)
	case *ScopedText:
		n.add("", v.Namespaces)
	case *Attr:
		n.add(v.Name.Space, v.Namespaces)
	case *Any:
		if err := n.addElement(v, 0); err != nil {
			return err
		}
	}
	return n.check()
}

func (n *namespaceTally) addElement(element *Any, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	n.add(element.Name.Space, element.Namespaces)
	n.add(element.Type.Space, nil)
	for _, attr := range element.Attrs {
		n.add(attr.Name.Space, attr.Namespaces)
	}
	for i := range element.Children {
		if err := n.addElement(&element.Children[i], depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (n *namespaceTally) add(space string, declared []xmlio.Namespace) {
	n.count += int64(1 + len(declared))
	n.bytes += int64(len(space))
	for _, namespace := range declared {
		n.bytes += int64(len(namespace.URI))
	}
}
