package model

import (
	"cmp"
	"math/bits"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Term is a distinct element name or wildcard of a content model, with the places where a child
// that matches it can be stored. It fills one cache line.
type Term struct {
	name Name
	*Field
	First Place
	Lone  bool // the first place is a plain field that is neither repeated nor in a group
	*termDetails
}

type termDetails struct {
	places []Place
	// Label is the term's name in the [Layout.Particle].
	Label string
}

// Local returns the local name, from the term's own cache line.
func (t *Term) Local() string { return t.name.Local }

func (l *Layout) addPlace(f *Field, p Place, labels contentmodel.Labels) {
	if f.Kind == bind.Text {
		l.textPlaces = append(l.textPlaces, p)
		return
	}
	for _, i := range l.TermsByLocal[f.Name] {
		if t := &l.Terms[i]; t.Space == f.Space && sameWildcard(t.Field, f) {
			f.Term, t.places = i, append(t.places, p)
			return
		}
	}
	f.Term = len(l.Terms)
	l.Terms = append(l.Terms, Term{
		name: f.QName(), Field: f, First: p, termDetails: &termDetails{[]Place{p}, labels.Add(f.Name)},
		Lone: f.Plain && p.member == notInGroup && !f.Repeated(),
	})
	l.TermsByLocal[f.Name] = append(l.TermsByLocal[f.Name], f.Term)
	if f.Kind == bind.AnyElement {
		l.Wildcards = append(l.Wildcards, f.Term)
		l.strangers.add(f)
	}
}

func (l *Layout) alphabet(elementsFirst bool) contentmodel.Alphabet {
	numbers := make(map[string]int, len(l.Terms))
	for i, t := range l.Terms {
		numbers[t.Label] = i
	}
	isWildcard := func(term int) bool { return l.Terms[term].Kind == bind.AnyElement }
	alphabet := contentmodel.Alphabet{
		Terms: numbers, Symbols: len(l.Terms) + l.strangers.classes(), Matches: l.Matches, IsWildcard: isWildcard, ElementsFirst: elementsFirst,
	}
	if f := l.OpenContent; f != nil {
		alphabet.Open = &contentmodel.OpenContent{Term: f.Term, Suffix: f.Has(bind.Suffix)}
	}
	return alphabet
}

// Matches reports whether a term takes a child that has the symbol.
func (l *Layout) Matches(term, symbol int) bool {
	switch t := l.Terms[term].Field; {
	case term == symbol || t.Kind != bind.AnyElement:
		return term == symbol
	case symbol < len(l.Terms):
		return l.Terms[symbol].Kind == bind.Element && !t.Has(bind.NotSiblings) && l.strangers.admitsName(t, l.Terms[symbol].name)
	default:
		return l.strangers.admits(t, symbol-len(l.Terms))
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
	const fewEnoughToScan = 6
	if len(l.Terms) <= fewEnoughToScan {
		return
	}
	l.index = make([]int32, 2<<bits.Len(uint(len(l.Terms))))
	for i, t := range l.Terms {
		if t.Name == "" {
			continue
		}
		at := hashName([]byte(t.Name))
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
// else a higher number that stands for its class of [strangers].
func (l *Layout) Symbol(space string, local []byte) int {
	if l.index == nil {
		for i := range l.Terms {
			if t := &l.Terms[i]; t.name.Local == string(local) && t.name.Space == space && len(local) > 0 {
				return i
			}
		}
	} else {
		for at, mask := hashName(local), len(l.index)-1; l.index[at&mask] != 0; at++ {
			if t := &l.Terms[l.index[at&mask]-1]; t.name.Local == string(local) && t.name.Space == space {
				return int(l.index[at&mask]) - 1
			}
		}
	}
	return len(l.Terms) + l.strangers.classOf(space, local)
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
