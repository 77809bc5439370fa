// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import "strings"

// Closest gives the candidate that is a few edits from name, or "" if none is.
// Of equally close ones it gives the first in alphabetical order.
func Closest(name string, candidates []string) string {
	want := []rune(strings.ToLower(name))
	best, bestDistance := "", min(3, max(1, len(want)/3))
	for _, candidate := range candidates {
		have := []rune(strings.ToLower(candidate))
		if max(len(have)-len(want), len(want)-len(have)) > bestDistance {
			continue
		}
		if d := distance(want, have); d < bestDistance || (d == bestDistance && (best == "" || candidate < best)) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// Hint words the result of [Closest] as a question.
func Hint(name string, candidates []string) string {
	if closest := Closest(name, candidates); closest != "" {
		return "did you mean " + closest + "?"
	}
	return ""
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	before, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, above, row = above, row, before
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(above[j]+cost, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
