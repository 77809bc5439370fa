package naming

import (
	"cmp"
	"slices"
	"strconv"
)

// Request asks for a name.
type Request struct {
	Name string
	// Tag is added where the rivals for Name have other tags. It stands for a namespace.
	Tag string
	// Alternative, if set, is tried next. It tells the role of what is named.
	Alternative string
	// Key orders the requests that only a number can tell apart.
	Key  string
	Into *string
}

// Scope is a set of names that must differ. The zero Scope is empty.
type Scope struct {
	// Outer has more names to avoid.
	Outer *Scope

	tags map[string]string
}

// Reserve takes names that are not negotiable.
func (s *Scope) Reserve(names ...string) {
	for _, name := range names {
		s.take(name, "")
	}
}

func (s *Scope) take(name, tag string) {
	if s.tags == nil {
		s.tags = map[string]string{}
	}
	s.tags[name] = tag
}

// Has reports whether a name is taken.
func (s *Scope) Has(name string) bool {
	_, taken := s.holder(name)
	return taken
}

func (s *Scope) holder(name string) (tag string, taken bool) {
	for ; s != nil && !taken; s = s.Outer {
		tag, taken = s.tags[name]
	}
	return tag, taken
}

// Assign answers requests of equal rank. Names from earlier calls keep theirs.
func (s *Scope) Assign(requests ...Request) {
	clashing := s.grantUnrivalled(requests)
	if len(clashing) == 0 {
		return
	}
	tagged := s.distinguishable(clashing, func(r Request) string { return r.Tag }, func(r Request, holder string) bool {
		return holder != "" && holder != r.Tag
	})
	for i, r := range clashing {
		if tagged[r.Name] {
			clashing[i].Name = Append(r.Name, r.Tag)
			if r.Alternative != "" {
				clashing[i].Alternative = Append(r.Alternative, r.Tag)
			}
		}
	}
	clashing = s.grantUnrivalled(clashing)
	byRole := s.distinguishable(clashing, func(r Request) string { return r.Alternative }, func(Request, string) bool { return true })
	for i, r := range clashing {
		if byRole[r.Name] {
			clashing[i].Name = cmp.Or(r.Alternative, r.Name)
		}
	}
	s.number(s.grantUnrivalled(clashing))
}

// distinguishable finds the names whose rivals differ in a trait, or differ from the name's holder.
func (s *Scope) distinguishable(requests []Request, trait func(Request) string, unlike func(r Request, holder string) bool) map[string]bool {
	first, found := map[string]string{}, map[string]bool{}
	for _, r := range requests {
		if holder, taken := s.holder(r.Name); taken && unlike(r, holder) {
			found[r.Name] = true
		}
		if other, seen := first[r.Name]; !seen {
			first[r.Name] = trait(r)
		} else if other != trait(r) {
			found[r.Name] = true
		}
	}
	return found
}

func (s *Scope) grantUnrivalled(requests []Request) (clashing []Request) {
	wanted := make(map[string]int, len(requests))
	for _, r := range requests {
		wanted[r.Name]++
	}
	for _, r := range requests {
		if s.Has(r.Name) || wanted[r.Name] > 1 {
			clashing = append(clashing, r)
		} else {
			s.grant(r, r.Name)
		}
	}
	return clashing
}

func (s *Scope) number(requests []Request) {
	slices.SortStableFunc(requests, func(a, b Request) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Key, b.Key)) })
	latest := map[string]int{}
	for _, r := range requests {
		name := r.Name
		for s.Has(name) {
			latest[r.Name] = max(latest[r.Name], 1) + 1
			name = Append(r.Name, strconv.Itoa(latest[r.Name]))
		}
		s.grant(r, name)
	}
}

func (s *Scope) grant(r Request, name string) {
	s.take(name, r.Tag)
	*r.Into = name
}
