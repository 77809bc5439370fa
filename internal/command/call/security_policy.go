package call

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// demands is what a policy asks of a binding's operations: for each, the first alternative that
// the user has the credentials for, or else the first of all.
type demands struct {
	chosen []securitypolicy.Alternative
	has    map[securitypolicy.Credential]bool
}

func newDemands(binding *soap.Binding, given *secrets) demands {
	d := demands{has: map[securitypolicy.Credential]bool{
		securitypolicy.User: given.User != "", securitypolicy.Password: given.User != "" && given.hasPassword,
		securitypolicy.Key: given.Key.Leaf != nil || given.decrypting.Leaf != nil, securitypolicy.Assertion: given.Assertion != nil,
		securitypolicy.Service: given.Service != nil, securitypolicy.Trust: given.Service != nil || given.Roots != nil,
	}}
	var operations []string
	for _, o := range binding.Operations {
		operations = append(operations, o.Name)
	}
	for _, alternatives := range securitypolicy.Distinct(binding.Policy, operations) {
		d.chosen = append(d.chosen, alternatives[max(slices.IndexFunc(alternatives, d.isMet), 0)])
	}
	return d
}

func (d demands) isMet(a securitypolicy.Alternative) bool {
	return a.Unsupported == nil && !slices.ContainsFunc(a.Needs, func(n securitypolicy.Need) bool { return !d.has[n.Credential] })
}

func (d demands) any(holds func(securitypolicy.Alternative) bool) bool {
	return slices.ContainsFunc(d.chosen, holds)
}

func (d demands) asks(credential securitypolicy.Credential) bool {
	return d.any(func(a securitypolicy.Alternative) bool { return a.Asks(credential) })
}

// uses reports whether the policy asks for a credential that the user has given.
func (d demands) uses(credentials ...securitypolicy.Credential) bool {
	return slices.ContainsFunc(credentials, func(c securitypolicy.Credential) bool { return d.has[c] && d.asks(c) })
}

func passwordOf(a securitypolicy.Alternative) protection.Password {
	if a.Bootstrap != nil {
		return a.Bootstrap.Request.Password
	}
	return a.Request.Password
}

var tokenForms = map[string]protection.Password{"text": protection.PasswordText, "digest": protection.PasswordDigest}

// follows reports whether the policy decides. It does once the user gives a credential for it, and
// a call then fails rather than send something else. Flags that say what to send are obeyed,
// though: with those the policy decides only if it can be met, and has all that they ask for.
func (s Security) follows(d demands, given *secrets) bool {
	isUnsupported := d.any(func(a securitypolicy.Alternative) bool { return a.Unsupported != nil })
	hasUnused := (s.Sign != "" && !d.asks(securitypolicy.Key)) || (s.Assertion != "" && !d.asks(securitypolicy.Assertion)) ||
		(s.EncryptFor != "" && !d.asks(securitypolicy.Service))
	switch {
	case d.chosen == nil || s.SignParts != nil || s.SignedParts != nil:
		return false
	case s.Token != "" || s.Timestamp > 0:
		return !hasUnused && !d.any(func(a securitypolicy.Alternative) bool {
			return !d.isMet(a) || (a.WeakSuite != "" && !s.AllowWeak) || (s.Token != "" && passwordOf(a) != tokenForms[s.Token]) ||
				(s.Token == "" && a.Asks(securitypolicy.User))
		})
	case isUnsupported:
		return hasUnused || d.has[securitypolicy.Password] || d.has[securitypolicy.Key] || given.Assertion != nil
	case !d.any(func(a securitypolicy.Alternative) bool { return a.Needs != nil }):
		return !hasUnused && s.Decrypt == ""
	}
	return d.uses(securitypolicy.User, securitypolicy.Key, securitypolicy.Assertion, securitypolicy.Service)
}

func (s Security) byPolicy(d demands, given *secrets) Secured {
	secured := Secured{TakesPassword: d.asks(securitypolicy.User), conversation: new(wsse.Conversation)}
	secured.SendsSecret = secured.TakesPassword || d.asks(securitypolicy.Assertion) ||
		d.any(func(a securitypolicy.Alternative) bool { return a.TLS && a.Asks(securitypolicy.Key) }) // a signed timestamp is one too
	credentials := given.Credentials
	if credentials.Conversation = secured.conversation; s.Sign == "" {
		credentials.Key = given.decrypting
	}
	credentials.AllowPlainHTTP = s.AllowPlainHTTP || s.Token != "" || s.Timestamp > 0 || !secured.SendsSecret
	secured.Options = soap.ClientOptions{wsse.FromPolicy(credentials, given.verifying...)}
	if s.Timestamp > 0 {
		secured.Options = append(secured.Options, wsse.WithTimestamp(s.Timestamp))
	}
	if s.Trust != "" && !d.uses(securitypolicy.Trust, securitypolicy.Service) {
		secured.Options = append(secured.Options, wsse.RequireSignature(given.Roots, given.verifying...))
	}
	for _, flag := range []struct {
		name, file string
		isUsed     bool
	}{
		{"--sign", s.Sign, d.asks(securitypolicy.Key)}, {"--assertion", s.Assertion, d.asks(securitypolicy.Assertion)},
		{"--encrypt-for", s.EncryptFor, d.asks(securitypolicy.Service)},
		{"--decrypt", s.Decrypt, d.any(func(a securitypolicy.Alternative) bool { return a.Reply.Encrypts() })},
	} {
		if flag.file != "" && !flag.isUsed && !d.any(func(a securitypolicy.Alternative) bool { return a.Unsupported != nil }) {
			secured.Warnings = append(secured.Warnings, "the binding's security policy has no use for "+flag.name+"; --ignore-policy sends what the flags say")
		}
	}
	return secured
}

var howToGive = map[securitypolicy.Credential]string{
	securitypolicy.User: "set WSDLC_USER and WSDLC_PASSWORD", securitypolicy.Password: "set WSDLC_USER and WSDLC_PASSWORD",
	securitypolicy.Key: "add --sign", securitypolicy.Service: "add --encrypt-for",
	securitypolicy.Trust: "add --trust", securitypolicy.Assertion: "add --assertion",
}

// warnings says why a policy that is not followed may not be met.
func (d demands) warnings(s Security) (warnings []string) {
	warn := func(text string) {
		if text = "the binding's security policy asks for " + text; !slices.Contains(warnings, text) {
			warnings = append(warnings, text)
		}
	}
	for _, a := range d.chosen {
		if a.Unsupported != nil {
			warn(a.Unsupported.String() + ", which is not supported")
			continue
		}
		for _, need := range a.Needs {
			if !d.has[need.Credential] {
				warn(need.Assertion + ": " + howToGive[need.Credential])
			}
		}
		if a.WeakSuite != "" && !s.AllowWeak {
			warn("the weak suite " + a.WeakSuite + ": add --allow-weak")
		}
		if warnings == nil && a.Needs != nil {
			warn("other protection than the flags give; with credentials alone, it decides")
		}
	}
	return warnings
}
