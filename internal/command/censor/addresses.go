package censor

import (
	"net/netip"
	"regexp"
	"slices"
	"strings"
)

// addressForms find what may be the address of a machine. Where a form can also be something
// harmless, isAddress decides.
var addressForms = []struct {
	pattern   *regexp.Regexp
	isAddress func(string) bool
}{
	// A URL, unless it is the namespace of a {namespace}name.
	{regexp.MustCompile(`\{?\w[\w.+-]*://[^\s"'<>{}]*[\w/]`), func(s string) bool { return s[0] != '{' }},
	// A Windows share.
	{regexp.MustCompile(`\\\\\w[^\s"'<>]*\w`), nil},
	// A host with a port. A name of letters alone is more often a word, as in "code:404".
	{regexp.MustCompile(`\b(?:localhost|[A-Za-z]+[\d.-][\w.-]*|\d+\.\d+\.\d+\.\d+):\d{2,5}\b`), nil},
	// A name in a domain that is customary for private networks.
	{regexp.MustCompile(`(?i)\b\w[\w.-]*\.(?:internal|intranet|local|localdomain|lan|corp|svc)\b(?:\.[\w-]+)*`), nil},
	// An IP address, which Java writes as host/address.
	{regexp.MustCompile(`(?:[\w.-]+/)?\d+(?:\.\d+){3,}`), isPrivateIP},
	{regexp.MustCompile(`[[:xdigit:]]*(?::[[:xdigit:]]*){2,}`), isPrivateIP},
}

// isPrivateIP leaves out public addresses, since a version such as 4.0.0.0 looks like one.
func isPrivateIP(text string) bool {
	ip, err := netip.ParseAddr(text[strings.IndexByte(text, '/')+1:])
	return err == nil && (ip.IsPrivate() || ip.IsLoopback() || ip.IsLinkLocalUnicast())
}

// AddressesIn returns the parts of a text that look like the address of a machine. If there are
// so many that hiding them one by one would be slow, it returns the whole text.
func AddressesIn(text string) (list List) {
	const most = 64
	for _, form := range addressForms {
		for _, found := range form.pattern.FindAllString(text, -1) {
			if (form.isAddress == nil || form.isAddress(found)) && !slices.Contains(list, found) {
				list = append(list, found)
			}
			if len(list) > most {
				return List{text}
			}
		}
	}
	return list
}
