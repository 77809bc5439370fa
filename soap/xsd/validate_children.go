package xsd

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// childWalk follows the children that a struct would be written as.
type childWalk struct {
	*layout
	matcher  contentmodel.Matcher
	elements int
	text     string // the latest run
}

// children gives how many branches of a choice are set.
func (v *validator) children(walk *childWalk, fields []*field, owner bind.Ref, item int) (branches int) {
	branch := -1
	for _, f := range fields {
		at := 0
		for (at == 0 || f.repeated()) && !v.stopped && v.occurrence(walk, f, owner, item, at) {
			at++
		}
		if at > 0 && f.branch != branch {
			branch, branches = f.branch, branches+1
		}
	}
	return branches
}

func (v *validator) occurrence(walk *childWalk, f *field, owner bind.Ref, item, at int) (present bool) {
	value := f.slot(owner, f.number, at)
	switch {
	case value == nil && !f.is(bind.NilPointer):
		return false
	case f.plain && v.notes == nil:
		v.plainLeaf(walk, f, value, item, at)
		return true
	case f.Kind == bind.Text:
		walk.text = *value.(*string)
		return walk.text != ""
	case f.Kind == bind.Group:
		if set := v.children(walk, f.members, value, at+1); set != 1 && f.typ.is(bind.Choice) {
			v.report("", "", "item %d has %d branches of its choice set, want 1", at+1, set)
		}
		return true
	}
	o, err := f.occurrenceOf(value)
	if err == nil && o.typ == nil {
		return false
	}
	if err == nil {
		v.place(walk, f, o.value)
	}
	v.path.push(f, item, at)
	notes := v.notes
	v.notes = notes.at(v.path[len(v.path)-1])
	if err != nil {
		v.report("", "", "%v", err)
	} else {
		v.element(f, o)
	}
	v.path.pop()
	v.notes = notes
	return true
}

// plainLeaf is a short cut for the commonest element, which has some text and nothing else.
func (v *validator) plainLeaf(walk *childWalk, f *field, value bind.Ref, item, at int) {
	v.place(walk, f, value)
	if text, ok := f.typ.underlying(value).(*string); ok && f.typ.simple.Check(*text, nil) == nil {
		return
	}
	v.path.push(f, item, at)
	v.simple("", f, f.typ, value)
	v.path.pop()
}

// place checks that the content model lets an element come next.
func (v *validator) place(walk *childWalk, f *field, value bind.Ref) {
	name, symbol := f.name(), f.term
	if f.Kind == bind.AnyElement {
		name = value.(*Any).Name
		symbol = walk.symbol(name.Space, []byte(name.Local))
	}
	walk.elements++
	if _, ok := walk.matcher.Step(symbol); ok {
		return
	}
	if _, missing, ok := walk.matcher.Recover(symbol); ok {
		v.missing(walk, missing)
	} else if f.Kind == bind.AnyElement {
		v.report(name.Local, "", "the element %s is not allowed here", name)
	} else {
		v.report(name.Local, "", "the element %s is one too many, or a second branch of a choice", name.Local)
	}
}

func (v *validator) missing(walk *childWalk, missing [][]int) {
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		v.report("", "", "%s", walk.describeMissing(terms))
	}
}
