package xsd

import (
	"strconv"
	"strings"
)

// maxDepth stops a walk over a Go value that contains itself.
const maxDepth = 10000

// path is where a walk has got to, below the root element.
type path []pathStep

type pathStep struct {
	field *field
	item  int32 // which item of the enclosing group, from 1; 0 outside a group
	index int32 // which occurrence of the field, from 0
}

func (p *path) push(f *field, item, index int) {
	*p = append(*p, pathStep{f, int32(item), int32(index)})
}

func (p *path) pop() { *p = (*p)[:len(*p)-1] }

// with gives the path as users see it, followed by one more step if last is not empty.
func (p path) with(last string) string {
	const ends = 32 // how many steps of a very deep path are shown at each end
	var out strings.Builder
	for i := 0; i < len(p); i++ {
		if i == ends && len(p) > 2*ends {
			out.WriteString("/…")
			i = len(p) - ends
		}
		step := p[i]
		out.WriteString("/" + shortName(step.field.stepName()))
		if step.field.repeated() {
			out.WriteString("[" + strconv.Itoa(int(step.index)+1) + "]")
		} else if step.item > 0 {
			out.WriteString("[" + strconv.Itoa(int(step.item)) + "]")
		}
	}
	if last != "" || len(p) == 0 {
		out.WriteString("/" + last)
	}
	return out.String()
}

// shortName keeps a long name of open content from being copied for each problem below it.
func shortName(name string) string {
	const longest = 200
	if len(name) > longest {
		return strings.ToValidUTF8(name[:longest], "") + "…"
	}
	return name
}
