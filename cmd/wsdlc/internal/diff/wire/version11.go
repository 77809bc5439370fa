package wire

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// rule is an assertion or an explicitTimezone facet. Rules are compared by their text alone.
type rule struct {
	kind, text string
	// meaning tells apart rules whose prefixes or places differ.
	meaning string
}

// rulesOf returns those of a type and its bases, and of the items and members of a simple type.
func rulesOf(t *schema.Type, place string) (rules []rule) {
	for ; t != nil; t = t.Base {
		for _, test := range t.Assertions {
			text := strings.Join(strings.Fields(test.XPath), " ")
			rules = append(rules, rule{"assertion", "assertion " + excerpt(text), fmt.Sprint(place, test)})
		}
		zone := either(t.Builtin && t.Name.Local == "dateTimeStamp", "required", t.Facets.ExplicitTimezone)
		if zone != "" && zone != "optional" {
			rules = append(rules, rule{"facet", "explicitTimezone " + zone, place + zone})
		}
		rules = append(rules, rulesOf(t.Item, place+"item ")...)
		for i, member := range t.Members {
			rules = append(rules, rulesOf(member, fmt.Sprint(place, i, " "))...)
		}
		if t.Complex && t.Base != nil && !t.Base.Complex {
			break // those of its value are compared with the value
		}
	}
	return rules
}

func (c *comparison) rules(at site, position source.Position, was, is *schema.Type) {
	m := newMatching(rulesOf(was, ""), rulesOf(is, "")).by(func(r rule) string { return r.meaning })
	for _, r := range m.removed {
		c.report(at, position, note(r.kind, r.text+" removed", change.Widened))
	}
	for _, r := range m.added {
		c.report(at, position, note(r.kind, r.text+" added", change.Narrowed))
	}
}

// alternatives compares the types of those that have the same tests in the same order.
func (c *comparison) alternatives(at site, was, is *schema.Element) {
	if !slices.EqualFunc(was.Alternatives, is.Alternatives, func(a, b schema.Alternative) bool { return reflect.DeepEqual(a.Test, b.Test) }) {
		c.report(at, is.Position, note("alternative", "the tests that choose the type differ, and cannot be compared", change.Incompatible))
		return
	}
	for i, old := range was.Alternatives {
		step := either(old.Test.XPath == "", "(otherwise)", "(if "+strings.Join(strings.Fields(old.Test.XPath), " ")+")")
		c.declaredType(at.then(step), is.Position, family{old.Type, was.Block}, family{is.Alternatives[i].Type, is.Block})
	}
}

func (c *comparison) openContent(here site, position source.Position, was, is *schema.OpenContent) {
	switch at := here.then("/*"); {
	case was != nil && is != nil:
		c.wildcard(at, position, was.Wildcard, is.Wildcard)
		c.looseElements.linkTo(here, is.Wildcard)
		if was.Suffix != is.Suffix {
			text := "open content can now stand " + either(is.Suffix, "only at the end", "anywhere")
			c.report(at, position, note("wildcard", text, change.Resized(is.Suffix, was.Suffix)))
		}
	case was != nil:
		c.report(at, position, note("removed", "open content removed", change.Narrowed))
	case is != nil:
		c.report(at, position, note("added", "open content added", change.Widened))
	}
}

// exclusions returns the names that a wildcard refuses, as notQName lists them.
func exclusions(w *schema.Wildcard) (words []string) {
	for _, name := range w.NotNames {
		words = append(words, name.String())
	}
	if w.NotDefined {
		words = append(words, "##defined")
	}
	if w.NotSiblings {
		words = append(words, "##definedSibling")
	}
	return words
}

func (c *comparison) excludedNames(at site, position source.Position, was, is *schema.Wildcard) {
	m := newMatching(exclusions(was), exclusions(is)).by(func(word string) string { return word })
	if len(m.added) > 0 {
		c.report(at, position, note("wildcard", "the wildcard now refuses "+change.List(m.added, shownNames), change.Narrowed))
	}
	if len(m.removed) > 0 {
		c.report(at, position, note("wildcard", "the wildcard no longer refuses "+change.List(m.removed, shownNames), change.Widened))
	}
}
