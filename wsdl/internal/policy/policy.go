// Package policy works out what the WS-Policy expressions of a contract ask of a client.
package policy

import (
	"cmp"
	"math/bits"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// maxDepth bounds a chain of references, and with it the stack.
const maxDepth = 1000

// Demand is what a policy cannot do without.
type Demand struct {
	// Addressing is the namespace of a version of WS-Addressing, or empty.
	Addressing string
	security   assertions
}

// And returns what two policies ask together.
func (d Demand) And(other Demand) Demand {
	return Demand{cmp.Or(d.Addressing, other.Addressing), d.security | other.security}
}

// or returns what is asked if either policy will do: of the security, that which is easier to give.
func (d Demand) or(other Demand) Demand {
	if other.Addressing == "" {
		d.Addressing = ""
	}
	if cmp.Or(cmp.Compare(other.effort(), d.effort()), cmp.Compare(bits.OnesCount(uint(other.security)), bits.OnesCount(uint(d.security)))) < 0 {
		d.security = other.security
	}
	return d
}

// Set is the policies of a contract. Each is worked out once, however often it is referred to.
type Set struct {
	byReference map[reference]*dom.Node
	demands     map[*dom.Node]Demand
	texts       map[textKey]string
	written     int // the bytes of all texts so far
	depth       int
}

// reference is "#id" or a policy's name, within one document or, with a nil root, within any.
type reference struct {
	root *dom.Node
	uri  string
}

// NewSet returns an empty set.
func NewSet() *Set {
	return &Set{byReference: map[reference]*dom.Node{}, demands: map[*dom.Node]Demand{}, texts: map[textKey]string{}}
}

// Add notes the policies in a WSDL document that can be referred to.
func (s *Set) Add(root *dom.Node) {
	for n := range root.Descendants() {
		if n.Name.Local != "Policy" {
			continue
		}
		for _, a := range n.Attrs {
			uri := strings.TrimSpace(a.Value)
			if strings.EqualFold(a.Name.Local, "id") {
				uri = "#" + uri
			} else if a.Name.Local != "Name" {
				continue
			}
			for _, r := range []reference{{root, uri}, {nil, uri}} {
				s.byReference[r] = cmp.Or(s.byReference[r], n)
			}
		}
	}
}

// Of returns what is attached to a WSDL element: by wsp:PolicyURIs, as a child, or as a required
// extension. The element can be nil.
func (s *Set) Of(subject *dom.Node) Demand {
	d, known := s.demands[subject]
	if known || subject == nil {
		return d
	}
	for _, a := range subject.Attrs {
		if a.Name.Local == "PolicyURIs" {
			for uri := range strings.FieldsSeq(a.Value) {
				d = d.And(s.demand(s.find(subject, uri)))
			}
		}
	}
	for _, n := range subject.Children {
		switch {
		case n.Name.Local == "Policy" || n.Name.Local == "PolicyReference":
			d = d.And(s.demand(n))
		case hasTrueAttr(n, "required"):
			d = d.And(Demand{Addressing: addressingVersion(n)})
		}
	}
	s.demands[subject] = d
	return d
}

func (s *Set) find(from *dom.Node, uri string) *dom.Node {
	root := from.Root()
	fragment := uri[max(strings.IndexByte(uri, '#'), 0):]
	return cmp.Or(s.byReference[reference{root, uri}], s.byReference[reference{nil, uri}], s.byReference[reference{nil, fragment}])
}

func (s *Set) demand(n *dom.Node) Demand {
	d, known := s.demands[n]
	if known || n == nil || s.depth >= maxDepth || hasTrueAttr(n, "Optional") {
		return d
	}
	s.demands[n] = Demand{} // a policy that refers to itself adds nothing by that
	s.depth++
	switch n.Name.Local {
	case "PolicyReference":
		d = s.demand(s.find(n, n.Get("URI")))
	case "ExactlyOne":
		for i, alternative := range n.Children {
			if i == 0 {
				d = s.demand(alternative)
			}
			d = d.or(s.demand(alternative))
		}
	case "BootstrapPolicy": // it is about the messages that get a token, not those of the service
	default:
		d = Demand{addressingVersion(n), securityAssertion(n)}
		for _, part := range n.Children {
			d = d.And(s.demand(part))
		}
	}
	s.depth--
	s.demands[n] = d
	return d
}

func hasTrueAttr(n *dom.Node, local string) bool {
	for _, a := range n.Attrs {
		if value := strings.TrimSpace(a.Value); a.Name.Local == local && (value == "true" || value == "1") {
			return true
		}
	}
	return false
}

func addressingVersion(n *dom.Node) string {
	switch {
	case n.Is(ns.AddressingWSDL, "UsingAddressing") || n.Is(ns.AddressingMetadata, "Addressing"):
		return ns.Addressing
	case n.Is(ns.Addressing2004Policy, "UsingAddressing"):
		return ns.Addressing2004
	}
	return ""
}
