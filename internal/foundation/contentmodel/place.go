package contentmodel

import "slices"

// MaxCountings bounds the different ways in which the children so far can be counted against
// nested or ambiguous repetitions, at one leaf.
const MaxCountings = 32

// place is a node that has matched from least to most times, inside the places that enclose it.
// A range stands for all the ways to count an ambiguous model such as (a{1,2}){2000,3000}.
type place struct {
	node        *node
	least, most int
	outer       *place
}

func (p *place) canEnd() bool { return p.most >= p.node.min }

// trimmed drops the counts that allow no more than another one in the range does.
func (p place) trimmed() *place {
	if n := p.node; n.max == Unbounded {
		p.most = min(p.most, max(n.min, 1))
		p.least = p.most
	} else {
		p.most = min(p.most, max(p.least, n.min))
	}
	return &p
}

// countsCover reports whether the counts of p allow everything that those of q do.
func (p *place) countsCover(q *place) bool {
	if p.node.max == Unbounded {
		return p.most >= q.most
	}
	return p.least <= q.least && (p.most >= q.most || p.canEnd())
}

// covers reports whether p allows everything that q, at the same node, allows.
func (p *place) covers(q *place) bool {
	for ; p != q; p, q = p.outer, q.outer {
		if !p.countsCover(q) {
			return false
		}
	}
	return true
}

// union returns one place that allows just what p and q, at the same node, do, or nil if there is none.
func (p *place) union(q *place) *place {
	switch {
	case p.covers(q):
		return p
	case q.covers(p):
		return q
	case p.least == q.least && p.most == q.most:
		if outer := p.outer.union(q.outer); outer != nil {
			return &place{p.node, p.least, p.most, outer}
		}
	case p.outer.covers(q.outer) && q.outer.covers(p.outer):
		// Each count allows a run of further repetitions. Runs that touch are one run.
		if gap := max(p.least-q.most, q.least-p.most); gap-1 <= p.node.max-p.node.min {
			return place{p.node, min(p.least, q.least), max(p.most, q.most), p.outer}.trimmed()
		}
	}
	return nil
}

// missing returns the terms of which one must come next, or nil if the content can end.
func (p *place) missing() []int {
	for ; p.canEnd(); p = p.outer {
		if p.outer == nil {
			return nil
		}
		if next := p.outer.node.firstRequired(p.node.index + 1); next != nil {
			return next.required()
		}
	}
	return p.node.required()
}

// advance finds the places that one child leads to.
type advance struct {
	leaves  []*node // those that match the child, in order
	reached []*place
	// done spares places that share their surroundings from searching those again.
	done map[visit]bool
}

// visit is the entering of a place's child or, with no child, the leaving of the place.
type visit struct {
	*place
	child *node
}

func (a *advance) isRepeat(v visit) bool {
	if a.done == nil {
		return false
	}
	repeat := a.done[v]
	a.done[v] = true
	return repeat
}

// from tries another occurrence of p's node, what follows that node, and so on outwards.
func (a *advance) from(p *place) {
	for ; !a.isRepeat(visit{place: p}); p = p.outer {
		if a.enter(*p); !p.canEnd() || p.outer == nil {
			return
		}
		if group, next := p.outer.node, p.node.index+1; group.kind == Sequence {
			if a.enterChildren(p.outer, next); group.firstRequired(next) != nil {
				return
			}
		}
	}
}

// enter starts one more occurrence of p's node.
func (a *advance) enter(p place) {
	n := p.node
	if p.least == n.max {
		return
	}
	p.least, p.most = p.least+1, p.most+1
	if n.kind != Leaf {
		a.enterChildren(p.trimmed(), 0)
	} else if _, matches := slices.BinarySearchFunc(a.leaves, n, byID); matches {
		a.reached = append(a.reached, p.trimmed())
	}
}

// enterChildren enters each child of a group that can come next, from a position on.
func (a *advance) enterChildren(p *place, from int32) {
	group := p.node
	required := group.firstRequired(from)
	for child := group.childWith(a.leaves, from); child != nil; child = group.childWith(a.leaves, child.index+1) {
		if (required != nil && child.index > required.index) || a.isRepeat(visit{p, child}) {
			return
		}
		a.enter(place{node: child, outer: p})
	}
}

func byID(a, b *node) int { return int(a.id - b.id) }

// merged returns as few places as it can for the same ways to go on, in the order of their leaves.
// It fails if one leaf is left with more than [MaxCountings].
func merged(places []*place) (kept []*place, ok bool) {
	slices.SortStableFunc(places, func(p, q *place) int { return byID(p.node, q.node) })
	first := 0 // of those at the same leaf as p
	for _, p := range places {
		if first < len(kept) && kept[first].node != p.node {
			first = len(kept)
		}
		for i := first; i < len(kept); i++ {
			if both := kept[i].union(p); both != nil {
				p, kept, i = both, slices.Delete(kept, i, i+1), first-1
			}
		}
		if kept = append(kept, p); len(kept)-first > MaxCountings {
			return nil, false
		}
	}
	return kept, true
}
