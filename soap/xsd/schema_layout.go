package xsd

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/identity"
)

// layout is the fields of a complex type, with those that it inherits, and its content model.
type layout struct {
	// What decoding reads for every element comes first, to share cache lines.
	value         *field
	requiredAttrs int
	mixed         bool
	start         contentmodel.Matcher // if the model is ordered
	// guessable has a bit for each of the first terms that is plain, required and in guessSpace.
	guessable  uint64
	guessSpace string
	content    []*field
	// A child's symbol is the number of the term that has its name, or else stands for its namespace.
	terms []term
	index []int32
	attrs []*field

	model        *contentmodel.Model
	anyAttr      *field
	scopedFields []*field // the attributes and the text that can hold a QName
	textPlaces   []place
	byLocal      map[string][]int
	wildcards    []int
	spaces       []string // those that a wildcard mentions
	tables       []bind.Field
	particle     *contentmodel.Particle
}

// term is a distinct element name or wildcard, and the places where a match can be stored.
// It fills one cache line.
type term struct {
	name QName
	*field
	first place
	plain bool // that place is a lone field whose text only needs parsing
	*termDetails
}

type termDetails struct {
	places []place
	label  string
}

// place is a field of the content, or one member of it if it is a group.
type place struct {
	index, member int32
}

const notInGroup = -1

func newLayout(s *Schema, table *bind.Complex, inherited *layout) *layout {
	l := &layout{tables: table.Fields, byLocal: map[string][]int{}}
	if inherited != nil {
		l.tables = slices.Concat(inherited.tables, table.Fields)
	}
	labels := contentmodel.Labels{}
	for _, f := range newFields(s, l.tables, table) {
		switch f.Kind {
		case bind.Attribute:
			if l.attrs = append(l.attrs, f); !f.is(bind.Optional) {
				l.requiredAttrs++
			}
		case bind.AnyAttribute:
			l.anyAttr = f
		case bind.Value:
			l.value = f
		default:
			l.addContent(s, f, labels)
		}
		if (f.Kind == bind.Attribute || f.Kind == bind.Value) && f.typ.ready().scoped {
			l.scopedFields = append(l.scopedFields, f)
		}
	}
	l.particle = l.ownParticle(table, len(l.tables)-len(table.Fields))
	if inherited != nil {
		l.particle = sequence(inherited.particle, l.particle)
	}
	l.model = contentmodel.Compile(l.particle, l.alphabet())
	l.start, l.mixed = l.model.Start(), len(l.textPlaces) > 0
	l.indexTerms()
	l.findGuessable()
	return l
}

// findGuessable leaves out what is optional, since a wrong guess costs more than a right one saves.
func (l *layout) findGuessable() {
	if l.mixed || l.start.Unordered() {
		return
	}
	for i := range min(len(l.terms), 64) {
		if t := &l.terms[i]; t.plain && !t.is(bind.Optional) && (l.guessable == 0 || t.name.Space == l.guessSpace) {
			l.guessable, l.guessSpace = l.guessable|1<<i, t.name.Space
		}
	}
}

func newFields(s *Schema, tables []bind.Field, owner *bind.Complex) []*field {
	fields := make([]*field, len(tables))
	for i, table := range tables {
		fields[i] = &field{Field: table, typ: s.find(cmp.Or(table.Type, "xs:anyType")), slot: owner.Slot, number: i, inArray: owner.Is&bind.Array != 0}
		fields[i].constraints = identity.Compile(table.Constraints)
		if f := fields[i]; f.Kind == bind.Element && f.Is&(bind.Nillable|bind.NilPointer) == 0 && f.typ.complexTable == nil && !f.typ.open {
			f.leaf = xmlio.NewLeaf(f.name(), s.Tables.Prefixes)
			t := f.typ.ready() // a simple type cannot lead back here
			f.plain = t.hasPlainText() && t.item == nil && !t.holdsID && !f.is(bind.Fixed) && f.constraints == nil
		}
	}
	return fields
}

