package contentmodel

// maxInclusionWork bounds the particles that one call of Includes can visit.
const maxInclusionWork = 1 << 24

// Includes reports whether m allows every list of children that other does. Both must have the same
// symbols. It gives false where it cannot tell: for an unordered model, or one with very many states.
func (m *Model) Includes(other *Model) bool {
	if m.unordered != nil || other.unordered != nil {
		return false
	}
	type pair struct{ wide, narrow *state }
	seen, work := map[pair]bool{}, 0
	for queue := []pair{{m.start, other.start}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if at.narrow.complete && !at.wide.complete {
			return false
		}
		for symbol := range m.alphabet.Symbols {
			if work += m.nodes + other.nodes; work > maxInclusionWork {
				return false
			}
			narrow := other.step(at.narrow, symbol)
			if narrow == dead {
				continue
			}
			next := pair{m.step(at.wide, symbol), narrow}
			if next.wide.next == nil || narrow.next == nil {
				return false
			}
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}
