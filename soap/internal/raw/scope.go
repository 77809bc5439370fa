package raw

import (
	"fmt"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// scope is the namespaces in force at one element of a tree.
type scope struct {
	uris     map[string]string
	shadowed []xmlio.Namespace // what each binding has replaced
}

func (s *scope) push(n xmlio.Namespace) {
	if s.uris == nil {
		s.uris = map[string]string{}
	}
	s.shadowed = append(s.shadowed, xmlio.Namespace{Prefix: n.Prefix, URI: s.uris[n.Prefix]})
	s.uris[n.Prefix] = n.URI
}

// popTo undoes all but the first bindings.
func (s *scope) popTo(count int) {
	for len(s.shadowed) > count {
		last := s.shadowed[len(s.shadowed)-1]
		s.uris[last.Prefix], s.shadowed = last.URI, s.shadowed[:len(s.shadowed)-1]
	}
}

// Bind gives a prefix a meaning, and reports false if it has another.
func (s *scope) Bind(n xmlio.Namespace) bool {
	if uri := s.uris[n.Prefix]; uri != "" {
		return uri == n.URI
	}
	s.push(n)
	return true
}

// Qualify returns the prefix:local form of a name that has a namespace, with a prefix of its own.
func (s *scope) Qualify(name model.Name) string {
	for n := len(s.shadowed); ; n++ {
		if prefix := "ns" + strconv.Itoa(n); s.Bind(xmlio.Namespace{Prefix: prefix, URI: name.Space}) {
			return prefix + ":" + name.Local
		}
	}
}

// Lookup returns the namespace of a prefix.
func (s *scope) Lookup(prefix []byte) (string, bool) {
	if string(prefix) == "xml" {
		return ns.XML, true
	}
	uri := s.uris[string(prefix)]
	return uri, uri != "" || len(prefix) == 0
}

// Resolve reads a value of the form prefix:local.
func (s *scope) Resolve(qname []byte) (model.Name, error) {
	text := string(xmlchar.Trim(qname))
	prefix, local, valid := xmlchar.SplitQName(text)
	space, bound := s.Lookup([]byte(prefix))
	switch {
	case !valid:
		return model.Name{}, fmt.Errorf("%.80q is not a qualified name", text)
	case !bound:
		return model.Name{}, fmt.Errorf("the prefix %.80q is not declared", prefix)
	}
	return model.Name{Space: space, Local: local}, nil
}
