// Package storage is the planner's phase that decides how Go holds each value, before anything
// has a name: which types get an interface, which required fields need a pointer, and what
// each simple type is made of.
package storage

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// Options are those of package generator, which documents them.
type Options struct {
	BigIntegers bool
	Map         map[string]string
	// Guessed says that the options are those of an importing package, so that Map may name types
	// which this contract lacks.
	Guessed bool
}

// Storage is the decisions of this phase.
type Storage struct {
	// Mapped are the user's own types that hold some simple type.
	Mapped []plan.Type
	// Reserved are the names of those that the user declares in the generated package.
	Reserved []string

	shared   *sharing.Shared
	values   valuespace.Cache
	adopted  map[*survey.Field]*Simple
	simples  map[*survey.Type]*Simple
	indirect map[*survey.Field]bool
}

// Decide gives a usable Storage even with an error, so that later phases can add theirs.
// What is shared is held as in the Storage of its source.
func Decide(contract *survey.Contract, shared *sharing.Shared, imports map[*sharing.Source]*Storage, options Options) (*Storage, error) {
	s := &Storage{
		shared: shared, values: valuespace.Cache{}, simples: map[*survey.Type]*Simple{},
		adopted: map[*survey.Field]*Simple{}, indirect: map[*survey.Field]bool{},
	}
	mappings, err := resolveMappings(contract, s.values, options.Map)
	s.Mapped, s.Reserved = mappings.targets(), mappings.local
	choose := chooser{Storage: s, bigIntegers: options.BigIntegers, mapped: mappings.types, imports: imports}
	for _, t := range slices.Concat(contract.Builtins, contract.Types) {
		switch twin, isShared := shared.Type(t); {
		case t.Complex:
			choose.adoptFields(sharing.Unit{Type: t})
		case isShared:
			s.simples[t] = choose.adopt(t, twin)
		default:
			s.simples[t] = choose.simple(t)
		}
	}
	for _, item := range contract.Items {
		choose.adoptFields(sharing.Unit{Item: item})
	}
	s.breakRecursion(contract.Types)
	if options.Guessed {
		return s, nil
	}
	return s, errors.Join(err, choose.checkMappings(contract.Types))
}

// Values gives the value space of a simple type.
func (s *Storage) Values(t *survey.Type) *datatype.Type { return s.values.Of(t.Type) }

// Simple gives how a simple type is held.
func (s *Storage) Simple(t *survey.Type) *Simple { return s.simples[t] }

// SimpleOf gives how the simple type of a field is held.
func (s *Storage) SimpleOf(f *survey.Field) *Simple { return cmp.Or(s.adopted[f], s.simples[f.Type]) }

// Indirect reports whether a required struct is held by pointer.
func (s *Storage) Indirect(f *survey.Field) bool { return s.indirect[f] }

// Polymorphic reports whether elements of a type are held as its interface.
func (s *Storage) Polymorphic(t *survey.Type) bool {
	twin, shared := s.shared.Type(t)
	return t.Replaceable || (shared && twin.Source.Polymorphic(twin.Type))
}

// HasInterface reports whether an interface stands for a type and those derived from it.
func (s *Storage) HasInterface(t *survey.Type) bool {
	twin, shared := s.shared.Type(t)
	return (len(t.Derived) > 0 && t.Name.Local != "") || (shared && twin.Source.HasInterface(twin.Type))
}

// Interfaces gives t, which may be nil, and the types that it derives from, nearest first,
// if they have an interface.
func (s *Storage) Interfaces(t *survey.Type) (found []*survey.Type) {
	for ; t != nil; t = t.Base {
		if s.HasInterface(t) {
			found = append(found, t)
		}
	}
	return found
}

// CommonBase gives the nearest type whose interface can hold any branch of a choice of single
// elements, or nil.
func (s *Storage) CommonBase(item *survey.Item) *survey.Type {
	var common []*survey.Type
	for i, f := range item.Fields {
		if !item.Choice || f.Element == nil || f.Element.Nillable || f.Repeated || f.SameBranch {
			return nil
		}
		if own := s.Interfaces(f.Type); i == 0 {
			common = own
		} else {
			common = slices.DeleteFunc(common, func(t *survey.Type) bool { return !slices.Contains(own, t) })
		}
	}
	if len(common) == 0 {
		return nil
	}
	return common[0]
}
