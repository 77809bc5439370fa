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

func TestWhichHostsAreInTheDomain(t *testing.T) {
	for host, isInside := range map[string]bool{
		"MAIL.Eu.Corp.Test": true, "mail.eu.corp.test.": true, "mail.eu.corp.test:8443": true, "ex_01.eu.corp.test": true, "ex--01.eu.corp.test": true,
		"corp.test": false, "autodiscover.corp.test": false, "neu.corp.test": false, "eu.corp.test.other.test": false, "eu.corp.test..": false,
		"eu.c\u043Erp.test": false, "eu.xn--corp-.test": false, "eu.corp.test@other.test": false, "other.test#.eu.corp.test": false,
		"other.test\uFF0F.eu.corp.test": false, "[::1%25.eu.corp.test]": false, ".eu.corp.test": false,
	} {
		t.Run(host, func(t *testing.T) {
			const first = "https://eu.corp.test"
			n := network{servers: servers{first: naming("https://" + host + "/ews")}}
			_, err := n.client().Discover(t.Context(), " me@EU.corp.test. ")
			check.Equal(t, err == nil, isInside)

			n = network{servers: servers{first: soapRedirect("Url", "https://"+host+"/next")}}
			_, err = n.client().Discover(t.Context(), "me@eu.corp.test")
			check.Fails(t, err, "redirected to")
			check.Equal(t, len(n.trusted) > 3, isInside) // both forms at the first host, and one at the second
		})
	}
}

func TestAddresses(t *testing.T) {
	var n network
	for _, address := range []string{"", "corp.test", "@corp.test", "me@", "me@com", "me@co.uk", "me@uk.com", "me@corp", "me@127.0.0.1", "me@corp.test/x", "me@corp.test:1", "me@.test", "m\ne@corp.test"} {
		_, err := n.client().Discover(t.Context(), address)
		check.Fails(t, err, "address")
	}
	check.Equal(t, len(n.trusted)+len(n.plain), 0)

	n.servers = servers{"https://xn--bcher-kva.test": naming("https://mail.bücher.test/ews")}
	check.Equal(t, check.Must(n.client().Discover(t.Context(), "me&<@Bücher.test")).Address, "me&<@Bücher.test")
}
