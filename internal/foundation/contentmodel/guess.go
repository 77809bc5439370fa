package contentmodel

import "encoding/binary"

// Guess is a child that has come at the same point before, and so is likely to come again.
type Guess struct{ to *state }

// Found reports whether there is such a child.
func (g Guess) Found() bool { return g.to != nil }

// Term returns the number of the child's term, which is also its symbol.
func (g Guess) Term() int { return int(g.to.term) }

// Length returns that of the child's local name.
func (g Guess) Length() int { return len(g.to.name.text) }

// Guess looks for such a child whose local name begins tag. The tag must have at least eight bytes.
func (p *Matcher) Guess(tag []byte) Guess {
	head := binary.LittleEndian.Uint64(tag)
	for i := range p.state.seen {
		to := p.state.seen[i].Load()
		if to == nil {
			break
		}
		name, n := &to.name, len(to.name.text)
		switch {
		case n >= len(tag) || (tag[n] != '>' && tag[n] != ' ' && tag[n] != '/'):
		case n < 8 && head&(1<<(8*uint(n)%64)-1) == name.head,
			n >= 8 && head == name.head && binary.LittleEndian.Uint64(tag[n-8:n]) == name.tail && (n <= 16 || string(tag[:n]) == name.text):
			return Guess{to}
		}
	}
	return Guess{}
}

// Take is [Matcher.Step] for a child that was guessed right.
func (p *Matcher) Take(g Guess) { p.state = g.to }

// spelling is a name with its first and last eight bytes as words, which are all of most names.
type spelling struct {
	head, tail uint64
	text       string
}

func spell(name string) spelling {
	var head, tail [8]byte
	length := copy(head[:], name)
	copy(tail[:], name[len(name)-length:])
	return spelling{binary.LittleEndian.Uint64(head[:]), binary.LittleEndian.Uint64(tail[:]), name}
}

// see notes a state that has followed s, if there is room. A note is never changed, so that
// goroutines which share the model do not take its memory from each other's caches.
func (s *state) see(next *state) {
	for i := range s.seen {
		if s.seen[i].CompareAndSwap(nil, next) {
			return
		}
	}
}
