package gateway

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// guard decides who may use the gateway's credentials.
type guard struct {
	// tokenSum is nil if no token is needed. Comparing sums hides the token's length.
	tokenSum []byte
	hosts    []string
	origins  *http.CrossOriginProtection
}

func newGuard(options Options) guard {
	g := guard{hosts: slices.Clone(options.AllowedHosts), origins: http.NewCrossOriginProtection()}
	if options.Token != "" {
		sum := sha256.Sum256([]byte(options.Token))
		g.tokenSum = sum[:]
	}
	return g
}

// check returns nil if the request may make a call.
func (g guard) check(r *http.Request) *problem {
	if g.origins.Check(r) != nil {
		return newProblem(http.StatusForbidden, "a browser may not call the gateway from another site")
	}
	if g.tokenSum == nil {
		return g.checkHost(r)
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	sum := sha256.Sum256([]byte(strings.TrimSpace(token)))
	if !strings.EqualFold(scheme, "Bearer") || subtle.ConstantTimeCompare(sum[:], g.tokenSum) != 1 {
		return newProblem(http.StatusUnauthorized, `the gateway wants its token, as "Authorization: Bearer TOKEN"`).with("WWW-Authenticate", "Bearer")
	}
	return nil
}

// checkHost refuses DNS rebinding, in which a site points its own name at the gateway, and so is no
// longer another site to the browser.
func (g guard) checkHost(r *http.Request) *problem {
	host := (&url.URL{Host: r.Host}).Hostname()
	if _, err := netip.ParseAddr(host); err == nil || host == "" || g.tokenSum != nil || g.knows(host) {
		return nil
	}
	local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	if onLoopback := local != nil && local.IP.IsLoopback(); !onLoopback && r.Header["Origin"] == nil {
		return nil
	}
	err := remedy.ListGatewayHost.For(fmt.Errorf("the gateway does not go by the name %.100q", host))
	return newProblem(http.StatusForbidden, remedy.Text(r.Context(), err))
}

func (g guard) knows(host string) bool {
	host = strings.ToLower(strings.TrimSuffix(host, "."))
	isHost := func(known string) bool { return strings.EqualFold((&url.URL{Host: known}).Hostname(), host) }
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || slices.ContainsFunc(g.hosts, isHost)
}
