package children

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
)

func drawModel(t *rapid.T, depth int) *Model {
	occurs := rapid.SampledFrom([][2]int{{1, 1}, {1, 1}, {0, 1}, {0, contentmodel.Unbounded}, {1, 2}}).Draw(t, "occurs")
	m := &Model{Min: occurs[0], Max: occurs[1]}
	if depth == 0 || rapid.IntRange(0, 2).Draw(t, "leaf") == 0 {
		m.Term = rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "label")
		return m
	}
	m.Kind = rapid.SampledFrom([]contentmodel.Kind{contentmodel.Sequence, contentmodel.Choice}).Draw(t, "kind")
	for range rapid.IntRange(2, 3).Draw(t, "size") {
		m.Children = append(m.Children, drawModel(t, depth-1))
	}
	return m
}

// mutated draws one part of a model anew.
func mutated(t *rapid.T, m *Model) *Model {
	if m.Children == nil || rapid.IntRange(0, 3).Draw(t, "here") == 0 {
		return drawModel(t, 1)
	}
	result := *m
	result.Children = slices.Clone(m.Children)
	i := rapid.IntRange(0, len(m.Children)-1).Draw(t, "child")
	result.Children[i] = mutated(t, m.Children[i])
	return &result
}

func narrows(d Differences) bool {
	return len(d.Removed) > 0 || (d.Grouping != nil && d.Grouping.Narrows) ||
		slices.ContainsFunc(d.Added, func(s Stray) bool { return s.Needed }) ||
		slices.ContainsFunc(d.Counts, func(c Recount) bool { return !c.Is.covers(c.Was) }) ||
		slices.ContainsFunc(d.Order, func(o Reorder) bool { return o.Narrows })
}

// TestNoRefusalGoesUnreported takes package regexp as the judge of every short list of children.
func TestNoRefusalGoesUnreported(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 5; i++ {
		words = append(words, words[i]+"a", words[i]+"b", words[i]+"c")
	}
	asRegexp := func(m *Model) *regexp.Regexp {
		return regexp.MustCompile("^(" + strings.NewReplacer(", ", "", " ", "").Replace(m.String()) + ")$")
	}
	property.Check(t, func(t *rapid.T) {
		was := drawModel(t, 2)
		is := mutated(t, was)
		old, next := asRegexp(was), asRegexp(is)
		refused := slices.IndexFunc(words, func(word string) bool { return old.MatchString(word) && !next.MatchString(word) })
		if refused >= 0 && (!narrows(Compare(was, is)) || Includes(is, was, nil)) {
			t.Fatalf("%s refuses %q, which %s allows", is, words[refused], was)
		}
		if narrows(Compare(was, is)) && Includes(is, was, nil) {
			t.Fatalf("%s allows all that %s does, but got %+v", is, was, Compare(was, is))
		}
	})
}
