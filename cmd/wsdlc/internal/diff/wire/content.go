package wire

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/children"
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// shownNames is how many a line lists.
const shownNames = 4

// contents are two content models whose members have labels, the same for counterparts.
type contents struct {
	*comparison
	here                       site
	oldModel, newModel         *children.Model
	oldWildcards, newWildcards []*schema.Wildcard
	// members lacks one side for what was added or removed.
	members map[string]pair[*member]
}

// content compares the children that two types allow.
func (c *comparison) content(here site, position source.Position, was, is layout) {
	old, next := rosterOf(was.content), rosterOf(is.content)
	m := c.matchMembers(old, next)
	both := &contents{c, here, old.model, next.model, append(old.wildcards(), was.open...), append(next.wildcards(), is.open...), map[string]pair[*member]{}}
	labels := contentmodel.Labels{}
	for _, p := range m.pairs {
		both.label(labels.Add(p.was.name.Local), p)
		c.member(here, p.was, p.is)
	}
	for _, gone := range m.removed {
		both.label(labels.Add(gone.name.Local), pair[*member]{was: gone})
	}
	for _, come := range m.added {
		both.label(labels.Add(come.name.Local), pair[*member]{is: come})
	}
	if before, after := satisfiable(old.model), satisfiable(next.model); before && !after {
		c.report(here, position, note("abstract", "it now requires an abstract element that has no substitute", change.Narrowed))
	} else if after && !before {
		c.report(here, position, note("abstract", "it no longer requires an abstract element that has no substitute", change.Widened))
	}
	d := children.Compare(old.model, next.model)
	both.removed(d.Removed)
	both.added(d.Added)
	both.recounted(d.Counts)
	for _, order := range d.Order {
		both.reordered(order)
	}
	if g := d.Grouping; g != nil {
		text := change.Became("the grouping", excerpt(g.Was), excerpt(g.Is))
		c.report(here, both.members[g.First].is.position, note("grouping", text, change.Resized(g.Narrows, false).With(change.Unreadable, g.Widens)))
	}
}

// satisfiable reports whether any list of children fits a model.
func satisfiable(m *children.Model) bool {
	if m.Kind == contentmodel.Choice && m.Min > 0 {
		return slices.ContainsFunc(m.Children, satisfiable)
	}
	return m.Min == 0 || !slices.ContainsFunc(m.Children, func(child *children.Model) bool { return !satisfiable(child) })
}

func excerpt(model string) string {
	const most = 120
	if characters := []rune(model); len(characters) > most {
		model = string(characters[:most]) + "..."
	}
	return `"` + model + `"`
}

func (c *contents) label(label string, p pair[*member]) {
	c.members[label] = p
	for _, m := range []*member{p.was, p.is} {
		if m != nil {
			m.setLabel(label)
		}
	}
}

func (c *comparison) member(here site, was, is *member) {
	at := here.then(was.step())
	if was.wildcard != nil {
		c.wildcard(at, is.position, was.wildcard, is.wildcard)
		c.looseElements.linkTo(here, is.wildcard)
		return
	}
	for i, old := range was.declarations {
		c.element(at, old, is.declarations[min(i, len(is.declarations)-1)])
	}
}

func (c *contents) removed(strays []children.Stray) {
	absorbed := c.absorbs(c.newModel, c.oldModel, strays)
	for _, s := range strays {
		m := c.members[s.Label].was
		at, global := c.here.then(m.step()), c.is.elements[m.name]
		anyContent, checked := fateOf(m, c.newWildcards, global != nil)
		effect := change.Resized(!absorbed, anyContent).With(change.Unreadable, s.Needed)
		c.report(at, m.position, note("removed", strayText(m, s, "removed", "from"), effect))
		if checked {
			c.element(at, m.declarations[0], global)
		}
	}
}

func (c *contents) added(strays []children.Stray) {
	absorbed := c.absorbs(c.oldModel, c.newModel, strays)
	for _, s := range strays {
		m := c.members[s.Label].is
		at, global := c.here.then(m.step()), c.was.elements[m.name]
		anyContent, checked := fateOf(m, c.oldWildcards, global != nil)
		effect := change.Resized(s.Needed, !absorbed).With(change.NewlyChecked, anyContent)
		c.report(at, m.position, note("added", strayText(m, s, "added", "to"), effect))
		if checked {
			c.element(at, global, m.declarations[0])
		}
	}
}

