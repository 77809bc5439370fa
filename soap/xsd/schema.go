package xsd

import (
	"fmt"
	"sync"

	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/widen"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Schema is the types and global elements of a generated package. It links its tables on first
// use, and is safe for concurrent use.
type Schema struct {
	// Tables is set by generated code.
	Tables *bind.Tables

	once   sync.Once
	linked *model.Schema
}

var builtins = sync.OnceValue(func() *model.Builtins { return model.NewBuiltins(values{}) })

// Model returns the linked tables. A nil Schema, which raw XML has, declares nothing.
//
// It is plumbing for package mock.
func (s *Schema) Model() *model.Schema {
	if s == nil {
		return builtins().Empty
	}
	s.once.Do(func() { s.linked = builtins().Link(s.Tables) })
	return s.linked
}

// ParseAs checks text as the simple type with the given ID, and stores it.
//
// It is plumbing for generated parsers and getters.
func (s *Schema) ParseAs(id, text string, into bind.Ref) error {
	t := s.Model().Type(id)
	if err := t.Simple.Check(text, nil); err != nil {
		return fmt.Errorf("%s: %.80q %w", id, text, err)
	}
	return lexical.Parse(t, into, []byte(text), nil, nil)
}

// Widen copies the fields of a restricted complex type into a value of a type that it derives from.
//
// It is plumbing for generated accessors.
func (s *Schema) Widen(id string, value bind.Ref, baseID string, base bind.Ref) {
	if !bind.Absent(value) {
		widen.Copy(model.Occurrence{Value: base, Type: s.Model().Type(baseID)}, model.Occurrence{Value: Clone(value), Type: s.Model().Type(id)})
	}
}
