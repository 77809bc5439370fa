package planner

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// requirements returns what the policy of a binding asks of its operations: one requirement for
// all that can be met, and one for each assertion that cannot.
func requirements(b *plan.Binding) (list []plan.Requirement) {
	var operations, asked []string
	for _, o := range b.Operations {
		operations = append(operations, o.Name)
	}
	options := []string{"wsse.FromPolicy"}
	for _, alternatives := range securitypolicy.Distinct(b.Policy, operations) {
		a := alternatives[0]
		if a.Unsupported != nil {
			if what := a.Unsupported.String(); !slices.ContainsFunc(list, func(r plan.Requirement) bool { return r.What == what }) {
				list = append(list, plan.Requirement{What: what})
			}
			continue
		}
		for _, what := range askedBy(a) {
			if !slices.Contains(asked, what) {
				asked = append(asked, what)
			}
		}
		if a.WeakSuite != "" {
			options = append(options[:1], "wsse.AllowWeakAlgorithms")
		}
	}
	if asked == nil || slices.Equal(asked, []string{"TLS"}) {
		return list
	}
	return slices.Insert(list, 0, plan.Requirement{What: strings.Join(asked, ", "), Options: options})
}

func askedBy(a securitypolicy.Alternative) (asked []string) {
	login := a.Request
	if a.Bootstrap != nil {
		login = a.Bootstrap.Request
	}
	for _, item := range []struct {
		isAsked bool
		what    string
	}{
		{a.TLS && !a.ClientCertificate, "TLS"},
		{a.ClientCertificate, "TLS with a client certificate"},
		{a.Request.Timestamp, "a timestamp"},
		{a.Bootstrap != nil, "a secure conversation"},
		{login.Password == protection.UsernameOnly, "a user name"},
		{login.Password == protection.PasswordText, "a user name and a password"},
		{login.Password == protection.PasswordDigest, "a user name and a hashed password"},
		{a.Asks(securitypolicy.Assertion), "a SAML assertion"},
		{login.SignsWith(protection.CertificateKey), "a signature"},
		{login.Uses(protection.SessionKey), "a symmetric key"},
		{login.Encrypts() || a.Request.Encrypts(), "encryption"},
		{a.Reply.Signatures() != nil, "signed replies"},
		{a.Reply.Encrypts(), "encrypted replies"},
		{a.WeakSuite != "", "the weak suite " + a.WeakSuite},
	} {
		if item.isAsked {
			asked = append(asked, item.what)
		}
	}
	return asked
}
