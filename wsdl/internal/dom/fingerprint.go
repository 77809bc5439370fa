package dom

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strings"
)

var (
	nameValued = []string{"type", "ref", "base", "itemType", "memberTypes", "substitutionGroup", "element", "message", "binding", "arrayType"}
	defaults   = map[string]string{"minOccurs": "1", "maxOccurs": "1", "nillable": "false", "abstract": "false", "mixed": "false", "use": "optional"}
)

// Fingerprints compares definitions. It reads each one once, however many it is compared with.
type Fingerprints map[*Node][sha256.Size]byte

// Same reports whether two definitions say the same, apart from prefixes and documentation.
func (f Fingerprints) Same(a, b *Node) bool { return f.of(a) == f.of(b) }

func (f Fingerprints) of(n *Node) [sha256.Size]byte {
	if _, known := f[n]; !known {
		hash := sha256.New()
		n.writeMeaning(hash)
		f[n] = [sha256.Size]byte(hash.Sum(nil))
	}
	return f[n]
}

func (n *Node) writeMeaning(w io.Writer) {
	var attrs []string
	for _, a := range n.Attrs {
		value := a.Value
		if slices.Contains(nameValued, a.Name.Local) {
			value = n.expandNames(value)
		}
		if implied, has := defaults[a.Name.Local]; a.Name.Local != "id" && (!has || value != implied) {
			attrs = append(attrs, a.Name.String()+"="+value)
		}
	}
	slices.Sort(attrs)
	fmt.Fprintf(w, "%q %q (", n.Name.String(), attrs)
	for _, child := range n.Children {
		if child.Name.Local != "annotation" && child.Name.Local != "documentation" {
			child.writeMeaning(w)
		}
	}
	fmt.Fprint(w, ")")
}

func (n *Node) expandNames(qnames string) string {
	names := strings.Fields(qnames)
	for i, qname := range names {
		name, _ := n.Resolve(qname) // an undeclared prefix is reported where the name is used
		names[i] = name.String()
	}
	return strings.Join(names, " ")
}
