package xmlio

import (
	"slices"
	"strconv"
	"unique"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

var customaryPrefixes = []Namespace{
	{"soap", ns.Envelope11}, {"soap", ns.Envelope12}, {"xsi", ns.Instance}, {"xsd", ns.Schema},
	{"soapenc", ns.Encoding11}, {"soapenc", ns.Encoding12}, {"xop", ns.XOP}, {"wsa", ns.Addressing},
}

// mostHoisted keeps the root well within the default of [Limits.Namespaces], so that it can be read back.
const mostHoisted = 256

// prefixes tracks a Writer's namespaces. Hoisted ones are the writer's own choices, declared
// on the root. Local ones were asked for by the caller, and hide hoisted ones.
type prefixes struct {
	preferred    []Namespace
	chosen       map[string]string // by a Format, for each namespace
	reserved     []string          // the prefixes in chosen
	sealed       bool              // the root's tag is full or has been sent, so a new prefix is local
	hoisted      []Namespace
	local        []localBinding
	defaultSpace string
	latest       Namespace                // what the method of last returned
	inForce      unique.Handle[Namespace] // the binding of the latest Leaf, while it holds
	numbered     int

	// These are filled once there is a local binding or a long list of hoisted ones.
	uriOf    map[string]string
	prefixOf map[string]string
	taken    map[string]bool // every prefix used so far; hoisting one again would redeclare it
}

type localBinding struct {
	Namespace
	outerURI, outerPrefix string
}

func (p *prefixes) reset(preferred []Namespace) {
	*p = prefixes{preferred: preferred, hoisted: p.hoisted[:0], local: p.local[:0]}
}

func (p *prefixes) index() {
	p.uriOf, p.prefixOf, p.taken = map[string]string{}, map[string]string{}, map[string]bool{}
	for _, n := range p.hoisted {
		p.enter(n)
	}
}

func (p *prefixes) enter(n Namespace) {
	p.uriOf[n.Prefix] = n.URI
	if n.Prefix != "" {
		p.prefixOf[n.URI] = n.Prefix
	}
	if !p.sealed {
		p.taken[n.Prefix] = true
	}
}

func (p *prefixes) push(n Namespace) {
	if p.uriOf == nil {
		p.index()
	}
	p.local = append(p.local, localBinding{n, p.uriOf[n.Prefix], p.prefixOf[n.URI]})
	p.enter(n)
	p.scopeChanged()
}

func (p *prefixes) scopeChanged() {
	p.defaultSpace, p.latest, p.inForce = p.uriOf[""], Namespace{}, unique.Handle[Namespace]{}
}

func (p *prefixes) truncate(n int) {
	for _, b := range slices.Backward(p.local[n:]) {
		restore(p.uriOf, b.Prefix, b.outerURI)
		if b.Prefix != "" {
			restore(p.prefixOf, b.URI, b.outerPrefix)
		}
	}
	p.local = p.local[:n]
	p.scopeChanged()
}

// restore leaves no entry for what is unbound, so that a long document needs no more memory.
func restore(bindings map[string]string, key, outer string) {
	if outer == "" {
		delete(bindings, key)
	} else {
		bindings[key] = outer
	}
}

func (p *prefixes) meaning(prefix string) (uri string, bound bool) {
	switch {
	case prefix == "":
		return p.defaultSpace, true
	case prefix == "xml":
		return ns.XML, true
	case p.uriOf != nil:
		return p.uriOf[prefix], p.uriOf[prefix] != ""
	}
	for _, n := range p.hoisted {
		if n.Prefix == prefix {
			return n.URI, true
		}
	}
	return "", false
}

// of returns a prefix that stands for uri here.
func (p *prefixes) of(uri string) string {
	if p.latest.URI != uri {
		p.latest = Namespace{p.find(uri), uri}
	}
	return p.latest.Prefix
}

func (p *prefixes) find(uri string) string {
	if uri == ns.XML {
		return "xml"
	}
	if p.chosen != nil && p.chosen[uri] != "" {
		prefix := p.chosen[uri]
		meaning, bound := p.meaning(prefix)
		if !bound {
			return p.declare(Namespace{prefix, uri})
		} else if meaning == uri {
			return prefix
		}
	}
	if n := p.known(uri); n.Prefix != "" {
		return n.Prefix
	}
	return p.declare(Namespace{p.choose(uri), uri})
}

// known returns a binding for uri that is in scope. Its prefix is empty if there is none.
func (p *prefixes) known(uri string) Namespace {
	if p.uriOf == nil {
		for _, n := range p.hoisted {
			if n.URI == uri {
				return n
			}
		}
	} else if prefix := p.prefixOf[uri]; prefix != "" && p.uriOf[prefix] == uri {
		return Namespace{prefix, uri}
	}
	return Namespace{URI: uri}
}

// adopt reports whether n is the binding for its namespace here. If there is none yet, it hoists n if it can.
func (p *prefixes) adopt(n Namespace) bool {
	known := p.known(n.URI)
	if known.Prefix == "" && n.URI != "" && n.URI != ns.XML && !p.sealed && p.free(n.Prefix) {
		known.Prefix = p.declare(n)
	}
	return known == n
}

func (p *prefixes) declare(n Namespace) (prefix string) {
	if p.sealed {
		p.push(n)
		return n.Prefix
	}
	p.hoisted = append(p.hoisted, n)
	if p.uriOf != nil {
		p.enter(n)
	} else if len(p.hoisted) > scannedBindings {
		p.index()
	}
	p.sealed = len(p.hoisted) == mostHoisted
	return n.Prefix
}

func (p *prefixes) choose(uri string) string {
	for _, candidates := range [...][]Namespace{customaryPrefixes, p.preferred} {
		for i := range candidates {
			if n := &candidates[i]; n.URI == uri && p.free(n.Prefix) {
				return n.Prefix
			}
		}
	}
	number := p.numbered
	if p.sealed {
		number += len(p.local) // a local prefix can be used again once its element has ended
	}
	for number++; !p.free("ns" + strconv.Itoa(number)); {
		number++
	}
	if !p.sealed {
		p.numbered = number
	}
	return "ns" + strconv.Itoa(number)
}

func (p *prefixes) free(prefix string) bool {
	if _, bound := p.meaning(prefix); bound {
		return false
	}
	return (p.taken == nil || !p.taken[prefix]) && !slices.Contains(p.reserved, prefix)
}
