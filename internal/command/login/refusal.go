package login

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

const bindingHint = "; if a proxy with another certificate stands before the server, Extended Protection refuses the login, and --no-channel-binding may help"

// Refusal returns the likely cause of a reply with status 401 and the given header, and what to do about it.
func (l Login) Refusal(header http.Header) string {
	challenges := httpauth.Challenges(&http.Response{StatusCode: http.StatusUnauthorized, Header: header})
	offered := usableSchemes(challenges)
	scheme, _ := l.Scheme() // a wrong one would have sent nothing
	if scheme == Basic && l.Auth == "" {
		scheme = adaptedScheme(challenges)
	}
	_, namesNTLM := httpauth.Find(challenges, NTLM)
	password := fmt.Sprintf("check the user name (--user or %[1]s_USER) and the password (%[1]s_PASSWORD)", l.Prefix)
	switch {
	case len(challenges) > 0 && len(offered) == 0:
		return "the server offers no scheme that --auth has; -H can send an Authorization header of your own"
	case scheme == None:
		return l.missing(offered)
	case len(offered) > 0 && !slices.Contains(offered, scheme):
		return fmt.Sprintf("the server does not offer %s; use --auth %s", scheme, strings.Join(offered, " or "))
	case scheme == Bearer:
		return "the server refused the token; check that " + l.Prefix + "_TOKEN has not expired, and is meant for this service"
	case scheme == Kerberos:
		return "the KDC gave a ticket and the server refused it; check --service-name and the clocks" + l.unlessUnbound(bindingHint)
	case scheme == NTLM && len(offered) > 0 && !namesNTLM:
		return "the server offers Negotiate but not NTLM, so it may take only --auth kerberos; otherwise " + password
	case scheme == NTLM && l.noChannelBinding:
		return password + "; a server with Extended Protection refuses --no-channel-binding"
	case scheme == NTLM:
		return password + bindingHint
	}
	return password
}

func (l Login) unlessUnbound(hint string) string {
	if l.noChannelBinding {
		return ""
	}
	return hint
}

// missing words the refusal of a request for which --auth added nothing.
func (l Login) missing(offered []string) string {
	ways := []string{fmt.Sprintf("set %[1]s_USER and %[1]s_PASSWORD", l.Prefix)}
	if slices.Equal(offered, []string{Bearer}) {
		ways = nil
	}
	if slices.Contains(offered, Bearer) {
		ways = append(ways, "set "+l.Prefix+"_TOKEN")
	}
	if slices.Contains(offered, Kerberos) {
		ways = append(ways, "use --auth kerberos")
	}
	return "the server wants credentials; " + strings.Join(ways, ", or ")
}

// usableSchemes returns the values of --auth that can answer the challenges.
func usableSchemes(challenges []httpauth.Challenge) []string {
	var schemes []string
	for _, scheme := range []string{Kerberos, NTLM, Digest, Basic, Bearer} {
		_, named := httpauth.Find(challenges, scheme)
		_, negotiates := httpauth.Find(challenges, "Negotiate")
		if (named && scheme != Kerberos) || (negotiates && (scheme == Kerberos || scheme == NTLM)) {
			schemes = append(schemes, scheme)
		}
	}
	return schemes
}
