package xmlio

import "slices"

// Bookmark is the place of an element, which [Reader.Visit] can read out of turn.
type Bookmark struct {
	offset int
	scope  *savedBinding
}

// Bookmark marks the latest start tag. The reader must still be at it.
func (r *Reader) Bookmark() Bookmark {
	return Bookmark{r.tagStart, r.scope.save(r.open[len(r.open)-1].bindings)}
}

// Visit calls read with the reader at a marked start tag, and then puts the reader back inside
// the element that it was in, though no longer at its start tag. What read consumes counts
// against [Limits.Expansion].
func (r *Reader) Visit(mark Bookmark, read func() error) error {
	pos, depth, outer, selfClosed := r.pos, len(r.open), r.scope, r.selfClosed
	var inherited []Namespace
	for b := mark.scope; b != nil; b = b.outer {
		inherited = append(inherited, b.Namespace)
	}
	r.pos, r.scope, r.selfClosed = mark.offset, scope{}, false
	for _, n := range slices.Backward(inherited) {
		r.scope.push(n)
	}
	if err := r.startTag(); err != nil {
		return err
	}
	if err := read(); err != nil {
		return err
	}
	const indexingCost = 32 // as long as it takes to read so many bytes
	cost := r.pos - mark.offset + len(inherited) + indexingCost*max(len(inherited)-scannedBindings, 0)
	r.pos, r.open, r.scope, r.selfClosed = pos, r.open[:depth], outer, selfClosed
	return r.Expand(cost)
}

// FirstChild looks ahead from the latest start tag, at which the reader must still be. It returns
// the zero Name if no child element comes next.
func (r *Reader) FirstChild() Name {
	for {
		ahead := Reader{options: r.options, data: r.data}
		ahead.options.OnForbiddenReference = func(int, string) {}
		var name Name
		err := ahead.Visit(r.Bookmark(), func() error {
			token, err := ahead.NextTag()
			if token == Start && err == nil {
				name = ahead.Name()
			}
			return err
		})
		// An error will be met again when the reader gets there.
		if err == nil || !r.hasMore() || r.extend() != nil {
			return name
		}
	}
}

// Expand counts bytes that a reference adds to the document against [Limits.Expansion].
func (r *Reader) Expand(size int) error {
	r.expanded += size
	if r.expanded-len(r.data) > r.options.Limits.Expansion {
		return r.errorf(r.pos, "%w: references expand to more than %d bytes", ErrLimit, r.options.Limits.Expansion)
	}
	return nil
}
