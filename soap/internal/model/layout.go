package model

import (
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Layout is the fields of a complex type, with those that it inherits, and its content model.
type Layout struct {
	// What decoding reads for every element comes first, to share cache lines.
	Value         *Field // the simple content
	RequiredAttrs int
	Mixed         bool
	// LosesOrder says that the children can have an order which the fields do not keep, and which is worth a note.
	LosesOrder bool
	// ChecksOpenChildren says that what a wildcard takes must agree with the type's own declarations, as in XML Schema 1.1.
	ChecksOpenChildren bool
	// Empty says that not even white space is allowed. Only documents of XML Schema 1.1 are held to that.
	Empty bool
	start contentmodel.Matcher
	// Guessable has a bit for each of the first terms that is plain, required and in GuessSpace.
	Guessable  uint64
	GuessSpace string
	Content    []*Field // the fields that hold children and runs of text
	Terms      []Term
	index      []int32 // a hash table of the terms, if they are many
	Attrs      []*Field

	model        *contentmodel.Model
	AnyAttr      *Field
	ScopedFields []*Field         // the attributes and the text that can hold a QName
	TermsByLocal map[string][]int // the numbers of the terms, by their local names
	Wildcards    []int            // the numbers of the terms that are wildcards
	Fields       []*Field         // all of them, in the order of the struct
	Particle     *contentmodel.Particle
	textPlaces   []Place
	strangers    strangers
	// OpenContent is the last field of the content, if the type has that.
	OpenContent *Field
}

func newLayout(s *Schema, table *bind.Complex, inherited *Layout) *Layout {
	var tables []bind.Field
	if inherited != nil {
		for _, f := range inherited.Fields {
			tables = append(tables, f.Field)
		}
	}
	l := &Layout{Fields: newFields(s, append(tables, table.Fields...), table), TermsByLocal: map[string][]int{}, strangers: strangers{schema: s}}
	labels := contentmodel.Labels{}
	for _, f := range l.Fields {
		switch f.Kind {
		case bind.Attribute:
			if l.Attrs = append(l.Attrs, f); !f.Has(bind.Optional) {
				l.RequiredAttrs++
			}
		case bind.AnyAttribute:
			l.AnyAttr = f
		case bind.Value:
			l.Value = f
		default:
			if f.IsOpenContent() {
				l.OpenContent = f // in the place of an inherited one, whose Go field it shares
			} else {
				l.addContent(s, f, labels)
			}
		}
		if (f.Kind == bind.Attribute || f.Kind == bind.Value) && f.Type.Ready().Scoped {
			l.ScopedFields = append(l.ScopedFields, f)
		}
	}
	l.Particle = l.ownParticle(table, len(tables))
	if inherited != nil {
		l.Particle = sequence(inherited.Particle, l.Particle)
	}
	if l.OpenContent != nil {
		l.addPlace(l.OpenContent, Place{int32(len(l.Content)), outsideModel}, labels)
		l.Content = append(l.Content, l.OpenContent)
	}
	l.model = contentmodel.Compile(l.Particle, l.alphabet(s.Tables.XSD11))
	l.start, l.Mixed = l.model.Start(), len(l.textPlaces) > 0
	l.LosesOrder = l.OpenContent != nil || (s.Tables.XSD11 && l.start.Unordered())
	l.ChecksOpenChildren, l.Empty = s.Tables.XSD11 && l.Wildcards != nil, s.Tables.XSD11 && !s.Tables.Open && l.Content == nil && table.Model == ""
	l.indexTerms()
	l.findGuessable()
	return l
}

// StartMatcher makes m a matcher that has seen no child.
func (l *Layout) StartMatcher(m *contentmodel.Matcher) {
	if *m = l.start; m.Unordered() {
		*m = l.model.Start() // its counts cannot be shared
	}
}

// HasAttrs reports whether the type has a field for any attribute. It can be called on nil.
func (l *Layout) HasAttrs() bool { return l != nil && (len(l.Attrs) > 0 || l.AnyAttr != nil) }

// Attribute returns the field of a declared attribute, or nil.
func (l *Layout) Attribute(space string, local []byte) *Field {
	for _, f := range l.Attrs {
		if f.Name == string(local) && f.Space == space {
			return f
		}
	}
	return nil
}

// OpenAttrs returns the attributes that a struct holds for its wildcard.
func (l *Layout) OpenAttrs(owner bind.Ref) iter.Seq[*Attr] {
	return func(yield func(*Attr) bool) {
		for at := 0; l.AnyAttr != nil; at++ {
			if attr := l.AnyAttr.Type.Schema.Values.Attr(l.AnyAttr.At(owner, at)); attr == nil || !yield(attr) {
				return
			}
		}
	}
}

// findGuessable leaves out what is optional, since a wrong guess costs more than a right one saves.
func (l *Layout) findGuessable() {
	if l.Mixed || l.start.Unordered() {
		return
	}
	for i := range min(len(l.Terms), 64) {
		if t := &l.Terms[i]; t.Lone && !t.Has(bind.Optional) && (l.Guessable == 0 || t.Space == l.GuessSpace) {
			l.Guessable, l.GuessSpace = l.Guessable|1<<i, t.Space
		}
	}
}

func (l *Layout) addContent(s *Schema, f *Field, labels contentmodel.Labels) {
	index := int32(len(l.Content))
	l.Content = append(l.Content, f)
	if f.Kind != bind.Group {
		l.addPlace(f, Place{index, notInGroup}, labels)
		return
	}
	item := f.Type.ComplexTable
	f.Members = newFields(s, item.Fields, item)
	branch := 0
	for i, member := range f.Members {
		if item.Is&bind.Choice != 0 && !member.Has(bind.SameBranch) {
			branch++
		}
		member.Branch = branch
		l.addPlace(member, Place{index, int32(i)}, labels)
	}
}

func sequence(children ...*contentmodel.Particle) *contentmodel.Particle {
	return &contentmodel.Particle{Kind: contentmodel.Sequence, Children: children, Min: 1, Max: 1}
}

func (l *Layout) ownParticle(table *bind.Complex, firstOwn int) *contentmodel.Particle {
	if table.Model != "" {
		return contentmodel.Parse(table.Model)
	}
	own := slices.DeleteFunc(slices.Clone(l.Content), func(f *Field) bool { return f.number < firstOwn })
	return sequence(l.impliedParticles(own, false)...)
}

// impliedParticles returns the model that fields stand for when their type states none.
func (l *Layout) impliedParticles(fields []*Field, areBranches bool) (particles []*contentmodel.Particle) {
	for _, f := range fields {
		p := sequence()
		switch {
		case f.Kind == bind.Text:
			continue
		case f.Kind != bind.Group:
			p.Kind, p.Term = contentmodel.Leaf, l.Terms[f.Term].Label
		case f.Type.Has(bind.Choice):
			p.Kind, p.Children = contentmodel.Choice, l.impliedParticles(f.Members, true)
		default:
			p.Children = l.impliedParticles(f.Members, false)
		}
		if f.Has(bind.Optional) && !areBranches {
			p.Min = 0
		}
		if f.Repeated() {
			p.Max = contentmodel.Unbounded
		}
		particles = append(particles, p)
	}
	return particles
}
