package values

import (
	"math"
	"regexp/syntax"
	"slices"
)

const endless = math.MaxInt32

// piece is one step of a pattern with how often it repeats: a character, or else a group.
type piece struct {
	characters  characterSet
	group       *syntax.Regexp
	least, most int
}

// shapeContains reports whether two patterns have the same shape, and wide has the looser count
// and the larger set of characters at every step. That proves that wide matches all that narrow
// does, at a cost that does not depend on the counts.
func shapeContains(wide, narrow *syntax.Regexp) bool {
	switch {
	case narrow.Op == syntax.OpAlternate:
		return !slices.ContainsFunc(narrow.Sub, func(branch *syntax.Regexp) bool { return !shapeContains(wide, branch) })
	case wide.Op == syntax.OpAlternate:
		return slices.ContainsFunc(wide.Sub, func(branch *syntax.Regexp) bool { return shapeContains(branch, narrow) })
	}
	ours, theirs := appendPieces(nil, wide), appendPieces(nil, narrow)
	if len(ours) == 1 && ours[0].group != nil && ours[0].least <= 1 && ours[0].most >= 1 && shapeContains(ours[0].group, narrow) {
		return true
	}
	return slices.EqualFunc(ours, theirs, piece.contains)
}

func (p piece) contains(other piece) bool {
	switch {
	case p.least > other.least || p.most < other.most || (p.group == nil) != (other.group == nil):
		return false
	case p.group != nil:
		return shapeContains(p.group, other.group)
	}
	return p.characters.contains(other.characters)
}

func appendPieces(pieces []piece, node *syntax.Regexp) []piece {
	p := piece{group: node, least: 1, most: 1}
	switch node.Op {
	case syntax.OpBeginText, syntax.OpEndText, syntax.OpEmptyMatch:
		return pieces
	case syntax.OpConcat:
		for _, step := range node.Sub {
			pieces = appendPieces(pieces, step)
		}
		return pieces
	case syntax.OpQuest:
		p = piece{group: node.Sub[0], most: 1}
	case syntax.OpStar:
		p = piece{group: node.Sub[0], most: endless}
	case syntax.OpPlus:
		p = piece{group: node.Sub[0], least: 1, most: endless}
	case syntax.OpRepeat:
		if p = (piece{group: node.Sub[0], least: node.Min, most: node.Max}); node.Max < 0 {
			p.most = endless
		}
	}
	sets := characterSets(p.group)
	if sets == nil || (len(sets) > 1 && p.group != node) {
		return appendPiece(pieces, p)
	}
	for _, set := range sets {
		pieces = appendPiece(pieces, piece{characters: set, least: p.least, most: p.most})
	}
	return pieces
}

// appendPiece adds up the counts of equal neighbours, since a count past 1000 is parsed as several.
func appendPiece(pieces []piece, p piece) []piece {
	if n := len(pieces); n > 0 && pieces[n-1].group.Equal(p.group) && slices.Equal(pieces[n-1].characters, p.characters) {
		last := &pieces[n-1]
		last.least, last.most = last.least+p.least, last.most+min(p.most, endless-last.most)
		return pieces
	}
	return append(pieces, p)
}
