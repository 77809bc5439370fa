package xsd

import "strings"

// textStore makes short strings out of small shared blocks, to save an allocation for each.
// A string thus keeps at most one block alive, and what a block holds is never written again.
// A decoder that is reused goes on in the same block, since a small message would waste most of one.
type textStore struct{ block strings.Builder }

const textBlockSize = 256

// keep works on a nil store too.
func (s *textStore) keep(text []byte) string {
	if s == nil || len(text) < 2 || len(text) > textBlockSize/2 {
		return string(text)
	}
	if s.block.Cap()-s.block.Len() < len(text) {
		size := min(max(2*s.block.Cap(), 2*len(text), textBlockSize/4), textBlockSize) // a small message needs little
		s.block.Reset()
		s.block.Grow(size)
	}
	start := s.block.Len()
	s.block.Write(text)
	return s.block.String()[start:]
}
