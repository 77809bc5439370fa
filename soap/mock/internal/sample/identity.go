package sample

import (
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// tuple is the values by which a constraint knows one element.
type tuple []*node

// settleIdentities changes values so that keys and IDs differ, and references find them. It does
// what it can: validation has the last word.
func settleIdentities(root *node) {
	ids, references := identifiers(root)
	var d distinguisher
	d.separate(ids)
	for scope := range root.elements() {
		for _, c := range scope.constraints {
			if c.Refer == "" {
				d.separate(tuples(scope, c))
			}
		}
	}
	refer(references, ids)
	for scope := range root.elements() {
		for _, c := range scope.constraints {
			if c.Refer != "" {
				refer(tuples(scope, c), keysNamed(scope, c.Refer))
			}
		}
	}
}

func identifiers(root *node) (ids, references []tuple) {
	for element := range root.elements() {
		for _, n := range append([]*node{element}, element.attributes...) {
			switch t := n.values; {
			case t == nil:
			case t.Builtin == "ID":
				ids = append(ids, tuple{n})
			case t.Builtin == "IDREF" || (t.Item != nil && t.Item.Builtin == "IDREF"):
				references = append(references, tuple{n})
			}
		}
	}
	return ids, references
}

// tuples leaves out an element that lacks one of the fields.
func tuples(scope *node, c bind.Constraint) (all []tuple) {
	for _, target := range follow(scope, c.Selector) {
		var t tuple
		for _, field := range c.Fields {
			if found := follow(target, field); len(found) == 1 && found[0].values != nil {
				t = append(t, found[0])
			}
		}
		if len(t) == len(c.Fields) {
			all = append(all, t)
		}
	}
	return all
}

// keysNamed looks for a key in scope, and then inside it.
func keysNamed(scope *node, name string) []tuple {
	for n := range scope.elements() {
		if i := slices.IndexFunc(n.constraints, func(c bind.Constraint) bool { return c.Name == name }); i >= 0 {
			return tuples(n, n.constraints[i])
		}
	}
	return nil
}

// refer spreads the references over the keys, since references may have to differ too.
func refer(references, keys []tuple) {
	for i := 0; i < len(references) && len(keys) > 0; i++ {
		key := keys[i%len(keys)]
		for field, reference := range references[i][:min(len(key), len(references[i]))] {
			if !reference.take(key[field].text) && !key[field].take(reference.text) {
				agree(reference, key[field])
			}
		}
	}
}

// agree looks for a value that suits the types of both nodes.
func agree(a, b *node) {
	for text := range candidates(a.values) {
		if b.accepts(text) && a.take(text) {
			b.text = text
			return
		}
	}
}

func (n *node) accepts(text string) bool {
	return text == n.text || (!n.isFixed && n.values.Check(text, nil) == nil)
}

func (n *node) take(text string) bool {
	accepted := n.accepts(text)
	if accepted {
		n.text = text
	}
	return accepted
}

// key is the same for tuples of equal values.
func (t tuple) key() string {
	var key strings.Builder
	for _, n := range t {
		text := n.text
		switch n.values.Primitive {
		case datatype.Boolean:
			value, _ := datatype.ParseBool(text)
			text = strconv.FormatBool(value)
		case datatype.Decimal:
			if number, ok := new(big.Rat).SetString(text); ok {
				text = number.String()
			}
		}
		key.WriteString(text + "\x00")
	}
	return key.String()
}

// distinguisher numbers the values that it makes up, so that no two are alike.
type distinguisher struct{ count int }

// separate stops at the first tuple that cannot be made to differ.
func (d *distinguisher) separate(all []tuple) {
	seen := map[string]bool{}
	for _, t := range all {
		if seen[t.key()] && !slices.ContainsFunc(t, func(n *node) bool { return d.vary(n, t, seen) }) {
			return
		}
		seen[t.key()] = true
	}
}

// vary reports whether it has found a value for n with which its tuple is new.
func (d *distinguisher) vary(n *node, t tuple, seen map[string]bool) bool {
	for text := range d.alternatives(n) {
		if n.take(text) && !seen[t.key()] {
			return true
		}
	}
	return false
}

func (d *distinguisher) alternatives(n *node) iter.Seq[string] {
	const attempts = 100
	original := n.text
	return func(yield func(string) bool) {
		for attempt := range attempts {
			d.count++
			for _, text := range slices.Concat(numbered(original, n.values, d.count+1), numbered(original, n.values, attempt+2)) {
				if !yield(text) {
					return
				}
			}
		}
		candidates(n.values)(yield)
	}
}

// numbered returns values like text that are told apart by a number.
func numbered(text string, t *datatype.Type, number int) []string {
	digits, start := strconv.Itoa(number), time.Date(2025, time.January, 2, 15, 4, 5, 0, time.UTC)
	switch t.Primitive {
	case datatype.Decimal, datatype.Float, datatype.Double:
		if value, err := strconv.Atoi(text); err == nil {
			return []string{strconv.Itoa(value + number - 1), strconv.Itoa(value - number + 1)}
		}
	case datatype.Date:
		return []string{start.AddDate(0, 0, number).Format(time.DateOnly)}
	case datatype.DateTime:
		return []string{start.AddDate(0, 0, number).Format(time.RFC3339)}
	case datatype.Time:
		return []string{start.Add(time.Duration(number) * time.Second).Format(time.TimeOnly)}
	case datatype.Duration:
		return []string{"PT" + digits + "H"}
	}
	return []string{text + digits, text[:max(len(text)-len(digits), 0)] + digits, digits}
}
