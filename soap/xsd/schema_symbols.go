package xsd

import (
	"math/bits"
	"slices"
)

// indexTerms builds an open-addressed table, which is quicker to search than a map.
func (l *layout) indexTerms() {
	const fewEnoughToScan = 6
	if len(l.terms) <= fewEnoughToScan {
		return
	}
	l.index = make([]int32, 2<<bits.Len(uint(len(l.terms))))
	for i, t := range l.terms {
		if t.Name == "" {
			continue
		}
		at := hashName([]byte(t.Name))
		for l.index[at&(len(l.index)-1)] != 0 {
			at++
		}
		l.index[at&(len(l.index)-1)] = int32(i + 1)
	}
}

func hashName(local []byte) int {
	n := len(local)
	if n == 0 {
		return 0
	}
	mixed := uint32(n)<<24 ^ uint32(local[n/2])<<16 ^ uint32(local[max(n-2, 0)])<<12 ^ uint32(local[n-1])<<6 ^ uint32(local[0])
	return int(mixed * 0x9E3779B1 >> 15)
}

// symbol gives the number of the term that has a name, or else one that stands for its namespace.
func (l *layout) symbol(space string, local []byte) int {
	if l.index == nil {
		for i := range l.terms {
			if t := &l.terms[i]; t.name.Local == string(local) && t.name.Space == space && len(local) > 0 {
				return i
			}
		}
	} else {
		for at, mask := hashName(local), len(l.index)-1; l.index[at&mask] != 0; at++ {
			if t := &l.terms[l.index[at&mask]-1]; t.name.Local == string(local) && t.name.Space == space {
				return int(l.index[at&mask]) - 1
			}
		}
	}
	if i := slices.Index(l.spaces, space); i >= 0 {
		return len(l.terms) + i
	}
	return len(l.terms) + len(l.spaces)
}
