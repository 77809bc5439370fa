package model

import (
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Admits reports whether a wildcard takes names of a namespace.
func (f *Field) Admits(space string) bool {
	return slices.Contains(f.Spaces, space) != f.Has(bind.Except)
}

// AdmitsName reports whether a wildcard takes a name, given whether that has a global declaration.
func (f *Field) AdmitsName(name Name, declared bool) bool {
	return f.Admits(name.Space) && (!declared || !f.Has(bind.NotDefined)) && (f.NotNames == nil || !slices.Contains(f.NotNames, name.String()))
}

// IsOpenContent reports whether the field is a wildcard that stands outside the content model.
func (f *Field) IsOpenContent() bool { return f.Has(bind.Interleave | bind.Suffix) }

func sameWildcard(a, b *Field) bool {
	const properties = bind.Except | bind.Lax | bind.Skip | bind.NotDefined | bind.NotSiblings | bind.Interleave | bind.Suffix
	return slices.Equal(a.Spaces, b.Spaces) && slices.Equal(a.NotNames, b.NotNames) && a.Is&properties == b.Is&properties
}

// nameClasses sorts the children that no term is named for into classes, so that each wildcard of a
// type takes all of a class or none. The classes are: one for each namespace that a wildcard
// mentions, and one for the other namespaces; the same again for names that have a global
// declaration, if that matters; and one for each name that a wildcard refuses.
type nameClasses struct {
	schema      *Schema
	spaces      []string
	mindDefined bool
	names       []Name
}

func (s *nameClasses) add(wildcard *Field) {
	s.spaces, s.mindDefined = append(s.spaces, wildcard.Spaces...), s.mindDefined || wildcard.Has(bind.NotDefined)
	for _, text := range wildcard.NotNames {
		var name Name
		_ = name.UnmarshalText([]byte(text)) // the generator wrote it in this form
		s.names = append(s.names, name)
	}
}

func (s *nameClasses) firstName() int {
	if s.mindDefined {
		return 2 * (len(s.spaces) + 1)
	}
	return len(s.spaces) + 1
}

func (s *nameClasses) classes() int { return s.firstName() + len(s.names) }

func (s *nameClasses) classOf(space string, local []byte) int {
	for i := range s.names {
		if name := &s.names[i]; name.Local == string(local) && name.Space == space {
			return s.firstName() + i
		}
	}
	class := slices.Index(s.spaces, space)
	if class < 0 {
		class = len(s.spaces)
	}
	if s.mindDefined && s.schema.Element(Name{Space: space, Local: string(local)}) != nil {
		class += len(s.spaces) + 1
	}
	return class
}

func (s *nameClasses) admits(wildcard *Field, class int) bool {
	space, defined := class%(len(s.spaces)+1), class > len(s.spaces)
	switch {
	case class >= s.firstName():
		return s.admitsName(wildcard, s.names[class-s.firstName()])
	case defined && wildcard.Has(bind.NotDefined):
		return false
	case space < len(s.spaces):
		return wildcard.Admits(s.spaces[space])
	}
	return wildcard.Has(bind.Except)
}

func (s *nameClasses) admitsName(wildcard *Field, name Name) bool {
	return wildcard.AdmitsName(name, s.mindDefined && s.schema.Element(name) != nil)
}

// LocalElement returns the declaration that a type, or one that it derives from, has for a child's name, or nil.
func (t *Type) LocalElement(name Name) *Field {
	for ; t != nil && t.Layout != nil; t = t.Base {
		if symbol := t.Symbol(name.Space, []byte(name.Local)); symbol < len(t.Terms) {
			return t.Terms[symbol].Field
		}
	}
	return nil
}
