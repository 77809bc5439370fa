package library

import (
	"fmt"
	"slices"
	"strings"
)

// catalog is one file in the format of OASIS XML Catalogs 1.1.
type catalog struct {
	entries [identifierKinds]catalogEntries
	next    []*catalog
}

// identifierKind tells the entries for system identifiers, URIs and public identifiers apart.
type identifierKind int

const (
	systemID identifierKind = iota
	uriReference
	publicID
	identifierKinds
)

// catalogEntries are those of one catalog for one kind of identifier.
type catalogEntries struct {
	exact                         map[string]string // the path, by identifier
	rewrites, suffixes, delegates []catalogRule
}

// catalogRule is an entry that matches the start or the end of an identifier.
type catalogRule struct {
	match        string
	base, target string
	delegate     *catalog
}

// resolution is the search for one identifier, in the order of the standard's section 7.
type resolution struct {
	files      *files
	kind       identifierKind
	identifier string
	visited    map[*catalog]bool
	work       int
}

// in searches each catalog, and then those that it names as next. The search is settled by a
// match, and also by a delegation that finds nothing. The path is then empty.
func (r *resolution) in(catalogs []*catalog) (path string, settled bool) {
	for _, c := range catalogs {
		if r.visited[c] {
			continue
		}
		r.visited[c] = true
		if path, settled = r.among(&c.entries[r.kind]); !settled {
			r.work += len(c.next)
			path, settled = r.in(c.next)
		}
		if settled {
			return path, true
		}
	}
	return "", false
}

func (r *resolution) among(e *catalogEntries) (path string, settled bool) {
	if path, found := e.exact[r.identifier]; found {
		return path, true
	}
	if rules := r.matching(e.rewrites, strings.HasPrefix); rules != nil {
		return r.files.locate(rules[0].base, rules[0].target+r.identifier[len(rules[0].match):]), true
	}
	if rules := r.matching(e.suffixes, strings.HasSuffix); rules != nil {
		return r.files.locate(rules[0].base, rules[0].target), true
	}
	var delegates []*catalog
	for _, rule := range r.matching(e.delegates, strings.HasPrefix) {
		delegates = append(delegates, rule.delegate)
	}
	path, _ = r.in(delegates)
	return path, delegates != nil
}

// matching returns the rules that match, the longest first.
func (r *resolution) matching(rules []catalogRule, matches func(identifier, part string) bool) (found []catalogRule) {
	r.work += len(rules)
	for _, rule := range rules {
		if matches(r.identifier, rule.match) {
			found = append(found, rule)
		}
	}
	slices.SortStableFunc(found, func(a, b catalogRule) int { return len(b.match) - len(a.match) })
	return found
}

// normalized returns an identifier in the form in which the standard compares them.
func (kind identifierKind) normalized(identifier string) string {
	if kind == publicID {
		if urn, wrapped := strings.CutPrefix(identifier, "urn:publicid:"); wrapped {
			identifier = unwrapPublicID.Replace(urn)
		}
		return strings.Join(strings.Fields(identifier), " ")
	}
	var escaped strings.Builder
	for _, c := range []byte(identifier) {
		if c <= ' ' || c > '~' || strings.IndexByte("\"<>\\^`{|}", c) >= 0 {
			fmt.Fprintf(&escaped, "%%%02X", c)
		} else {
			escaped.WriteByte(c)
		}
	}
	return escaped.String()
}

var unwrapPublicID = strings.NewReplacer(
	"+", " ", ":", "//", ";", "::", "%2B", "+", "%3A", ":", "%2F", "/", "%3B", ";", "%27", "'", "%3F", "?", "%23", "#", "%25", "%",
)
