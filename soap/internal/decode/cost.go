package decode

import (
	"bytes"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// attrCost returns what an attribute takes in a slice that doubles.
func attrCost(attr *model.Attr) int {
	return 2*budget.Attr + len(attr.Name.Space) + len(attr.Name.Local) + len(attr.Value) + namespacesCost(attr.Namespaces)
}

// rawCost returns what a raw element refers to, less its text and its children.
func rawCost(element model.Raw) int {
	cost := len(element.Name.Local) + namespacesCost(*element.Namespaces)
	for attr := range element.Attrs() {
		cost += attrCost(attr)
	}
	return cost
}

// namespacesCost counts a long name in full though it is shared, since encoding may have to repeat it.
func namespacesCost(namespaces []xmlio.Namespace) int {
	const usualName = 100
	cost := cap(namespaces) * budget.Namespace
	for _, n := range namespaces {
		cost += max(len(n.Prefix)+len(n.URI)-usualName, 0)
	}
	return cost
}

// textCost returns what a value of type t takes outside its field. The names of a list count with
// their namespaces, which checking them spells out.
func textCost(t *model.Type, text []byte, scope lexical.Scope) int {
	cost := len(text)
	if t.Item == nil && !t.Scoped {
		return cost
	}
	for item := range bytes.FieldsSeq(text) {
		cost += 2 * budget.Simple
		if t.Scoped && scope != nil {
			space, _ := scope.Lookup(item[:max(bytes.IndexByte(item, ':'), 0)])
			cost += 2*budget.Namespace + len(space)
		}
	}
	return cost
}
