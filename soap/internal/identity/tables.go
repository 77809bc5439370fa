package identity

import (
	"crypto/sha256"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// entryCost is the bytes of a key in a table, or of a reference without its texts.
const entryCost = 112

// table holds the keys of one constraint. A key maps to false if two elements gave it, so that it names neither.
type table map[string]bool

// tablesAt holds the tables that the closed children of an open element have handed up, by the constraint's name.
type tablesAt struct {
	depth  int
	tables map[string]table
}

// reference waits for the end of its scope, since what it refers to may come later.
type reference struct {
	key, text string
	place     Place
	last      string // the step from the place to an attribute
	cost      int
}

// await adds a reference to a list, if the budget allows.
func (t *Tracker) await(list *[]reference, r reference) {
	// The list doubles, and has the old array and the new one for a moment.
	if r.cost = 2*entryCost + len(r.text) + r.place.Keep(); t.Budget.Spend(r.cost) == nil {
		*list = append(*list, r)
	}
}

func (t *Tracker) want(key string, change int) {
	if t.wanted == nil {
		t.wanted = map[string]int{}
	}
	t.wanted[key] += change
}

// enter puts a target that has closed in its scope's table, or among its references.
func (t *Tracker) enter(target *target) {
	s := target.scope
	if missing := slices.IndexFunc(target.values, func(v value) bool { return !v.present }); missing >= 0 || target.faulty {
		if s.Key && missing >= 0 {
			t.fault(target, "the field %s of %s is missing", s.Fields[missing], s)
		}
		return
	}
	switch key := joinKeys(target.values); {
	case s.Refer != "":
		t.await(&s.references, reference{key: key, text: joinTexts(target.values), place: target.place})
	case s.keys[key]:
		text := joinTexts(target.values)
		target.place.Report("", text, "%.80q occurs twice, against %s", text, s)
	case t.Budget.Spend(entryCost) == nil:
		if s.keys == nil {
			s.keys = table{}
		}
		s.keys[key] = true
	}
}

func joinKeys(values []value) string {
	var scratch [64]byte
	joined := scratch[:0]
	for _, v := range values {
		joined = append(append(append(joined, byte(v.key.Primitive)), v.key.Text...), 0)
	}
	return shortened(joined)
}

// shortened returns a digest for a long key, so that all cost about the same.
func shortened(key []byte) string {
	if len(key) < sha256.Size {
		return string(key)
	}
	digest := sha256.Sum256(key)
	return string(digest[:])
}

func joinTexts(values []value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = excerpt(v.text)
	}
	return strings.Join(texts, ", ")
}

// excerpt copies as much of a value as a problem shows.
func excerpt(text string) string {
	const longest = 200
	text = xmlchar.Trim(text)
	return strings.Clone(strings.ToValidUTF8(text[:min(len(text), longest)], ""))
}

// closeScopes settles the keyrefs of the element that is ending. They see its own keys and
// those of the elements inside it, which it hands up in turn if a keyref above wants them.
func (t *Tracker) closeScopes(depth int) {
	first := len(t.scopes)
	for first > 0 && t.scopes[first-1].depth == depth {
		first--
	}
	closing, tables := t.scopes[first:], t.takeTables(depth)
	for _, s := range closing {
		if s.keys != nil {
			if tables == nil {
				tables = map[string]table{}
			}
			tables[s.Name] = t.merge(tables[s.Name], s.keys, true)
		}
	}
	for _, s := range closing {
		t.want(s.Refer, -1)
		for _, r := range s.references {
			if t.Budget.Refund(r.cost); !tables[s.Refer][r.key] {
				r.place.Report("", r.text, "%.80q is not a value of %s, which %s refers to", r.text, xmlchar.LocalPart(s.Refer), s)
			}
		}
	}
	clear(closing)
	t.scopes = t.scopes[:first]
	for name, keys := range tables {
		t.handUp(depth-1, name, keys)
	}
}

func (t *Tracker) takeTables(depth int) map[string]table {
	last := len(t.tables) - 1
	if last < 0 || t.tables[last].depth != depth {
		return nil
	}
	tables := t.tables[last].tables
	t.tables = slices.Delete(t.tables, last, last+1)
	return tables
}

func (t *Tracker) handUp(depth int, name string, keys table) {
	if t.wanted[name] == 0 {
		t.Budget.Refund(entryCost * len(keys))
		return
	}
	tables := t.takeTables(depth)
	if tables == nil {
		tables = map[string]table{}
	}
	tables[name] = t.merge(tables[name], keys, false)
	t.tables = append(t.tables, tablesAt{depth, tables})
}

// merge copies the smaller table into the larger, which keeps the whole near linear time.
// A key that both have gets the given validity.
func (t *Tracker) merge(a, b table, shared bool) table {
	if len(a) < len(b) {
		a, b = b, a
	}
	for key, valid := range b {
		if _, both := a[key]; both {
			valid = shared
			t.Budget.Refund(entryCost)
		}
		a[key] = valid
	}
	return a
}
