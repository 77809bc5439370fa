package repair

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Undeclared starts the namespace that is given to a prefix which has none, and no customary one.
// The prefix follows it.
const Undeclared = "urn:wsdlc:undeclared:"

const (
	maxMissing    = 256
	maxDeclared   = 1 << 16
	longestPrefix = 64
)

// scope knows which prefixes are declared. Those that are missing get declared on the root, where
// they cost one declaration each, and hide none of the document's own.
type scope struct {
	declared []string       // in the open elements, outermost first
	count    map[string]int // of each prefix in declared
	missing  map[string]string
	envelope string // the root's namespace, if that is one of SOAP's
}

func (s *scope) declare(prefix string) {
	s.declared = append(s.declared, prefix)
	s.count[prefix]++
}

func (s *scope) truncate(n int) {
	for _, prefix := range s.declared[n:] {
		if s.count[prefix]--; s.count[prefix] == 0 {
			delete(s.count, prefix)
		}
	}
	s.declared = s.declared[:n]
}

func (s *scope) lacks(prefix []byte) bool {
	switch string(prefix) {
	case "", "xml", "xmlns":
		return false
	}
	return s.count[string(prefix)] == 0 && s.missing[string(prefix)] == ""
}

func (s *scope) missingDeclarations() []byte {
	var out []byte
	for _, prefix := range slices.Sorted(maps.Keys(s.missing)) {
		out = fmt.Appendf(out, ` xmlns:%s="%s"`, prefix, s.missing[prefix])
	}
	return out
}

// bindPrefixes takes in a start tag's declarations, and finds a namespace for each prefix that it uses without one.
func (m *mender) bindPrefixes(offset int, name []byte, attributes []attribute) bool {
	for _, a := range attributes {
		if prefix, local := split(a.name); string(prefix) == "xmlns" {
			m.scope.declare(string(local))
		}
	}
	prefix, local := split(name)
	if len(m.open) == 1 && string(local) == "Envelope" {
		m.scope.envelope = envelopeNamespace(string(prefix), attributes)
	}
	ok := m.bind(offset, prefix, m.spaceOfElement(local))
	for _, a := range attributes {
		prefix, local := split(a.name)
		ok = ok && m.bind(a.offset, prefix, m.spaceOfAttribute(local))
		if len(prefix) > 0 && string(prefix) != "xmlns" && (string(local) == "type" || string(local) == "arrayType") {
			typePrefix, _ := split(bytes.TrimSpace(a.value))
			ok = ok && (!xmlchar.IsNCName(string(typePrefix)) || m.bind(a.offset, typePrefix, ""))
		}
	}
	return ok && len(m.scope.declared) <= maxDeclared
}

// bind gives a namespace to a prefix that lacks one. implied is what the name after the prefix suggests, if anything.
func (m *mender) bind(offset int, prefix []byte, implied string) bool {
	if !m.scope.lacks(prefix) {
		return true
	}
	if len(prefix) > longestPrefix || len(m.scope.missing) == maxMissing {
		return false
	}
	name := string(prefix)
	space := cmp.Or(implied, m.scope.customary(name))
	reason := "the prefix " + name + " is not declared, and was read as " + space
	if space == "" {
		space, reason = Undeclared+name, "the prefix "+name+" is not declared, so names were matched without it"
	}
	m.scope.missing[name] = space
	m.note(offset, m.nameEnd(offset), reason)
	return true
}

// envelopeNamespace returns the version of SOAP that the root declares, or else that its prefix suggests.
func envelopeNamespace(prefix string, attributes []attribute) string {
	declaration, nearby := strings.TrimSuffix("xmlns:"+prefix, ":"), ""
	for _, a := range attributes {
		if value := string(a.value); value == ns.Envelope11 || value == ns.Envelope12 {
			if string(a.name) == declaration {
				return value
			}
			nearby = value
		}
	}
	if prefix == "soap12" || prefix == "env" {
		return cmp.Or(nearby, ns.Envelope12)
	}
	return cmp.Or(nearby, ns.Envelope11)
}

// spaceOfElement knows the parts of an envelope by their place.
func (m *mender) spaceOfElement(local []byte) string {
	switch depth, name := len(m.open), string(local); {
	case depth == 1, depth == 2 && (name == "Header" || name == "Body"), depth == 3 && name == "Fault":
		return m.scope.envelope
	}
	return ""
}

// spaceOfAttribute knows the attributes that would change a message's meaning if they were passed over.
func (m *mender) spaceOfAttribute(local []byte) string {
	switch string(local) {
	case "nil":
		return ns.Instance
	case "mustUnderstand":
		return m.scope.envelope
	}
	return ""
}

func (s *scope) customary(prefix string) string {
	switch strings.ToLower(prefix) {
	case "xsi", "i":
		return ns.Instance
	case "xsd", "xs":
		return ns.Schema
	case "soap", "soapenv", "soap-env", "soap12", "env":
		return s.envelope
	case "soapenc", "soap-enc", "enc":
		if s.envelope == ns.Envelope12 {
			return ns.Encoding12
		}
		return ns.Encoding11
	case "xop":
		return ns.XOP
	case "wsa":
		return ns.Addressing
	}
	return ""
}
