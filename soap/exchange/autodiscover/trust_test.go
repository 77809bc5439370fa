package autodiscover_test

import (
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestOtherHostsMustBeAllowed(t *testing.T) {
	const root, host = "https://corp.test", "cloud.notcorp.test"
	for name, n := range map[string]network{
		"status 307":    {servers: servers{root: http.RedirectHandler("https://"+host+svc, http.StatusTemporaryRedirect)}},
		"URL":           {servers: servers{root: soapRedirect("Url", "https://"+host+svc)}},
		"address":       {servers: servers{root: soapRedirect("Address", "me@"+host)}},
		"HTTP redirect": {servers: servers{"http://autodiscover.corp.test": moved("https://" + host + xml)}},
		"SRV":           {servers: servers{}, records: []*net.SRV{{Target: host + ".", Port: 443}}},
		"URL of EWS":    {servers: servers{root: naming("https://" + host + "/ews")}},
	} {
		t.Run(name, func(t *testing.T) {
			n.servers["https://"+host] = naming(ews)
			_, err := n.client("notcorp.test", "*.sub."+host, "", "*.").Discover(t.Context(), "me@corp.test")
			check.Fails(t, err, "the host "+host+" is outside corp.test", "Client.AllowedHosts")
			check.Lacks(t, strings.Join(n.trusted, " "), "notcorp")
			for _, allowed := range []string{strings.ToUpper(host), "*.notcorp.test"} {
				_, err = n.client(allowed).Discover(t.Context(), "me@corp.test")
				check.OK(t, err)
			}
		})
	}
}

func TestCredentialsNeverGoOverPlainHTTP(t *testing.T) {
	const plain = "http://cas.corp.test"
	for _, server := range []http.Handler{moved(plain + svc), soapRedirect("Url", plain+svc), naming(plain + "/ews")} {
		n := network{servers: servers{"https://corp.test": server, "http://autodiscover.corp.test": naming(ews), plain: naming(ews)}}
		_, err := n.client("cas.corp.test").Discover(t.Context(), "me@corp.test")
		check.Fails(t, err, "only to an https URL", "HTTP 200, and no redirect")
		check.Lacks(t, strings.Join(n.trusted, " "), "http://")
	}
}

func TestAddresses(t *testing.T) {
	var n network
	for _, address := range []string{"", "corp.test", "@corp.test", "me@", "me@com", "me@co.uk", "me@127.0.0.1", "me@corp.test/x", "me@corp.test:1", "me@.test", "m\ne@corp.test"} {
		_, err := n.client().Discover(t.Context(), address)
		check.Fails(t, err, "address")
	}
	check.Equal(t, len(n.trusted)+len(n.plain), 0)

	n.servers = servers{"https://xn--bcher-kva.test": naming("https://mail.bücher.test/ews")}
	check.Equal(t, check.Must(n.client().Discover(t.Context(), "me&<@Bücher.test")).Address, "me&<@Bücher.test")
}
