package jsonapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// locator turns the XML paths that validation reports into JSON Pointers.
type locator struct {
	types *Types
	root  place
}

// place is a value in the JSON.
type place struct {
	pointer string
	value   any
	typeID  string
}

func newLocator(types *Types, part Part) locator {
	l := locator{types: types, root: place{typeID: cmp.Or(part.Declaration.Type, types.elements[part.Declaration.Name])}}
	if text, err := part.Document.EncodeJSON(); err == nil { // without it, every pointer is that of the root
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		_ = decoder.Decode(&l.root.value) // it was just written
	}
	return l
}

// pointer returns where a problem lies or, if that is not certain, the nearest value around it.
func (l locator) pointer(problem xsd.Problem) string {
	certain, candidates := l.root, []place{l.root}
	for step := range strings.SplitSeq(strings.Trim(problem.Path, "/"), "/") {
		if step == "" {
			break
		}
		var next []place
		for _, at := range candidates {
			next = append(next, l.children(at, parseStep(step))...)
		}
		if candidates = next; len(candidates) == 1 {
			certain = candidates[0]
		}
	}
	for _, at := range append(candidates, certain) {
		if at = l.text(at); problem.Value != "" && fmt.Sprint(at.value) == problem.Value {
			return at.pointer
		}
	}
	return certain.pointer
}

// step is one segment of an XML path, such as "line[2]" or "@id".
type step struct {
	kind bind.Kind
	name string
	// index counts from 0, and is -1 if the step has none.
	index int
}

func parseStep(text string) step {
	name, number, _ := strings.Cut(strings.TrimSuffix(text, "]"), "[")
	position, _ := strconv.Atoi(number)
	if local, found := strings.CutPrefix(name, "@"); found {
		return step{bind.Attribute, local, -1}
	}
	if name == "*" {
		return step{bind.AnyElement, "", position - 1}
	}
	return step{bind.Element, name, position - 1}
}

func (l locator) structAt(at place) *plan.Struct {
	object, _ := at.value.(map[string]any)
	if id, named := object["$type"].(string); named {
		return l.types.Struct(id)
	}
	return l.types.Struct(at.typeID)
}

// children returns the values that a step can mean. Several fields can have one XML name.
func (l locator) children(at place, s step) (found []place) {
	owner := l.structAt(at)
	switch {
	case owner == nil:
		return nil
	case owner.Slice:
		return at.items(owner.Fields[0].Table.Type, s.index)
	}
	for _, f := range l.types.Keys(owner) {
		member, present := at.member(f)
		switch {
		case !present:
		case f.Table.Kind == bind.Group:
			found = append(found, l.childrenInGroup(member, s)...)
		case !s.names(f):
		case Has(f.Table, bind.Repeated) && s.index >= 0:
			found = append(found, member.items(f.Table.Type, s.index)...)
		default:
			found = append(found, member)
		}
	}
	return found
}

// childrenInGroup takes the index for that of the group's item, unless the member itself repeats.
func (l locator) childrenInGroup(group place, s step) (found []place) {
	members := l.types.Struct(group.typeID).Fields
	i := slices.IndexFunc(members, s.names)
	if i < 0 {
		return nil
	}
	index := s.index
	if Has(members[i].Table, bind.Repeated) {
		index = -1
	}
	for _, item := range group.items(group.typeID, index) {
		found = append(found, l.children(item, s)...)
	}
	return found
}

func (s step) names(f *plan.Field) bool { return f.Table.Kind == s.kind && f.Table.Name == s.name }

// text returns the key that holds the text of an element with attributes, or else at itself.
func (l locator) text(at place) place {
	if owner := l.structAt(at); owner != nil {
		for _, f := range l.types.Keys(owner) {
			if member, present := at.member(f); present && f.Table.Kind == bind.Value {
				return member
			}
		}
	}
	return at
}

// member need not escape the key, which is a Go name.
func (p place) member(f *plan.Field) (member place, present bool) {
	object, _ := p.value.(map[string]any)
	value, present := object[f.Name]
	return place{p.pointer + "/" + f.Name, value, f.Table.Type}, present
}

// items returns the item at an index of an array, or all of them for -1.
func (p place) items(typeID string, index int) (found []place) {
	array, _ := p.value.([]any)
	for i := max(index, 0); i < len(array) && (index < 0 || i == index); i++ {
		found = append(found, place{p.pointer + "/" + strconv.Itoa(i), array[i], typeID})
	}
	return found
}
