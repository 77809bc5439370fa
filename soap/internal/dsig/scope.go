package dsig

// scope is a map whose entries last as long as the element that set them.
type scope struct {
	values map[string]string
	undo   []hidden
	marks  []int // the length of undo at each open element
}

type hidden struct {
	key, value string
	wasSet     bool
}

func (s *scope) open() { s.marks = append(s.marks, len(s.undo)) }

func (s *scope) set(key, value string) {
	if s.values == nil {
		s.values = map[string]string{}
	}
	old, wasSet := s.values[key]
	s.undo = append(s.undo, hidden{key, old, wasSet})
	s.values[key] = value
}

func (s *scope) close() {
	mark := s.marks[len(s.marks)-1]
	for i := len(s.undo) - 1; i >= mark; i-- {
		if old := s.undo[i]; old.wasSet {
			s.values[old.key] = old.value
		} else {
			delete(s.values, old.key)
		}
	}
	s.undo, s.marks = s.undo[:mark], s.marks[:len(s.marks)-1]
}
