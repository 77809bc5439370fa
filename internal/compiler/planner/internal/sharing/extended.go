package sharing

import "github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"

// extension spreads, from the types that stand in for a shared one, to the units that hold them.
type extension struct {
	holders  map[Unit][]Unit
	reached  map[Unit]bool
	extended map[Unit]bool
}

func (s *Shared) findExtended(contract *survey.Contract) map[Unit]bool {
	e := extension{holders: map[Unit][]Unit{}, reached: map[Unit]bool{}, extended: map[Unit]bool{}}
	for u := range s.Twins {
		for _, f := range u.Fields() {
			e.holders[Unit{f.Type, f.Item}] = append(e.holders[Unit{f.Type, f.Item}], u)
		}
	}
	for _, t := range contract.Types {
		base, derivesFromShared := s.Type(t.Base)
		if !derivesFromShared || !t.Base.Complex || t.Name.Local == "" {
			continue // no xsi:type can put it in the place of a shared type
		}
		if own, shared := s.Type(t); !shared || own.origin().Source != base.origin().Source {
			e.markHolders(Unit{Type: t.Base})
		}
	}
	return e.extended
}

// markHolders marks whatever has a field that can hold u: one of its type, or of a base of that.
func (e extension) markHolders(u Unit) {
	if e.reached[u] {
		return
	}
	e.reached[u] = true
	for _, holder := range e.holders[u] {
		e.mark(holder)
	}
	if u.Type != nil && u.Type.Base != nil && u.Type.Base.IsStruct() {
		e.markHolders(Unit{Type: u.Type.Base})
	}
}

// mark takes a unit with the types that inherit its fields.
func (e extension) mark(u Unit) {
	if e.extended[u] {
		return
	}
	e.extended[u] = true
	e.markHolders(u)
	if u.Type == nil {
		return
	}
	for _, derived := range u.Type.Derived {
		e.mark(Unit{Type: derived})
	}
}
