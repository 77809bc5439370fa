package contentmodel

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// letters has the terms a and b, and the wildcard w, which also matches c.
func letters() Alphabet {
	return Alphabet{
		Terms: map[string]int{"a": 0, "b": 1, "w": 2}, Symbols: 4,
		Matches:    func(term, symbol int) bool { return term == symbol || term == 2 },
		IsWildcard: func(term int) bool { return term == 2 },
	}
}

func accepts(m *Model, children string) bool {
	matcher := m.Start()
	for _, c := range children {
		if _, ok := matcher.Step(strings.IndexRune("abwc", c)); !ok {
			return false
		}
	}
	return len(matcher.Missing()) == 0
}

// ends returns, as bits, where a particle can end if it starts at one of the given positions.
func ends(p *Particle, children string, starts uint64) (all uint64) {
	for count := 0; count <= p.Min+len(children) && (p.Max == Unbounded || count <= p.Max); count++ {
		if count >= p.Min {
			all |= starts
		}
		var next uint64
		switch p.Kind {
		case Leaf:
			for i := range children {
				if starts>>i&1 != 0 && (p.Term == "w" || p.Term[0] == children[i]) {
					next |= 2 << i
				}
			}
		case Sequence:
			next = starts
			for _, child := range p.Children {
				next = ends(child, children, next)
			}
		default:
			for _, child := range p.Children {
				next |= ends(child, children, starts)
			}
		}
		starts = next
	}
	return all
}

func randomParticle(r *rand.Rand, depth int) *Particle {
	p := &Particle{Term: []string{"a", "a", "a", "b", "w"}[r.IntN(5)], Min: r.IntN(4)}
	if p.Max = max(p.Min+r.IntN(3), 1); r.IntN(6) == 0 {
		p.Max = Unbounded
	}
	if depth > 0 && r.IntN(4) > 0 {
		p.Kind, p.Term = []Kind{Sequence, Choice}[r.IntN(2)], ""
		for range 1 + r.IntN(3) {
			p.Children = append(p.Children, randomParticle(r, depth-1))
		}
	}
	return p
}

func TestMatcherAgreesWithTheDefinition(t *testing.T) {
	r, valid := rand.New(rand.NewPCG(1, 2)), 0
	for range 1500 {
		p := randomParticle(r, 2)
		m := Compile(p, letters())
		for range 12 {
			var children string
			for range r.IntN(16) {
				children += string("aaaaaaabc"[r.IntN(9)])
			}
			want := ends(p, children, 1)>>len(children)&1 != 0
			if got := accepts(m, children); got != want {
				t.Fatalf("%s on %q: got %t", p, children, got)
			} else if want {
				valid++
			}
		}
	}
	if valid < 2000 {
		t.Errorf("only %d lists were valid", valid)
	}
}

func TestLargeCountsKeepFewPlaces(t *testing.T) {
	for _, model := range []string{
		"(a{1,2}){2000,}", "(a{1,2}){2000,2000}", "(a{1,3}){1500,2500}", "(a, a?){2000,2001}", "((a{1,2}){40,50}){40,50}",
		"(a+){3000,3000}", strings.Repeat("a?, ", 4000) + "b?",
	} {
		matcher := Compile(Parse(model), letters()).Start()
		for i := range 3000 {
			if _, ok := matcher.Step(0); !ok || len(matcher.state.places) > 12 {
				t.Fatalf("%.30s: child %d: ok %t, %d places", model, i, ok, len(matcher.state.places))
			}
		}
		if !matcher.Complete() {
			t.Errorf("%.30s: incomplete", model)
		}
	}
}

func TestTooManyCountingsAreToldFromAWrongChild(t *testing.T) {
	matcher := Compile(Parse("(a | a{4,4}){1000,1000}"), letters()).Start()
	for ok := true; ok; {
		_, ok = matcher.Step(0)
	}
	if !matcher.TooAmbiguous(0) || matcher.TooAmbiguous(1) {
		t.Error("the limit is not what refused the child")
	}
}

func TestOpenContentAndElementsFirst(t *testing.T) {
	for _, c := range []struct {
		model          string
		open           *OpenContent
		valid, invalid []string
	}{
		{"a?, w", nil, []string{"b", "aa"}, []string{"a"}},
		{"a, b", &OpenContent{Term: 2}, []string{"cacbc", "bab", "aab"}, []string{"cac", "ba"}},
		{"a, b?", &OpenContent{Term: 2, Suffix: true}, []string{"acb", "abca"}, []string{"ca", "c"}},
		{"(a{2,3} & b)", &OpenContent{Term: 2}, []string{"acbba"}, []string{"acb"}},
		{"(a & b)", &OpenContent{Term: 2, Suffix: true}, []string{"bacb"}, []string{"bca"}},
	} {
		alphabet := letters()
		alphabet.Open, alphabet.ElementsFirst = c.open, true
		m := Compile(Parse(c.model), alphabet)
		for i, children := range append(c.valid, c.invalid...) {
			if want := i < len(c.valid); accepts(m, children) != want {
				t.Errorf("%s with %v on %q: want %t", c.model, c.open, children, want)
			}
		}
	}
}

func BenchmarkOptionalElements(b *testing.B) {
	for _, size := range []int{500, 5000} {
		root, terms := &Particle{Kind: Sequence, Min: 1, Max: 1}, map[string]int{}
		for i := range size {
			terms[fmt.Sprint(i)], root.Children = i, append(root.Children, &Particle{Term: fmt.Sprint(i), Max: 1})
		}
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				matcher := Compile(root, Alphabet{Terms: terms, Symbols: size, IsWildcard: func(int) bool { return false }}).Start()
				for i := range size {
					matcher.Step(i)
				}
			}
		})
	}
}
