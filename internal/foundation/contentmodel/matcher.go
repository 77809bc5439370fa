package contentmodel

// maxReported bounds the search for missing children where minOccurs is large.
const maxReported = 256

// Matcher follows the children of one element.
type Matcher struct {
	model  *Model
	state  *state
	counts *[]int // of each member, where the model is unordered
}

// Start returns a matcher that has seen no child.
func (m *Model) Start() Matcher {
	if m.unordered != nil {
		return Matcher{model: m, counts: new(m.unordered.newCounts())}
	}
	return Matcher{model: m, state: m.start}
}

// Restart is a quick [Model.Start] for a matcher that has seen no child.
func (p *Matcher) Restart() Matcher {
	if p.state == nil {
		return p.model.Start() // its counts cannot be shared
	}
	return *p
}

// Unordered reports whether the order of the children means nothing.
func (p *Matcher) Unordered() bool { return p.state == nil }

// SameState reports whether both matchers will take the same children from here on. It can be
// false when they will.
func (p *Matcher) SameState(other *Matcher) bool { return p.state != nil && p.state == other.state }

// Complete is a quick way to know that nothing is missing. It can be false when nothing is.
func (p *Matcher) Complete() bool { return p.state != nil && p.state.complete }

// Step takes the next child, and gives the term that it matched: the element rather than a
// wildcard, if both can. A child that cannot come next changes nothing.
func (p *Matcher) Step(symbol int) (term int, ok bool) {
	if p.state == nil {
		return p.model.unordered.step(*p.counts, symbol)
	}
	to := p.model.step(p.state, symbol)
	if to.failed() {
		return 0, false
	}
	p.state = to
	return int(to.term), true
}

// TooAmbiguous reports whether Step refuses a child only because matching it would pass [MaxCountings].
func (p *Matcher) TooAmbiguous(symbol int) bool {
	return p.state != nil && p.model.step(p.state, symbol) == tooAmbiguous
}

// Recover takes a child that Step refused, if it would have fitted after some that are
// missing. Each entry of missing is the terms of which one was due. If it fails, missing tells
// how far it searched.
func (p *Matcher) Recover(symbol int) (term int, missing [][]int, ok bool) {
	for at := p.state; at != nil && len(at.missing) > 0 && len(missing) < maxReported; {
		missing = append(missing, at.missing)
		if at = p.model.step(at, at.missing[0]); at.failed() {
			break
		}
		if to := p.model.step(at, symbol); !to.failed() {
			p.state = to
			return int(to.term), missing, true
		}
	}
	return 0, missing, false
}

// Missing returns what must still come before the content can end, in the form of Recover.
func (p *Matcher) Missing() (missing [][]int) {
	if p.state == nil {
		return p.model.unordered.missing(*p.counts)
	}
	for at := p.state; !at.complete && len(missing) < maxReported; at = p.model.step(at, at.missing[0]) {
		if missing = append(missing, at.missing); len(at.missing) == 0 {
			break // an empty choice, which nothing satisfies
		}
	}
	return missing
}
