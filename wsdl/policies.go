package wsdl

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/policy"
)

// attached is the policies of one binding, as far as they have been met.
type attached struct {
	demand policy.Demand
	// subjects are the binding, its port type and its ports.
	subjects []*dom.Node
	// operations are the names of those whose messages have each policy, and order is the keys as they came.
	operations map[messagePolicies][]string
	order      []messagePolicies
}

// messagePolicies are the texts of what is asked of an operation's messages.
type messagePolicies struct{ input, output string }

func (l *loader) attachedTo(b *Binding) *attached {
	if l.attached[b] == nil {
		l.attached[b] = &attached{operations: map[messagePolicies][]string{}}
	}
	return l.attached[b]
}

// attachToEndpoint adds the policies of elements that concern a whole binding.
func (l *loader) attachToEndpoint(b *Binding, subjects ...*dom.Node) {
	a := l.attachedTo(b)
	a.subjects = append(a.subjects, subjects...)
	for _, subject := range subjects {
		a.demand = a.demand.And(l.policies.Of(subject))
	}
}

// attachToOperation adds the policies of an operation and its messages.
func (l *loader) attachToOperation(b *Binding, name string, abstract, bound *dom.Node) {
	d := l.policies.Of(abstract).And(l.policies.Of(bound))
	subjects := map[string][]*dom.Node{"input": {abstract, bound}, "output": {abstract, bound}}
	for _, n := range slices.Concat(abstract.Children, bound.Children) {
		if n.Name.Space == ns.WSDL {
			message, _ := l.lookup("message", n, "message")
			d = d.And(l.policies.Of(n)).And(l.policies.Of(message))
			subjects[n.Name.Local] = append(subjects[n.Name.Local], n, message)
		}
	}
	d.Addressing = "" // only a whole endpoint can require it
	a, texts := l.attachedTo(b), messagePolicies{l.policies.Text(subjects["input"]...), l.policies.Text(subjects["output"]...)}
	if a.demand = a.demand.And(d); a.operations[texts] == nil {
		a.order = append(a.order, texts)
	}
	a.operations[texts] = append(a.operations[texts], name)
}

// applyPolicies sets what the policies ask of a binding, once all are attached.
func (l *loader) applyPolicies(b *Binding) {
	a := l.attachedTo(b)
	d := a.demand
	b.Addressing = d.Addressing
	b.Security = Security{
		UsernameToken: d.UsernameToken(), PasswordDigest: d.PasswordDigest(),
		Signature: d.Signature(), Encryption: d.Encryption(), OtherTokens: d.OtherTokens(),
	}
	texts := []string{l.policies.Text(a.subjects...)}
	for _, messages := range a.order {
		if messages == (messagePolicies{}) {
			continue
		}
		text := securitypolicy.Join(securitypolicy.Write("Input", messages.input), securitypolicy.Write("Output", messages.output))
		if len(a.order) > 1 {
			text = securitypolicy.Write("Operations", text, "Names", strings.Join(a.operations[messages], ";"))
		}
		texts = append(texts, text)
	}
	b.Policy = policy.Settled(securitypolicy.Join(texts...))
}
