package children

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
)

func sequence(children ...*Model) *Model {
	return &Model{Kind: contentmodel.Sequence, Children: children, Min: 1, Max: 1}
}

func once(m *Model) bool { return m.Min == 1 && m.Max == 1 }

func eachLeaf(m *Model, visit func(label string)) {
	if m.Kind == contentmodel.Leaf {
		visit(m.Term)
	}
	for _, child := range m.Children {
		eachLeaf(child, visit)
	}
}

// labels returns each label once, in the order in which they first stand.
func labels(m *Model) (found []string) {
	seen := map[string]bool{}
	eachLeaf(m, func(label string) {
		if !seen[label] {
			seen[label] = true
			found = append(found, label)
		}
	})
	return found
}

// normal drops the groups that make no difference, and sorts those whose order makes none.
func normal(m *Model) *Model {
	result := &Model{Kind: m.Kind, Term: m.Term, Min: m.Min, Max: m.Max}
	for _, child := range m.Children {
		if child = normal(child); child.Kind == m.Kind && once(child) {
			result.Children = append(result.Children, child.Children...)
		} else {
			result.Children = append(result.Children, child)
		}
	}
	if len(result.Children) == 1 {
		switch only := *result.Children[0]; {
		case once(result):
			return &only
		case once(&only):
			only.Min, only.Max = m.Min, m.Max
			return &only
		}
	}
	if m.Kind != contentmodel.Sequence {
		texts := map[*Model]string{}
		for _, child := range result.Children {
			texts[child] = child.String()
		}
		slices.SortFunc(result.Children, func(a, b *Model) int { return cmp.Compare(texts[a], texts[b]) })
	}
	return result
}

// withoutStrays takes out of m the children that the other model lacks, as an author would delete them.
func withoutStrays(m *Model, own, other map[string]Count) (rest *Model, strays []Stray) {
	needed := map[string]bool{}
	if rest = prune(m, other, needed); rest == nil {
		rest = sequence()
		markNeeded(m, needed)
	}
	for _, label := range labels(m) {
		if _, kept := other[label]; !kept {
			strays = append(strays, Stray{Label: label, Required: own[label].Min > 0, Needed: needed[label]})
		}
	}
	return normal(rest), strays
}

// prune returns nil if nothing is kept.
func prune(m *Model, kept map[string]Count, needed map[string]bool) *Model {
	if _, found := kept[m.Term]; found {
		return m
	}
	rest := &Model{Kind: m.Kind, Min: m.Min, Max: m.Max}
	var gone []*Model
	for _, child := range m.Children {
		if pruned := prune(child, kept, needed); pruned != nil {
			rest.Children = append(rest.Children, pruned)
		} else {
			gone = append(gone, child)
		}
	}
	if rest.Children == nil {
		return nil
	}
	for _, child := range gone {
		if m.Kind != contentmodel.Choice {
			markNeeded(child, needed)
		} else if child.Emptiable() {
			rest.Min = 0
		}
	}
	return rest
}

func markNeeded(m *Model, needed map[string]bool) {
	if m.Emptiable() {
		return
	}
	needed[m.Term] = true
	for _, child := range m.Children {
		markNeeded(child, needed)
	}
}

// ordered turns each xs:all into a sequence in the given order, since order is compared apart.
func ordered(m *Model, order []string) *Model {
	if !hasAll(m) {
		return m
	}
	result := &Model{Kind: m.Kind, Min: m.Min, Max: m.Max}
	for _, child := range m.Children {
		result.Children = append(result.Children, ordered(child, order))
	}
	if m.Kind == contentmodel.All {
		rank := indexes(order)
		result.Kind = contentmodel.Sequence
		slices.SortStableFunc(result.Children, func(a, b *Model) int { return cmp.Compare(rank[labels(a)[0]], rank[labels(b)[0]]) })
	}
	return result
}

// withoutShared leaves out the steps of m's outer sequence that other has too. A step that is
// one of the counted children need not have the same count.
func withoutShared(m, other *Model, counted map[string]bool) *Model {
	shared := map[string]bool{}
	for _, key := range independentSteps(other, counted) {
		shared[key] = true
	}
	own := independentSteps(m, counted)
	return sequence(slices.DeleteFunc(slices.Clone(steps(m)), func(step *Model) bool { return shared[own[step]] })...)
}

func steps(m *Model) []*Model {
	if m.Kind == contentmodel.Sequence && once(m) {
		return m.Children
	}
	return []*Model{m}
}

// independentSteps returns a key for each step that has no bearing on the others: it does not
// hold a child that stands in several places, nor stand between two that do.
func independentSteps(m *Model, counted map[string]bool) map[*Model]string {
	uses := map[string]int{}
	eachLeaf(m, func(label string) { uses[label]++ })
	all := steps(m)
	first, last := len(all), -1
	for i, step := range all {
		if slices.ContainsFunc(labels(step), func(label string) bool { return uses[label] > 1 }) {
			first, last = min(first, i), i
		}
	}
	keys := map[*Model]string{}
	for i, step := range all {
		switch {
		case first <= i && i <= last:
		case counted[step.Term]:
			keys[step] = step.Term
		default:
			keys[step] = step.String()
		}
	}
	return keys
}
