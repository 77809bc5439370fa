package dsig

import (
	"bytes"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/reference"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Usage tells what signed content depends on, beyond itself. The exclusive form declares only the
// prefixes of names, so the t in xsi:type="t:Card" can be given another meaning without changing the digest.
type Usage struct {
	covered map[string]bool // the namespaces that the output declares somewhere
	loose   map[LoosePrefix]bool
	// referred holds the IDs that the output refers to as SOAP encoding does, if an element has them.
	referred map[string]bool
}

// Referred returns the IDs of the elements that were referred to by href="#id" or its like, in order.
func (u *Usage) Referred() []string { return slices.Sorted(maps.Keys(u.referred)) }

// LoosePrefix is a prefix in a value whose meaning there the signature does not cover.
type LoosePrefix struct {
	xmlio.Namespace
	// Contradicted says that what was signed gives the prefix another meaning at that place.
	Contradicted bool
	// InFaultCode says that the value is the code of a SOAP fault.
	InFaultCode bool
}

// Prefixes returns the loose prefixes, in order.
func (u *Usage) Prefixes() []string {
	distinct := map[string]bool{}
	for loose := range u.loose {
		distinct[loose.Prefix] = true
	}
	return slices.Sorted(maps.Keys(distinct))
}

// Doubtful returns a loose prefix that may have been redefined, if there is one. Most signers leave
// some, so it passes those that stand for a namespace which the signed content declares, or which
// SOAP or XML Schema fixes, and those of fault codes.
func (u *Usage) Doubtful() (LoosePrefix, bool) {
	for loose := range u.loose {
		isVouched := u.covered[loose.URI] || loose.InFaultCode ||
			slices.Contains([]string{ns.Schema, ns.Encoding11, ns.Encoding12, ns.Envelope11, ns.Envelope12}, loose.URI)
		if loose.Contradicted || !isVouched {
			return loose, true
		}
	}
	return LoosePrefix{}, false
}

func (c *canonicalizer) noteCovered(uri string) {
	if u := c.usage; u != nil && !u.covered[uri] {
		if u.covered == nil {
			u.covered = map[string]bool{}
		}
		u.covered[uri] = true
		c.fail(c.budget.spend(entryCost + len(uri)))
	}
}

func (c *canonicalizer) noteAttr(a *xmlio.Attr) {
	if a.Space == ns.Instance && string(a.Local) == "type" && bytes.IndexByte(a.Value, ':') < 0 {
		c.notePrefix(nil)
	}
	c.noteReference(a)
	c.noteText(a.Value)
}

func (c *canonicalizer) noteReference(a *xmlio.Attr) {
	id, refers := reference.Target(a, false) // the wider reading, since the binding is not known here
	if id = xmlchar.Trim(id); !refers || c.usage == nil || c.ids[string(id)] == nil || c.usage.referred[string(id)] {
		return
	}
	if c.usage.referred == nil {
		c.usage.referred = map[string]bool{}
	}
	c.usage.referred[string(id)] = true
	c.fail(c.budget.spend(entryCost + len(id)))
}

// noteText looks for words of the form prefix:name, since only the schema knows which are names.
func (c *canonicalizer) noteText(text []byte) {
	if c.usage == nil || !c.form.Exclusive || bytes.IndexByte(text, ':') < 0 {
		return
	}
	for word := range bytes.FieldsSeq(text) {
		prefix, name, _ := bytes.Cut(word, []byte{':'})
		if len(prefix) > 0 && len(name) > 0 && !bytes.ContainsAny(name, ":/") {
			c.notePrefix(prefix)
		}
	}
}

func (c *canonicalizer) notePrefix(prefix []byte) {
	uri, signed := c.inScope.values[string(prefix)], c.rendered.values[string(prefix)]
	if c.usage == nil || uri == signed || string(prefix) == "xml" {
		return
	}
	loose := LoosePrefix{xmlio.Namespace{Prefix: string(prefix), URI: uri}, signed != "", c.inFaultCode()}
	if u := c.usage; !u.loose[loose] {
		if u.loose == nil {
			u.loose = map[LoosePrefix]bool{}
		}
		u.loose[loose] = true
		c.fail(c.budget.spend(entryCost + len(prefix) + len(uri)))
	}
}

// inFaultCode reports whether the output is inside Body/Fault/faultcode or Body/Fault/Code.
func (c *canonicalizer) inFaultCode() bool {
	local := func(depth int) string {
		name := c.names[depth]
		return string(name[bytes.IndexByte(name, ':')+1:])
	}
	return len(c.names) > 2 && local(0) == "Body" && local(1) == "Fault" && (local(2) == "faultcode" || local(2) == "Code")
}