// fateOf says what the other version's wildcards do with an element that only one version has:
// take it with any content, or check it against the global declaration.
func fateOf(m *member, wildcards []*schema.Wildcard, declared bool) (anyContent, checked bool) {
	for _, w := range wildcards {
		if m.wildcard == nil && takes(w, m.name, declared) {
			free := unchecked(w, m.name, declared)
			anyContent, checked = anyContent || free, checked || !free
		}
	}
	return anyContent, checked
}

// absorbs reports whether the wildcards of wide take the elements that only narrow declares.
func (c *contents) absorbs(wide, narrow *children.Model, strays []children.Stray) bool {
	// in returns the member with a label as one of the two models has it, or nil.
	in := func(model *children.Model, label string) *member {
		if model == c.oldModel {
			return c.members[label].was
		}
		return c.members[label].is
	}
	globals := either(wide == c.oldModel, c.was, c.is).elements
	standsFor := func(wildcard, child string) bool {
		w, m := in(wide, wildcard), in(narrow, child)
		return w != nil && m != nil && m.wildcard == nil && takes(w.wildcard, m.name, globals[m.name] != nil)
	}
	for label := range c.members {
		if len(strays) > 0 && standsFor(label, strays[0].Label) {
			return children.Includes(wide, narrow, standsFor)
		}
	}
	return false
}

func strayText(m *member, s children.Stray, verb, preposition string) string {
	what := either(m.wildcard != nil, "wildcard", "element")
	switch {
	case s.Needed && !s.Required:
		return fmt.Sprintf("%s %s, in a required group or branch", what, verb)
	case m.head != nil && !s.Required:
		return fmt.Sprintf("element %s %s the substitution group of %s", verb, preposition, m.head.Name.Local)
	}
	return fmt.Sprintf("%s %s %s", requirement(s.Required), what, verb)
}

// recounted takes one line for many children that changed alike, as those of a group do.
func (c *contents) recounted(recounts []children.Recount) {
	alike := map[[2]children.Count][]string{}
	for _, r := range recounts {
		alike[[2]children.Count{r.Was, r.Is}] = append(alike[[2]children.Count{r.Was, r.Is}], r.Label)
	}
	for _, r := range recounts {
		p, labels := c.members[r.Label], alike[[2]children.Count{r.Was, r.Is}]
		n := note("occurrence", recountText(r), recountEffect(r, p.was.wildcard != nil))
		switch {
		case len(labels) <= shownNames:
			c.report(c.here.then(p.was.step()), p.is.position, n)
		case labels[0] == r.Label:
			n.Text, n.Values = change.List(labels, shownNames)+": "+n.Text, slices.Clone(labels)
			c.report(c.here, p.is.position, n)
		}
	}
}

func recountText(r children.Recount) string {
	switch {
	case r.Was.Max == r.Is.Max && r.Was.Min == 0 && r.Is.Min == 1:
		return "now required"
	case r.Was.Max == r.Is.Max && r.Was.Min == 1 && r.Is.Min == 0:
		return "now optional"
	}
	return change.Became("the occurrence", r.Was.String(), r.Is.String())
}

// recountEffect holds a reply unreadable if it can lack what was promised, or repeat what had room for one.
func recountEffect(r children.Recount, wildcard bool) change.Effect {
	effect := change.Resized(r.Is.Min > r.Was.Min || r.Is.Max < r.Was.Max, r.Is.Min < r.Was.Min || r.Is.Max > r.Was.Max)
	return effect.With(change.Unreadable, r.Was.Min > 0 && r.Is.Min == 0).With(change.Unreadable, !wildcard && r.Was.Max == 1 && r.Is.Max > 1)
}

func (c *contents) reordered(r children.Reorder) {
	first := c.members[r.First]
	verb := either(r.Narrows, either(r.Widens, "now comes", "must now come"), "can now come")
	effect := change.Resized(r.Narrows, false).With(change.Unreadable, r.Widens)
	c.report(c.here.then(first.was.step()), first.is.position, note("order", verb+" before "+c.members[r.Second].was.step()[1:], effect))
}