func (l *layout) addContent(s *Schema, f *field, labels contentmodel.Labels) {
	index := int32(len(l.content))
	l.content = append(l.content, f)
	if f.Kind != bind.Group {
		l.addPlace(f, place{index, notInGroup}, labels)
		return
	}
	item := f.typ.complexTable
	f.members = newFields(s, item.Fields, item)
	branch := 0
	for i, member := range f.members {
		if item.Is&bind.Choice != 0 && !member.is(bind.SameBranch) {
			branch++
		}
		member.branch = branch
		l.addPlace(member, place{index, int32(i)}, labels)
	}
}

func (l *layout) addPlace(f *field, p place, labels contentmodel.Labels) {
	if f.Kind == bind.Text {
		l.textPlaces = append(l.textPlaces, p)
		return
	}
	const processing = bind.Except | bind.Lax | bind.Skip
	for _, i := range l.byLocal[f.Name] {
		if t := &l.terms[i]; t.Space == f.Space && slices.Equal(t.Spaces, f.Spaces) && t.Is&processing == f.Is&processing {
			f.term, t.places = i, append(t.places, p)
			return
		}
	}
	f.term = len(l.terms)
	l.terms = append(l.terms, term{
		name: f.name(), field: f, first: p, termDetails: &termDetails{[]place{p}, labels.Add(f.Name)},
		plain: f.plain && p.member == notInGroup && !f.repeated(),
	})
	l.byLocal[f.Name] = append(l.byLocal[f.Name], f.term)
	if f.Kind == bind.AnyElement {
		l.wildcards, l.spaces = append(l.wildcards, f.term), append(l.spaces, f.Spaces...)
	}
}

func sequence(children ...*contentmodel.Particle) *contentmodel.Particle {
	return &contentmodel.Particle{Kind: contentmodel.Sequence, Children: children, Min: 1, Max: 1}
}

func (l *layout) ownParticle(table *bind.Complex, firstOwn int) *contentmodel.Particle {
	if table.Model != "" {
		return contentmodel.Parse(table.Model)
	}
	own := slices.DeleteFunc(slices.Clone(l.content), func(f *field) bool { return f.number < firstOwn })
	return sequence(l.implied(own, false)...)
}

// implied gives the model that fields stand for when the type states none.
func (l *layout) implied(fields []*field, branches bool) (particles []*contentmodel.Particle) {
	for _, f := range fields {
		p := sequence()
		switch {
		case f.Kind == bind.Text:
			continue
		case f.Kind != bind.Group:
			p.Kind, p.Term = contentmodel.Leaf, l.terms[f.term].label
		case f.typ.is(bind.Choice):
			p.Kind, p.Children = contentmodel.Choice, l.implied(f.members, true)
		default:
			p.Children = l.implied(f.members, false)
		}
		if f.is(bind.Optional) && !branches {
			p.Min = 0
		}
		if f.repeated() {
			p.Max = contentmodel.Unbounded
		}
		particles = append(particles, p)
	}
	return particles
}

func (l *layout) alphabet() contentmodel.Alphabet {
	numbers := make(map[string]int, len(l.terms))
	for i, t := range l.terms {
		numbers[t.label] = i
	}
	return contentmodel.Alphabet{Terms: numbers, Symbols: len(l.terms) + len(l.spaces) + 1, Matches: l.matches}
}

func (l *layout) matches(term, symbol int) bool {
	t, space := l.terms[term], symbol-len(l.terms)
	switch {
	case term == symbol || t.Kind != bind.AnyElement:
		return term == symbol
	case space < 0:
		return l.terms[symbol].Kind == bind.Element && t.admits(l.terms[symbol].Space)
	case space < len(l.spaces):
		return t.admits(l.spaces[space])
	}
	return t.is(bind.Except)
}

// describeMissing words one entry of [contentmodel.Matcher.Missing].
func (l *layout) describeMissing(terms []int) string {
	const shown = 8
	var names []string
	for _, i := range terms[:min(len(terms), shown)] {
		names = append(names, cmp.Or(l.terms[i].Name, "(any element)"))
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
