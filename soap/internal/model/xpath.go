package model

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Test is an XPath expression, which is compiled on its first use.
type Test struct {
	text     string
	compiled func() (predicate.Test, error)
}

func (s *Schema) newTest(table bind.Test) *Test {
	return &Test{xmlchar.Collapse(table.XPath), sync.OnceValues(func() (predicate.Test, error) {
		return s.Tables.XPath.Compile(table.XPath, table.Namespaces)
	})}
}

// Assert evaluates an assertion, and returns why it fails in words that follow its subject.
func (t *Test) Assert(evaluate func(predicate.Test) (bool, error)) error {
	holds := false
	compiled, err := t.compiled()
	if err == nil {
		holds, err = evaluate(compiled)
	}
	switch {
	case err != nil:
		return fmt.Errorf("fails the assertion %.200s: %w", t.text, err)
	case !holds:
		return fmt.Errorf("fails the assertion %.200s", t.text)
	}
	return nil
}

// withAssertions adds assertion facets to a simple type.
func (s *Schema) withAssertions(simple *datatype.Type, tables []bind.Test) *datatype.Type {
	valueType := simple
	for _, table := range tables {
		test := s.newTest(table)
		simple = datatype.Assert(simple, func(text string, scope datatype.Scope) error {
			return test.Assert(func(compiled predicate.Test) (bool, error) {
				return compiled.HoldsFor(predicate.Value{Type: valueType, Text: text, Scope: scope})
			})
		})
	}
	return simple
}

// prepareTests finds the assertions of a complex type, and whether its attributes can be inherited.
func (t *Type) prepareTests(table *bind.Complex) {
	t.Assertions = slices.Clip(t.Base.Assertions)
	for _, test := range table.Assertions {
		t.Assertions = append(t.Assertions, t.Schema.newTest(test))
	}
	t.HasInheritable = slices.ContainsFunc(t.Attrs, isInheritable) || (t.AnyAttr != nil && t.Schema.hasInheritable)
	t.NeedsXPath = t.HasInheritable || len(t.Assertions) > 0
}

func isInheritable(f *Field) bool { return f.Has(bind.Inheritable) }

type alternative struct {
	test *Test // nil if it always applies
	typ  *Type
}

func (s *Schema) linkAlternatives(element *bind.Field) (choices []alternative) {
	for _, table := range element.Alternatives {
		a := alternative{typ: s.find(table.Type)}
		if table.Test.XPath != "" {
			a.test = s.newTest(table.Test)
		}
		choices = append(choices, a)
	}
	return choices
}

// IsAlternative reports whether an alternative of the element has the type t.
func (f *Field) IsAlternative(t *Type) bool {
	return slices.ContainsFunc(f.choices, func(a alternative) bool { return a.typ == t })
}

// Attributes are the names and texts of an element's attributes.
type Attributes = iter.Seq2[Name, string]

// Inherited is the inheritable attributes of the open elements, the outermost first.
type Inherited []Attr

// With adds the inheritable attributes of an element. Its type t is xs:anyType where the schema does not describe it.
func (in Inherited) With(s *Schema, t *Type, attributes Attributes) Inherited {
	wildcard := s.Lax
	if t.Layout != nil {
		wildcard = t.AnyAttr
		for _, f := range t.Attrs {
			if isInheritable(f) && f.Has(bind.Default|bind.Fixed) {
				in = append(in, Attr{Name: f.QName(), Value: f.Value})
			}
		}
	}
	for name, text := range attributes {
		var declaration *Field
		if t.Layout != nil {
			declaration = t.Attribute(name.Space, []byte(name.Local))
		}
		if declaration == nil && wildcard != nil && !wildcard.Has(bind.Skip) {
			declaration = s.Attribute(name)
		}
		if declaration != nil && isInheritable(declaration) {
			in = append(in, Attr{Name: name, Value: text})
		}
	}
	return in
}

// ErrErrorType is the fault of an element whose alternative is xs:error.
var ErrErrorType = errors.New("with these attributes the element has the type xs:error, which allows nothing")

// Choose returns the type that the alternatives of an element give it. With an error, it returns the declared type.
func (s *Schema) Choose(f *Field, own Attributes, inherited Inherited) (*Type, error) {
	var tree predicate.Tree
	if f.choices[0].test != nil {
		tree = s.NewTree()
		defer s.ReleaseTree(tree)
		describe(tree, f.QName(), own, inherited)
	}
	for _, a := range f.choices {
		var err error
		if a.test != nil {
			err = a.test.Assert(tree.Holds)
		}
		switch {
		case errors.Is(err, predicate.ErrTooCostly):
			return f.Type, fmt.Errorf("the test %.200s cannot choose a type: %w", a.test.text, predicate.ErrTooCostly)
		case err != nil:
		case a.typ.ID == "xs:error":
			return f.Type, ErrErrorType
		default:
			return a.typ.Ready(), nil
		}
	}
	return f.Type, nil
}

// ChooseForRaw returns the type that alternatives give an element of xs:anyType whose place is not
// known. It returns nil unless its name and its own attributes leave no doubt.
func (s *Schema) ChooseForRaw(tree Raw) (chosen *Type) {
	own := func(yield func(Name, string) bool) {
		for attr := range tree.Attrs() {
			if !yield(attr.Name, attr.Value) {
				return
			}
		}
	}
	for _, f := range s.openElements()[*tree.Name] {
		if !f.Chooses {
			return nil
		}
		t, err := s.Choose(f, own, nil)
		if err != nil || t.Open || (chosen != nil && t != chosen) {
			return nil
		}
		chosen = t
	}
	return chosen
}

// openElements returns the declarations of xs:anyType by name, or nil if a test can depend on an ancestor.
func (s *Schema) openElements() map[Name][]*Field {
	type key struct{}
	return Memo(s, key{}, func() map[Name][]*Field {
		tables := slices.Concat(s.Tables.Elements, s.Tables.Attributes)
		for _, t := range s.Tables.Complex {
			tables = append(tables, t.Fields...)
		}
		found := map[Name][]*Field{}
		for _, table := range tables {
			if table.Is&bind.Inheritable != 0 {
				return nil
			}
			if table.Kind == bind.Element && table.Type == s.AnyType.ID {
				f := s.newRoot(&table, s.AnyType)
				found[f.QName()] = append(found[f.QName()], f)
			}
		}
		return found
	})
}

// describe builds what the test of an alternative sees: an element with only untyped attributes.
func describe(tree predicate.Tree, name Name, own Attributes, inherited Inherited) {
	tree.Start(name, nil)
	seen := map[Name]bool{}
	add := func(name Name, text string) {
		if !seen[name] {
			seen[name] = true
			tree.Attribute(name, predicate.Value{Text: text})
		}
	}
	for name, text := range own {
		add(name, text)
	}
	for _, attr := range slices.Backward(inherited) {
		add(attr.Name, attr.Value)
	}
	tree.End()
}

// NewTree returns an empty tree for tests. The schema must have some.
func (s *Schema) NewTree() predicate.Tree {
	if tree, ok := s.trees.Get().(predicate.Tree); ok {
		return tree
	}
	return s.Tables.XPath.NewTree()
}

// ReleaseTree keeps a small tree for a later call of [Schema.NewTree].
func (s *Schema) ReleaseTree(tree predicate.Tree) {
	const small = 64 << 10
	if tree.Size() <= small {
		tree.Reset()
		s.trees.Put(tree)
	}
}
