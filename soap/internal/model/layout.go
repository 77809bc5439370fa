package model

import (
	"cmp"
	"iter"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Layout is the fields of a complex type, with those that it inherits, and its content model.
type Layout struct {
	// What decoding reads for every element comes first, to share cache lines.
	start   contentmodel.Matcher
	Content []*Field // the fields that hold children and runs of text
	Mixed   bool
	// LosesOrder says that the children can have an order which the fields do not keep, and which is worth a note.
	LosesOrder bool
	// ChecksOpenChildren says that what a wildcard takes must agree with the type's own declarations, as in XML Schema 1.1.
	ChecksOpenChildren bool
	// Empty says that not even white space is allowed. Only documents of XML Schema 1.1 are held to that.
	Empty         bool
	RequiredAttrs int32
	// Space is the first namespace of the terms. Only children in it are guessed.
	Space string
	Terms []Term
	Value *Field // the simple content
	Attrs []*Field

	index        []int32 // a hash table of the terms, by their local names
	spelled      sync.Once
	AnyAttr      *Field
	ScopedFields []*Field // the attributes and the text that can hold a QName
	Wildcards    []int    // the numbers of the terms that are wildcards
	Fields       []*Field // all of them, in the order of the struct
	table        *bind.Complex
	inherited    *Layout // nil unless the type extends another complex type
	textPlaces   []Place
	nameClasses  nameClasses
	// OpenContent is the last field of the content, if the type has that.
	OpenContent *Field
}

func newLayout(s *Schema, table *bind.Complex, inherited *Layout) *Layout {
	l, terms := &Layout{table: table, inherited: inherited, nameClasses: nameClasses{schema: s}}, termsByLocal{}
	l.Fields = newFields(s, cmp.Or(inherited, new(Layout)).Fields, table)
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
				l.addContent(s, f, terms)
			}
		}
		if (f.Kind == bind.Attribute || f.Kind == bind.Value) && f.Type.Ready().Scoped {
			l.ScopedFields = append(l.ScopedFields, f)
		}
	}
	if l.OpenContent != nil {
		l.addPlace(l.OpenContent, Place{int32(len(l.Content)), outsideModel}, terms)
		l.Content = append(l.Content, l.OpenContent)
	}
	l.start, l.Mixed = contentmodel.Compile(l.Particle(), l.alphabet(s.Tables.XSD11)).Start(), len(l.textPlaces) > 0
	l.LosesOrder = l.OpenContent != nil || (s.Tables.XSD11 && l.start.Unordered())
	l.ChecksOpenChildren, l.Empty = s.Tables.XSD11 && l.Wildcards != nil, s.Tables.XSD11 && !s.Tables.Open && l.Content == nil && table.Model == ""
	l.indexTerms()
	return l
}

// Matcher returns a matcher for the content model that has seen no child.
func (l *Layout) Matcher() contentmodel.Matcher { return l.start.Restart() }

// Spell gives each element of a complex type's content its Tags, which only encoding needs.
func (t *Type) Spell() { t.spelled.Do(func() { t.spell(t.Content) }) }

func (t *Type) spell(fields []*Field) {
	for _, f := range fields {
		if t.spell(f.Members); f.Kind == bind.Element {
			f.Tags = xmlio.NewLeaf(f.QName(), t.Schema.Tables.Prefixes)
		}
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

func (l *Layout) addContent(s *Schema, f *Field, terms termsByLocal) {
	index := int32(len(l.Content))
	l.Content = append(l.Content, f)
	if f.Kind != bind.Group {
		l.addPlace(f, Place{index, notInGroup}, terms)
		return
	}
	item := f.Type.ComplexTable
	f.Members = newFields(s, nil, item)
	branch := 0
	for i, member := range f.Members {
		if item.Is&bind.Choice != 0 && !member.Has(bind.SameBranch) {
			branch++
		}
		member.Branch = branch
		l.addPlace(member, Place{index, int32(i)}, terms)
	}
}
