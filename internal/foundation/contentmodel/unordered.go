package contentmodel

import "slices"

// unordered matches xs:all by counting. Vendors also put xs:all beside other particles, which
// XML Schema 1.0 forbids; the whole of such a model is taken as unordered.
type unordered struct {
	members  []member
	optional bool
	alphabet Alphabet
	memberOf map[int]int // by term
}

type member struct {
	terms    []int
	min, max int
}

func hasAll(p *Particle) bool { return p.Kind == All || slices.ContainsFunc(p.Children, hasAll) }

func newUnordered(root *Particle, alphabet Alphabet) *unordered {
	u := &unordered{optional: root.Emptiable(), alphabet: alphabet, memberOf: map[int]int{}}
	u.add(root)
	return u
}

func (u *unordered) add(p *Particle) {
	if (p.Kind == All || p.Kind == Sequence) && p.Max == 1 && (p.Min == 1 || hasAll(p)) {
		for _, child := range p.Children {
			u.add(child)
		}
		return
	}
	m := member{min: p.Min, max: p.Max}
	if p.Emptiable() {
		m.min = 0
	}
	var collect func(*Particle)
	collect = func(q *Particle) {
		if q.Kind == Leaf {
			m.terms = append(m.terms, u.alphabet.Terms[q.Term])
		}
		if (q != p && q.Max != 1) || (q.Kind != Leaf && q.Kind != Choice) {
			m.max = Unbounded
		}
		for _, child := range q.Children {
			collect(child)
		}
	}
	collect(p)
	for _, term := range m.terms {
		if earlier, repeated := u.memberOf[term]; repeated {
			if earlier < len(u.members) {
				u.members[earlier].max, m.min = Unbounded, 0
			}
		} else {
			u.memberOf[term] = len(u.members)
		}
	}
	u.members = append(u.members, m)
}

// newCounts returns a count for each member, and a last one for the open content.
func (u *unordered) newCounts() []int { return make([]int, len(u.members)+1) }

func (u *unordered) step(counts []int, symbol int) (term int, ok bool) {
	open, openCount := u.alphabet.Open, &counts[len(u.members)]
	if *openCount == 0 || !open.Suffix {
		if term, ok = u.stepMember(counts, symbol); ok {
			return term, true
		}
	}
	if !u.alphabet.isOpenTo(symbol) || (open.Suffix && *openCount == 0 && u.missing(counts) != nil) {
		return 0, false
	}
	*openCount++
	return open.Term, true
}

func (u *unordered) stepMember(counts []int, symbol int) (term int, ok bool) {
	if i, named := u.memberOf[symbol]; named && counts[i] != u.members[i].max {
		counts[i]++
		return symbol, true
	}
	for i, m := range u.members {
		for _, term := range m.terms {
			if counts[i] != m.max && u.alphabet.Matches(term, symbol) {
				counts[i]++
				return term, true
			}
		}
	}
	return 0, false
}

func (u *unordered) missing(counts []int) (missing [][]int) {
	if u.optional && !slices.ContainsFunc(counts[:len(u.members)], func(n int) bool { return n > 0 }) {
		return nil
	}
	for i, m := range u.members {
		if counts[i] < m.min {
			missing = append(missing, m.terms)
		}
	}
	return missing
}
