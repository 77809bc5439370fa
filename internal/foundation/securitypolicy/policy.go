package securitypolicy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
)

// Policy is the security policy of a binding.
type Policy struct {
	shared      assertions
	byOperation map[string]assertions
}

// Parse reads the text of a policy.
func Parse(text string) (*Policy, error) {
	list, err := parse(text)
	if err != nil {
		return nil, err
	}
	p := &Policy{byOperation: map[string]assertions{}}
	for _, a := range list {
		if a.name != "Operations" {
			p.shared = append(p.shared, a)
			continue
		}
		for name := range strings.SplitSeq(a.attrs["Names"], ";") {
			if p.byOperation[name] == nil {
				p.byOperation[name] = slices.Clip(a.nested)
			} else { // overloads share a name, so each must meet the policies of all
				p.byOperation[name] = slices.Concat(p.byOperation[name], a.nested)
			}
		}
	}
	return p, nil
}

// Credential is something that the user must give.
type Credential uint8

// The credentials.
const (
	User Credential = iota
	Password
	// Key is the client's private key and certificate.
	Key
	// Service is the certificate to encrypt for.
	Service
	// Trust is the certificate that signs replies, or its authority.
	Trust
	Assertion
)

// Need is a credential, and the assertion that asks for it.
type Need struct {
	Credential Credential
	Assertion  string
}

// Alternative is one way to meet a policy.
type Alternative struct {
	protection.Exchange
	Needs []Need
	// WeakSuite names the algorithm suite, if a weak algorithm of it is used.
	WeakSuite string
	// Unsupported is nil unless there is an assertion that cannot be met. The rest is then incomplete.
	Unsupported *Unsupported
}

// Unsupported is an assertion that cannot be met.
type Unsupported struct {
	Assertion string
	// Context says where it stands, as in "inside X509Token", if it could be met elsewhere.
	Context string
}

// String returns the assertion with its context.
func (u *Unsupported) String() string {
	return strings.TrimSpace(fmt.Sprintf("%.80s %s", u.Assertion, u.Context))
}

// Error names the assertion.
func (u *Unsupported) Error() string {
	return "the security policy asks for " + u.String() + ", which is not supported"
}

// Alternatives returns the ways to meet the policy of an operation, of which there is at least
// one. Those that are supported come first, in the contract's order, but one that asks for no
// credentials comes after the others, since a user who gives some wants them used.
func (p *Policy) Alternatives(operation string) (all []Alternative) {
	for _, way := range slices.Concat(p.shared, p.byOperation[operation]).alternatives() {
		all = append(all, read(way))
	}
	rank := func(a Alternative) int {
		switch {
		case a.Unsupported != nil:
			return 2
		case a.Needs == nil:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b Alternative) int { return rank(a) - rank(b) })
	return all
}

// Distinct returns the alternatives of some operations, once for all that share a policy. It
// returns nothing for an empty text, and an unsupported alternative for one that cannot be read.
func Distinct(text string, operations []string) (sets [][]Alternative) {
	p, err := Parse(text)
	if err != nil {
		return [][]Alternative{{{Unsupported: &Unsupported{Assertion: "assertions", Context: "that are nested too deeply"}}}}
	}
	seen := map[*assertion]bool{}
	for _, name := range operations {
		var first *assertion
		if own := p.byOperation[name]; len(own) > 0 {
			first = &own[0]
		}
		if text != "" && !seen[first] {
			seen[first], sets = true, append(sets, p.Alternatives(name))
		}
	}
	return sets
}

// Asks reports whether the alternative needs a credential.
func (a Alternative) Asks(credential Credential) bool {
	return slices.ContainsFunc(a.Needs, func(n Need) bool { return n.Credential == credential })
}
