package wsdl

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/policy"
)

// require adds to what policies ask of a binding.
func (l *loader) require(b *Binding, more policy.Demand) {
	d := l.demands[b].And(more)
	l.demands[b] = d
	b.Addressing = d.Addressing
	b.Security = Security{
		UsernameToken: d.UsernameToken(), PasswordDigest: d.PasswordDigest(),
		Signature: d.Signature(), Encryption: d.Encryption(), OtherTokens: d.OtherTokens(),
	}
}

// operationPolicy gives the security that is asked of an operation and its messages.
func (l *loader) operationPolicy(abstract, bound *dom.Node) policy.Demand {
	d := l.policies.Of(abstract).And(l.policies.Of(bound))
	for _, n := range slices.Concat(abstract.Children, bound.Children) {
		if n.Name.Space == ns.WSDL {
			message, _ := l.lookup("message", n, "message")
			d = d.And(l.policies.Of(n)).And(l.policies.Of(message))
		}
	}
	d.Addressing = "" // only a whole endpoint can require it
	return d
}
