package planner

import (
	"path"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
)

// selection is what the chosen operations reach. The nil selection has everything.
type selection struct {
	p          *planner
	operations map[*operationInfo]bool
	roots      map[*rootInfo]bool
	types      map[*typeInfo]bool
	families   map[*typeInfo]bool // types whose derived types have been added
}

func (s *selection) hasOperation(o *operationInfo) bool { return s == nil || s.operations[o] }
func (s *selection) hasRoot(root *rootInfo) bool        { return s == nil || s.roots[root] }
func (s *selection) hasType(t *typeInfo) bool           { return s == nil || s.types[t] || t.Builtin }

func (p *planner) selection() *selection {
	if len(p.Operations) == 0 {
		return nil
	}
	s := &selection{p, map[*operationInfo]bool{}, map[*rootInfo]bool{}, map[*typeInfo]bool{}, map[*typeInfo]bool{}}
	for _, pattern := range p.Operations {
		if _, err := path.Match(pattern, ""); err != nil {
			p.failf("", "the operation pattern %q is malformed", pattern)
		} else if names, found := s.addMatches(pattern); !found {
			p.failf(suggest.Hint(pattern, names), "no operation matches %q", pattern)
		}
	}
	return s
}

// addMatches takes an operation by its name in the contract or in Go, and gives every name.
func (s *selection) addMatches(pattern string) (names []string, found bool) {
	matches := func(name string) bool {
		ok, _ := path.Match(pattern, name)
		return ok
	}
	for _, service := range s.p.services {
		for _, b := range service.bindings {
			for i, o := range b.operations {
				if names = append(names, o.Name.Local); matches(o.Name.Local) || matches(service.methods[i]) {
					s.addOperation(o)
					found = true
				}
			}
		}
	}
	return names, found
}

func (s *selection) addOperation(o *operationInfo) {
	s.operations[o] = true
	roots := slices.Clip(o.faults)
	for _, m := range []*messageInfo{o.input, o.output} {
		if m != nil {
			roots = append(append(roots, m.body), m.headers...)
		}
	}
	for _, root := range roots {
		if root != nil {
			s.addRoot(root)
		}
	}
}

func (s *selection) addRoot(root *rootInfo) {
	s.roots[root] = true
	s.addFamily(root.typ)
}

// addFamily adds the type of an element, with those that an xsi:type can name in its place.
func (s *selection) addFamily(t *typeInfo) {
	if s.families[t] {
		return
	}
	s.families[t] = true
	s.addType(t)
	for _, derived := range t.derived {
		if derived.Name.Local != "" || len(derived.derived) > 0 {
			s.addFamily(derived)
		}
	}
}

func (s *selection) addType(t *typeInfo) {
	if t == nil || s.types[t] {
		return
	}
	s.types[t] = true
	s.addType(t.base)
	for _, part := range simpleParts(t.Type) {
		s.addType(s.p.infos[part])
	}
	for _, f := range t.allFields() {
		switch {
		case f.Element != nil && f.Element.Global:
			s.addRoot(s.p.root(f.Element))
		case f.typ != nil:
			s.addFamily(f.typ)
		}
	}
}
