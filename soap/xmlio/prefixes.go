package xmlio

import (
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

var customaryPrefixes = []Namespace{
	{"soap", ns.Envelope11}, {"soap", ns.Envelope12}, {"xsi", ns.Instance}, {"xsd", ns.Schema},
	{"soapenc", ns.Encoding11}, {"soapenc", ns.Encoding12}, {"xop", ns.XOP}, {"wsa", ns.Addressing},
}

// prefixes tracks a Writer's namespaces. Hoisted ones are the writer's own choices, declared
// on the root. Local ones were asked for by the caller, and hide hoisted ones.
type prefixes struct {
	preferred    []Namespace
	hoisted      []Namespace
	local        []localBinding
	defaultSpace string
	latest       Namespace // the last answer of of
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
	p.uriOf[n.Prefix], p.taken[n.Prefix] = n.URI, true
	if n.Prefix != "" {
		p.prefixOf[n.URI] = n.Prefix
	}
}

func (p *prefixes) push(n Namespace) {
	if p.uriOf == nil {
		p.index()
	}
	p.local = append(p.local, localBinding{n, p.uriOf[n.Prefix], p.prefixOf[n.URI]})
	p.enter(n)
	p.defaultSpace, p.latest = p.uriOf[""], Namespace{}
}

func (p *prefixes) truncate(n int) {
	for _, b := range slices.Backward(p.local[n:]) {
		p.uriOf[b.Prefix] = b.outerURI
		if b.Prefix != "" {
			p.prefixOf[b.URI] = b.outerPrefix
		}
	}
	p.local, p.defaultSpace, p.latest = p.local[:n], p.uriOf[""], Namespace{}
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

// of gives a prefix that stands for uri here.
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
	if p.uriOf == nil {
		for _, n := range p.hoisted {
			if n.URI == uri {
				return n.Prefix
			}
		}
	} else if prefix := p.prefixOf[uri]; prefix != "" && p.uriOf[prefix] == uri {
		return prefix
	}
	n := Namespace{p.choose(uri), uri}
	p.hoisted = append(p.hoisted, n)
	if p.uriOf != nil {
		p.enter(n)
	} else if len(p.hoisted) > scannedBindings {
		p.index()
	}
	return n.Prefix
}

func (p *prefixes) choose(uri string) string {
	for _, candidates := range [][]Namespace{customaryPrefixes, p.preferred} {
		for _, n := range candidates {
			if n.URI == uri && p.free(n.Prefix) {
				return n.Prefix
			}
		}
	}
	for {
		p.numbered++
		if prefix := "ns" + strconv.Itoa(p.numbered); p.free(prefix) {
			return prefix
		}
	}
}

func (p *prefixes) free(prefix string) bool {
	_, bound := p.meaning(prefix)
	return !bound && !p.taken[prefix]
}
