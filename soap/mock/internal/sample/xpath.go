package sample

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Assertions and type alternatives cannot be solved in general. If the usual sample fails one,
// seeded variations are tried inside the elements that have tests.

const (
	maxVariations = 300
	// maxVariedSize is the largest sample that is worth writing so many times.
	maxVariedSize = 256 << 10
)

// variation departs from the usual choices. The zero variation does not.
type variation struct {
	random *rand.Rand
	// rising makes each number and date greater than the one before, as "start lt end" needs.
	rising bool
	values int
}

func newVariation(number int) variation {
	if number == 0 {
		return variation{}
	}
	return variation{random: rand.New(rand.NewPCG(uint64(number), 0)), rising: number == 1} //nolint:gosec // it must repeat
}

// varies reports whether the next choice is made at random.
func (b *builder) varies() bool {
	return b.variation.random != nil && !b.variation.rising && b.tests != nil && b.variation.random.IntN(2) == 0
}

// variedValues returns those to try before the usual ones.
func (b *builder) variedValues(t *datatype.Type, isFixed bool) []string {
	v := &b.variation
	if v.random == nil || b.tests == nil || isFixed {
		return nil
	}
	if v.values++; v.rising {
		return nthValue(t, v.values)
	}
	texts := slices.Concat(literalsIn(b.tests), t.Enumeration(), nthValue(t, v.random.IntN(5)), nthValue(t, v.random.IntN(100)))
	v.random.Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
	return texts[:v.random.IntN(len(texts)+1)]
}

// nthValue returns the spellings of a value that grows with n.
func nthValue(t *datatype.Type, n int) []string {
	date, clock := fmt.Sprintf("%d-01-02", 2024+n), fmt.Sprintf("%02d:00:00", n%24)
	switch t.Primitive {
	case datatype.Decimal, datatype.Float, datatype.Double, datatype.Boolean:
		return []string{strconv.Itoa(n)}
	case datatype.Date, datatype.DateTime, datatype.Time:
		return []string{date, date + "T15:04:05Z", clock}
	}
	return nil
}

var literal = regexp.MustCompile(`'([^']*)'|"([^"]*)"|\b(\d+(?:\.\d+)?)`)

// literalsIn returns the strings and numbers of some tests, with the neighbours of each integer.
func literalsIn(tests []bind.Test) (texts []string) {
	for _, test := range tests {
		for _, match := range literal.FindAllStringSubmatch(test.XPath, -1) {
			texts = append(texts, match[1]+match[2]+match[3])
			if n, err := strconv.Atoi(match[3]); err == nil {
				texts = append(texts, strconv.Itoa(n+1), strconv.Itoa(n-1))
			}
		}
	}
	return texts
}

// assertionsOf returns those of a type, its bases, and its items or members.
func assertionsOf(t *model.Type) (tests []bind.Test) {
	for ; t != nil; t = t.Base {
		if t.Ready(); t.ComplexTable != nil {
			tests = append(tests, t.ComplexTable.Assertions...)
		} else if t.SimpleTable != nil {
			tests = append(tests, t.SimpleTable.Assertions...)
		}
		for _, part := range append(slices.Clip(t.Members), t.Item) {
			tests = append(tests, assertionsOf(part)...)
		}
	}
	return tests
}

// assertedValue returns a value that only the assertions of a simple type suggest.
func assertedValue(t *model.Type) (text string, found bool) {
	values, texts := valuesOf(t), literalsIn(assertionsOf(t.TextType()))
	for n := 0; texts != nil && n <= 12; n++ {
		texts = append(append(texts, nthValue(values, n*n)...), ofLength(values, n))
	}
	return firstValid(values, slices.Values(texts))
}

// enter notes the tests that bear on what is written inside an element.
func (b *builder) enter(e *model.Field, t *model.Type) {
	if b.schema.Tables.XPath == nil {
		return
	}
	b.tests = append(b.tests, assertionsOf(t)...)
	for _, a := range e.Alternatives {
		b.tests = append(b.tests, a.Test)
	}
}

// chooseAlternative returns the type that an element's attributes give it. It writes the
// attributes anew for that type, which may then choose another.
func (b *builder) chooseAlternative(n *node, e *model.Field, t *model.Type) *model.Type {
	for range len(e.Alternatives) + 1 {
		chosen, err := b.schema.Choose(e, n.attributeTexts, b.inherited)
		switch {
		case err != nil || (chosen.Has(bind.Abstract) && t.DerivesFrom(chosen)):
			return t
		case chosen == t:
			n.xsiType = xsd.QName{}
			return t
		}
		earlier := n.attributes
		t, n.attributes = chosen, nil
		b.enter(e, t)
		b.attributes(n, t)
		for _, a := range n.attributes { // so that the same type is likely to be chosen again
			if i := slices.IndexFunc(earlier, func(old *node) bool { return old.name == a.name }); i >= 0 && !a.isFixed && a.values.Check(earlier[i].text, nil) == nil {
				a.text = earlier[i].text
			}
		}
	}
	return t
}

func (n *node) attributeTexts(yield func(model.Name, string) bool) {
	for _, a := range n.attributes {
		if !yield(a.name, a.text) {
			return
		}
	}
}
