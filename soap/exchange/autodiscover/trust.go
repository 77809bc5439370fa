package autodiscover

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/idna"
	"golang.org/x/net/publicsuffix"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// mailbox is a mail address, and its domain as DNS spells it.
type mailbox struct {
	address, domain string
}

func parseMailbox(address string) (mailbox, error) {
	address = strings.TrimSpace(address)
	at := strings.LastIndexByte(address, '@')
	domain := hostName(address[at+1:])
	if at < 1 || domain == "" || len(address) > 320 || strings.ContainsFunc(address, unicode.IsControl) {
		return mailbox{}, fmt.Errorf("%.100q is not a mail address of the form name@example.com", address)
	}
	// Anybody can register autodiscover.com, autodiscover.co.uk or autodiscover.uk.com, and would get the credentials.
	suffix, _ := publicsuffix.PublicSuffix(domain)
	if _, err := netip.ParseAddr(domain); err == nil || suffix == domain {
		return mailbox{}, fmt.Errorf("the address %q does not end in the domain of an organisation", address)
	}
	return mailbox{address, domain}, nil
}

// hostNames is [idna.Lookup], but takes the names that Windows gives its machines, such as ex_01 and ex--01.
var hostNames = idna.New(idna.MapForLookup(), idna.BidiRule(), idna.StrictDomainName(false), idna.CheckHyphens(false))

var asciiHost = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)

// hostName returns a name in lower-case ASCII with no final dot, or "" if it is not a host's name.
func hostName(name string) string {
	ascii, err := hostNames.ToASCII(strings.TrimSuffix(name, "."))
	if err != nil || !asciiHost.MatchString(ascii) {
		return ""
	}
	return ascii
}

// trust says where credentials may go. A redirect to another address does not widen it.
type trust struct {
	domain  string
	allowed []string
}

func (t trust) check(target *url.URL) error {
	switch {
	case target.Scheme != "https" || target.Hostname() == "":
		return errors.New("credentials go only to an https URL")
	case target.User != nil:
		return errors.New("the URL holds credentials of its own")
	case !t.covers(target.Hostname()):
		return remedy.AllowHost.For(fmt.Errorf("the host %.255s is outside %s", target.Hostname(), t.domain))
	}
	return nil
}

func (t trust) checkText(target string) error {
	parsed, err := url.Parse(target)
	if err != nil {
		return errors.New("it is not a URL")
	}
	return t.check(parsed)
}

func (t trust) covers(host string) bool {
	name := hostName(host)
	isBeneath := func(domain string) bool { return domain != "" && strings.HasSuffix(name, "."+domain) }
	return name == t.domain || isBeneath(t.domain) || slices.ContainsFunc(t.allowed, func(allowed string) bool {
		if domain, isPattern := strings.CutPrefix(allowed, "*."); isPattern {
			return isBeneath(hostName(domain))
		}
		return strings.EqualFold(allowed, host) || (name != "" && hostName(allowed) == name)
	})
}
