package wire

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

type pair[T any] struct{ was, is T }

// matching finds the counterparts in two lists, by one key after another.
type matching[T comparable] struct {
	pairs          []pair[T]
	removed, added []T
}

func newMatching[T comparable](was, is []T) *matching[T] {
	return &matching[T]{removed: slices.Clone(was), added: slices.Clone(is)}
}

// by pairs, in order, the items that are left and have the same key. An empty key matches nothing.
func (m *matching[T]) by(key func(T) string) *matching[T] { return m.byKeys(key, key) }

func (m *matching[T]) byKeys(oldKey, newKey func(T) string) *matching[T] {
	if len(m.removed) == 0 || len(m.added) == 0 {
		return m
	}
	waiting, taken := map[string][]T{}, map[T]bool{}
	for _, item := range m.added {
		if key := newKey(item); key != "" {
			waiting[key] = append(waiting[key], item)
		}
	}
	m.removed = slices.DeleteFunc(m.removed, func(item T) bool {
		key := oldKey(item)
		if len(waiting[key]) == 0 {
			return false
		}
		counterpart := waiting[key][0]
		waiting[key], taken[counterpart] = waiting[key][1:], true
		m.pairs = append(m.pairs, pair[T]{item, counterpart})
		return true
	})
	m.added = slices.DeleteFunc(m.added, func(item T) bool { return taken[item] })
	return m
}

// matchNames pairs by the whole name, then allowing for a replaced namespace, and then by the local name.
func matchNames[T comparable](c *comparison, was, is []T, name func(T) schema.Name) *matching[T] {
	whole := func(item T) string { return name(item).String() }
	moved := func(item T) string {
		return schema.Name{Space: c.moved(name(item).Space), Local: name(item).Local}.String()
	}
	return newMatching(was, is).by(whole).byKeys(moved, whole).by(func(item T) string { return name(item).Local })
}

func elementName(e *schema.Element) schema.Name     { return e.Name }
func attributeName(a *schema.Attribute) schema.Name { return a.Name }
func typeName(t *schema.Type) schema.Name           { return t.Name }

func (c *comparison) moved(space string) string {
	if to, found := c.moves[space]; found {
		return to
	}
	return space
}

// namespaceMoves takes a namespace that is gone to be replaced by the new one that has most of its names.
func namespaceMoves(was, is *schema.Set) map[string]string {
	oldNames, newNames := namesBySpace(was), namesBySpace(is)
	freshSpaces := map[string][]string{}
	for space, locals := range newNames {
		for _, local := range locals {
			if oldNames[space] == nil {
				freshSpaces[local] = append(freshSpaces[local], space)
			}
		}
	}
	moves := map[string]string{}
	for space, locals := range oldNames {
		if newNames[space] != nil {
			continue
		}
		shared := map[string]int{}
		for _, local := range locals {
			for _, fresh := range freshSpaces[local] {
				shared[fresh]++
			}
		}
		if len(shared) > 0 {
			moves[space] = slices.MaxFunc(slices.Sorted(maps.Keys(shared)), func(a, b string) int { return cmp.Compare(shared[a], shared[b]) })
		}
	}
	return moves
}

func namesBySpace(set *schema.Set) map[string][]string {
	names := map[string][]string{}
	add := func(name schema.Name) { names[name.Space] = append(names[name.Space], name.Local) }
	for _, t := range set.Types {
		add(t.Name)
	}
	for _, e := range set.Elements {
		add(e.Name)
	}
	for _, a := range set.Attributes {
		add(a.Name)
	}
	return names
}

// names compares those of two counterparts that travel.
func (c *comparison) names(at site, position source.Position, was, is schema.Name) {
	if was.Local != is.Local {
		c.report(at, position, note("renamed", "renamed to "+is.Local, change.Incompatible))
	}
	if was.Space != is.Space {
		c.fold(at, position, note("namespace", namespaceChange("the namespace", was.Space, is.Space), change.Incompatible))
	}
}

func namespaceChange(subject, was, is string) string {
	return change.Became(subject, quotedOrNone(was), quotedOrNone(is))
}

func quotedOrNone(text string) string {
	if text == "" {
		return "none"
	}
	return fmt.Sprintf("%q", text)
}
