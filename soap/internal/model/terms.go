package model

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Term is a distinct element name or wildcard of a content model, with the places where a child
// that matches it can be stored.
type Term struct {
	*Field
	First  Place
	hash   int // of its local name
	places []Place
}

// termsByLocal has the numbers of the terms while a layout is built.
type termsByLocal map[string][]int

func (l *Layout) addPlace(f *Field, p Place, terms termsByLocal) {
	if f.Kind == bind.Text {
		l.textPlaces = append(l.textPlaces, p)
		return
	}
	for _, i := range terms[f.Name] {
		if t := &l.Terms[i]; t.Space == f.Space && sameWildcard(t.Field, f) {
			f.Term, t.places = i, append(t.places, p)
			return
		}
	}
	f.Term, l.Space = len(l.Terms), cmp.Or(l.Space, f.Space)
	l.Terms = append(l.Terms, Term{Field: f, First: p, hash: hashName([]byte(f.Name)), places: []Place{p}})
	terms[f.Name] = append(terms[f.Name], f.Term)
	if f.Kind == bind.AnyElement {
		l.Wildcards = append(l.Wildcards, f.Term)
		l.nameClasses.add(f)
	}
}

// Labels returns the name that each term has in the [Layout.Particle].
func (l *Layout) Labels() []string {
	taken, labels := contentmodel.Labels{}, make([]string, len(l.Terms))
	for i, t := range l.Terms {
		labels[i] = taken.Add(t.Name)
	}
	return labels
}

func (l *Layout) alphabet(elementsFirst bool) contentmodel.Alphabet {
	numbers := make(map[string]int, len(l.Terms))
	for i, label := range l.Labels() {
		numbers[label] = i
	}
	isWildcard := func(term int) bool { return l.Terms[term].Kind == bind.AnyElement }
	alphabet := contentmodel.Alphabet{
		Terms: numbers, Symbols: len(l.Terms) + l.nameClasses.classes(), Matches: l.Matches, IsWildcard: isWildcard, ElementsFirst: elementsFirst,
		Local: l.guessedName,
	}
	if f := l.OpenContent; f != nil {
		alphabet.Open = &contentmodel.OpenContent{Term: f.Term, Suffix: f.Has(bind.Suffix)}
	}
	return alphabet
}

// guessedName returns the local name of a term that is in the namespace [Layout.Space], or else "".
func (l *Layout) guessedName(term int) string {
	if t := &l.Terms[term]; t.Space == l.Space {
		return t.Name
	}
	return ""
}

// Matches reports whether a term takes a child that has the symbol.
func (l *Layout) Matches(term, symbol int) bool {
	switch t := l.Terms[term].Field; {
	case term == symbol || t.Kind != bind.AnyElement:
		return term == symbol
	case symbol < len(l.Terms):
		return l.Terms[symbol].Kind == bind.Element && !t.Has(bind.NotSiblings) && l.nameClasses.admitsName(t, l.Terms[symbol].QName())
	default:
		return l.nameClasses.admits(t, symbol-len(l.Terms))
	}
}

// TermFor returns the term that has a symbol's name, or else the first wildcard that admits it,
// whatever the order of the children. It reports whether there is one.
func (l *Layout) TermFor(symbol int) (term int, found bool) {
	if symbol < len(l.Terms) {
		return symbol, true
	}
	for _, w := range l.Wildcards {
		if l.Matches(w, symbol) {
			return w, true
		}
	}
	return 0, false
}

// indexTerms builds an open-addressed table, which is quicker to search than a map.
func (l *Layout) indexTerms() {
	l.index = make([]int32, 2<<bits.Len(uint(len(l.Terms))))
	for i, t := range l.Terms {
		if t.Name == "" {
			continue
		}
		at := t.hash
		for l.index[at&(len(l.index)-1)] != 0 {
			at++
		}
		l.index[at&(len(l.index)-1)] = int32(i + 1)
	}
}

func hashName(local []byte) int {
	n := len(local)
	if n == 0 {
		return 0
	}
	mixed := uint32(n)<<24 ^ uint32(local[n/2])<<16 ^ uint32(local[max(n-2, 0)])<<12 ^ uint32(local[n-1])<<6 ^ uint32(local[0])
	return int(mixed * 0x9E3779B1 >> 15)
}

// Symbol returns what the matcher calls a child: the number of the term that has its name, or
// else a higher number that stands for its class of [nameClasses].
func (l *Layout) Symbol(space string, local []byte) int {
	for term := range l.named(local) {
		if l.Terms[term].Space == space {
			return term
		}
	}
	return len(l.Terms) + l.nameClasses.classOf(space, local)
}

// Namesakes returns the terms that have a local name, in any namespace.
func (l *Layout) Namesakes(local []byte) []int { return slices.Collect(l.named(local)) }

func (l *Layout) named(local []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		hash, mask := hashName(local), len(l.index)-1
		for at := hash; l.index[at&mask] != 0; at++ {
			term := int(l.index[at&mask]) - 1
			if t := &l.Terms[term]; t.hash == hash && t.Name == string(local) && !yield(term) {
				return
			}
		}
	}
}

// DescribeMissing words one entry of [contentmodel.Matcher.Missing].
func (l *Layout) DescribeMissing(terms []int) string {
	const shown = 8
	var names []string
	for _, i := range terms[:min(len(terms), shown)] {
		names = append(names, cmp.Or(l.Terms[i].Name, "(any element)"))
	}
	switch {
	case len(terms) == 0:
		return "the content model allows no content at all"
	case len(terms) == 1:
		return "the element " + names[0] + " is missing"
	case len(terms) > shown:
		names = append(names, "…")
	}
	return "one of the elements " + strings.Join(names, ", ") + " is missing"
}
