package shape

import (
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// demoteContested makes a required field optional if an earlier field could take its element.
func demoteContested(inherited, own []*Field) {
	// These are the names that a field since the last sure one can take. Every wildcard has the zero name.
	open := map[schema.Name]bool{}
	for i, f := range slices.Concat(inherited, own) {
		leaves := slices.DeleteFunc(members([]*Field{f}), func(m *Field) bool { return m.Text })
		if i >= len(inherited) && slices.ContainsFunc(leaves, func(m *Field) bool { return open[m.term().name] }) {
			f.Optional = true
		}
		if !f.Optional && f.Group == nil {
			clear(open)
		}
		for j := 0; j < len(leaves) && (f.Optional || f.Repeated); j++ {
			open[leaves[j].term().name] = true
		}
	}
}

// demoteSharedMembers makes the members of a repeated sequence optional if another field could
// take what one of them does, since an item might then be begun or left incomplete.
func demoteSharedMembers(inherited, own []*Field, extensions iter.Seq[*schema.Particle]) {
	for i, f := range own {
		if f.Group == nil || f.Group.Choice {
			continue
		}
		others := members(slices.Concat(inherited, own[:i], own[i+1:]))
		for content := range extensions {
			others = append(others, nodeOf(content).leaves()...)
		}
		shared := slices.ContainsFunc(f.Group.Members, func(member *Field) bool { return slices.ContainsFunc(others, member.overlaps) })
		for _, member := range f.Group.Members {
			member.Optional = member.Optional || shared
		}
	}
}

func (f *Field) overlaps(g *Field) bool {
	switch {
	case !f.isLeaf() || !g.isLeaf():
		return false
	case f.Wildcard != nil:
		return g.Wildcard != nil || admitsAny(f.Wildcard, g)
	case g.Wildcard != nil:
		return admitsAny(g.Wildcard, f)
	}
	return f.Element.Name == g.Element.Name
}

func elements(f *Field) (found []*schema.Element) {
	for _, member := range members([]*Field{f}) {
		if member.Element != nil {
			found = append(found, member.Element)
		}
	}
	return found
}

func admitsAny(w *schema.Wildcard, f *Field) bool {
	return slices.ContainsFunc(elements(f), func(e *schema.Element) bool { return w.Admits(e.Name.Space) })
}

// contested reports whether a wildcard among the members of a group can match one of its elements.
func contested(fields []*Field) bool {
	return slices.ContainsFunc(fields, func(w *Field) bool {
		return w.Wildcard != nil && slices.ContainsFunc(fields, func(f *Field) bool { return admitsAny(w.Wildcard, f) })
	})
}

// gatherAmbiguous puts a wildcard and the later elements that it could also match in one
// ordered group, since which field a child belongs in is then not known until the end.
func gatherAmbiguous(fields []*Field) []*Field {
	for i := 0; i < len(fields); i++ {
		if end := contestEnd(fields, i); end > i {
			leaves := distinct(members(fields[i : end+1]))
			fields = slices.Replace(fields, i, end+1, oneOf(leaves, Origin{}, true))
		}
	}
	return fields
}

func contestEnd(fields []*Field, start int) (end int) {
	for _, w := range members(fields[start : start+1]) {
		for i := start + 1; w.Wildcard != nil && fields[start].variable && i < len(fields); i++ {
			if admitsAny(w.Wildcard, fields[i]) {
				end = max(end, i)
			} else if !fields[i].Optional {
				break
			}
		}
	}
	return end
}
