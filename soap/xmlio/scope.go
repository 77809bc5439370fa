package xmlio

import (
	"bytes"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// scannedBindings is how many bindings are searched in order. The rest are indexed, so that
// a look-up stays cheap however many a document declares.
const scannedBindings = 24

// scope is the stack of namespace declarations in force.
type scope struct {
	bindings     []binding
	index        map[string]int
	defaultSpace string
}

type binding struct {
	Namespace
	hides        int    // the index entry that it replaced, or 0
	outerDefault string // the default namespace before it
	saved        *savedBinding
}

// savedBinding is a scope that outlives its element. Bookmarks share their common tail.
type savedBinding struct {
	Namespace
	outer *savedBinding
}

func (s *scope) reset() {
	s.bindings, s.index, s.defaultSpace = s.bindings[:0], nil, ""
}

func (s *scope) push(n Namespace) {
	at := len(s.bindings)
	b := oneMore(&s.bindings)
	b.Prefix, b.URI, b.hides, b.outerDefault, b.saved = n.Prefix, n.URI, 0, s.defaultSpace, nil
	if n.Prefix == "" {
		s.defaultSpace = n.URI
	}
	if at >= scannedBindings {
		if s.index == nil {
			s.index = map[string]int{}
		}
		b.hides, s.index[n.Prefix] = s.index[n.Prefix], at
	}
}

// truncate keeps the first n bindings.
func (s *scope) truncate(n int) {
	if n < len(s.bindings) {
		s.unbind(n)
	}
}

//go:noinline
func (s *scope) unbind(n int) {
	for i := len(s.bindings) - 1; i >= max(n, scannedBindings); i-- {
		s.index[s.bindings[i].Prefix] = s.bindings[i].hides
	}
	s.defaultSpace = s.bindings[n].outerDefault
	s.bindings = s.bindings[:n]
}

func (s *scope) find(prefix []byte) int {
	if len(s.bindings) > scannedBindings {
		if i := s.index[string(prefix)]; i > 0 {
			return i
		}
	}
	for i := min(len(s.bindings), scannedBindings) - 1; i >= 0; i-- {
		// Most prefixes are one letter, which spares a call.
		if p := s.bindings[i].Prefix; len(p) == len(prefix) && (len(p) == 0 || (p[0] == prefix[0] && (len(p) == 1 || p == string(prefix)))) {
			return i
		}
	}
	return -1
}

// hasFrom reports whether one of the bindings from an index on has the prefix.
func (s *scope) hasFrom(first int, prefix string) bool {
	if len(s.bindings) > scannedBindings {
		return s.find([]byte(prefix)) >= first
	}
	for i := first; i < len(s.bindings); i++ {
		if s.bindings[i].Prefix == prefix {
			return true
		}
	}
	return false
}

func (s *scope) lookup(prefix []byte) (string, bool) {
	if i := s.find(prefix); i >= 0 {
		return s.bindings[i].URI, true
	}
	if string(prefix) == "xml" {
		return ns.XML, true
	}
	return "", len(prefix) == 0
}

// save returns the outermost n bindings in a form that lasts.
func (s *scope) save(n int) *savedBinding {
	done := n
	for done > 0 && s.bindings[done-1].saved == nil {
		done--
	}
	var saved *savedBinding
	if done > 0 {
		saved = s.bindings[done-1].saved
	}
	for i := done; i < n; i++ {
		saved = &savedBinding{s.bindings[i].Namespace, saved}
		s.bindings[i].saved = saved
	}
	return saved
}

// Lookup returns the namespace of a prefix in the innermost open element.
func (r *Reader) Lookup(prefix []byte) (string, bool) { return r.scope.lookup(prefix) }

// Declared returns the namespaces that the innermost open element declares.
func (r *Reader) Declared() []Namespace {
	var declared []Namespace
	for _, b := range r.scope.bindings[r.open[len(r.open)-1].bindings:] {
		declared = append(declared, b.Namespace)
	}
	return declared
}

// Resolve reads a value of the form prefix:local in the innermost open element.
func (r *Reader) Resolve(qname []byte) (Name, error) {
	qname = xmlchar.Trim(qname)
	local, end := scanQName(qname, 0)
	if end == local || end < len(qname) {
		return Name{}, fmt.Errorf("%.80q is not a qualified name", qname)
	}
	prefix := bytes.TrimSuffix(qname[:local], []byte{':'})
	space, bound := r.scope.lookup(prefix)
	if !bound {
		return Name{}, fmt.Errorf("the prefix %.80q is not declared", prefix)
	}
	return Name{Space: space, Local: r.names.get(qname[local:])}, nil
}
