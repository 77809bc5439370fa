package model

import (
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Order lists, for each child of an element as it was read, the field of the content that holds it.
// It is noted for the types of XML Schema 1.1 whose fields do not keep that order: see [Layout.LosesOrder].
type Order []int32

// With adds a child that is stored at a place.
func (o Order) With(at Place) Order { return append(o, at.index) }

// IsThatOfFields reports whether writing the fields one after another gives the same order.
func (o Order) IsThatOfFields() bool { return slices.IsSorted(o) }

// Child is an element or a run of text that a struct holds.
type Child struct {
	Field       *Field
	Held        bind.Ref // what [Field.At] returns
	Item, Index int      // as in a [Step]
}

// ChildrenOf returns what some fields of a struct hold, in their order, and with the members of each group in its place.
func ChildrenOf(owner bind.Ref, fields ...*Field) (children []Child) {
	for _, f := range fields {
		children = appendChildren(children, f, owner, 0)
	}
	return children
}

// Children returns the children of a struct in the noted order. It returns nil if there is no such note,
// or if children have come or gone since. It can be called on nil.
func (n *Notes) Children(l *Layout, owner bind.Ref) []Child {
	if n == nil || n.Order == nil {
		return nil
	}
	byField, total := make([][]Child, len(l.Content)), 0
	for i, f := range l.Content {
		byField[i] = ChildrenOf(owner, f)
		total += len(byField[i])
	}
	if total != len(n.Order) {
		return nil
	}
	ordered := make([]Child, total)
	for at, i := range n.Order {
		if int(i) >= len(byField) || len(byField[i]) == 0 {
			return nil
		}
		ordered[at], byField[i] = byField[i][0], byField[i][1:]
	}
	return ordered
}

func appendChildren(children []Child, f *Field, owner bind.Ref, item int) []Child {
	for at := 0; at == 0 || f.Repeated(); at++ {
		held := f.At(owner, at)
		if !f.holds(held) {
			break
		}
		if f.Kind != bind.Group {
			children = append(children, Child{f, held, item, at})
		}
		for _, member := range f.Members {
			children = appendChildren(children, member, held, at+1)
		}
	}
	return children
}

// holds reports whether what At has returned is an occurrence, if only a faulty one.
func (f *Field) holds(held bind.Ref) bool {
	switch f.Kind {
	case bind.Text:
		return held != nil && *held.(*string) != ""
	case bind.Group:
		return held != nil
	}
	o, err := f.Occurrence(held)
	return o.Type != nil || err != nil
}
