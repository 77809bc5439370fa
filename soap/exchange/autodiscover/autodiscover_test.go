package autodiscover_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

func ExampleClient_Discover() {
	finder := autodiscover.Client{Transport: ntlm.NewTransport(`CORP\me`, os.Getenv("EWS_PASSWORD"), nil)}
	settings, err := finder.Discover(context.Background(), "me@example.com")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(settings.URL)
}

func TestWaysToTheServer(t *testing.T) {
	const root, usual, other = "https://corp.test", "https://autodiscover.corp.test", "https://cas.corp.test"
	missing, exchange := http.NotFoundHandler(), naming(ews)
	for name, c := range map[string]struct {
		network network
		asked   []string
	}{
		"the domain": {network{servers: servers{root: exchange}}, []string{root + svc}},
		"past a web site": {network{servers: servers{root: replying(200, "<html>Welcome</html>"), usual: exchange}},
			[]string{root + svc, root + xml, usual + svc}},
		"past a refusal": {network{servers: servers{root: replying(401, ""), usual: exchange}}, []string{root + svc, usual + svc}},
		"only XML":       {network{servers: servers{root + svc: missing, root: exchange}}, []string{root + svc, root + xml}},
		"HTTP redirect": {network{servers: servers{"http://autodiscover.corp.test": moved(other + xml), other: exchange}},
			[]string{root + svc, usual + svc, other + xml}},
		"SRV": {network{servers: servers{other + ":8443": exchange}, records: []*net.SRV{{Target: "cas.corp.test.", Port: 443}, {Target: "cas.corp.test.", Port: 8443}}},
			[]string{root + svc, usual + svc, other + svc, other + ":8443" + svc}},
		"status 302":     {network{servers: servers{root: moved(other + svc), other: exchange}}, []string{root + svc, other + svc}},
		"SOAP names URL": {network{servers: servers{root: soapRedirect("Url", other+xml), other: exchange}}, []string{root + svc, other + xml}},
		"XML names URL": {network{servers: servers{root + svc: missing, root: xmlRedirect("Url", other+xml), other: exchange}},
			[]string{root + svc, root + xml, other + xml}},
		"SOAP names address": {network{servers: servers{root: soapRedirect("Address", "me@cas.corp.test"), other: exchange}}, []string{root + svc, other + svc}},
		"XML names address": {network{servers: servers{root + svc: missing, root: xmlRedirect("Addr", "me@cas.corp.test"), other: exchange}},
			[]string{root + svc, root + xml, other + svc}},
	} {
		t.Run(name, func(t *testing.T) {
			settings, err := c.network.client().Discover(t.Context(), "me@Corp.Test")
			check.OK(t, err)
			check.Equal(t, settings.URL, ews)
			check.Equal(t, settings.Address == "me@cas.corp.test", strings.HasSuffix(name, "address"))
			check.Equal(t, c.network.trusted, c.asked)
		})
	}
}

func TestSettingsAmongOthers(t *testing.T) {
	const inside = "https://inside.corp.test/ews"
	protocol := func(kind, url string) string {
		return "<Protocol><Type>" + kind + "</Type><Server>s</Server>" + strings.Repeat("<EcpUrl-um>u</EcpUrl-um>", 100) + "<EwsUrl>\n" + url + "\n</EwsUrl><OOFUrl>o</OOFUrl></Protocol>"
	}
	const others = `<AccountType>email</AccountType><Action>settings</Action><MicrosoftOnline>False</MicrosoftOnline>
<Protocol Type="mapiHttp" Version="1"><MailStore><ExternalUrl>m</ExternalUrl></MailStore></Protocol>
<Protocol><Type>WEB</Type><Internal><Protocol><Type>EXCH</Type><ASUrl>https://wrong.corp.test</ASUrl></Protocol></Internal></Protocol>`
	for _, c := range []struct {
		path          string
		reply         http.Handler
		url, internal string
	}{
		{xml, xmlReply(others + protocol("EXCH", inside) + protocol("EXPR", ews)), ews, inside},
		{xml, xmlReply(others + protocol("EXHTTP", inside) + protocol("EXHTTP", ews)), ews, inside},
		{xml, xmlReply(others + protocol("EXCH", "https://server.local/") + protocol("EXPR", ews)), ews, ""},
		{xml, xmlReply("<Action>settings</Action><Protocol><Type>EXCH</Type><ASUrl>" + inside + "</ASUrl></Protocol>"), inside, inside},
		{svc, soapReply("NoError", `<RedirectTarget i:nil="true"/><UserSettingErrors><UserSettingError><ErrorCode>SettingIsNotAvailable</ErrorCode><ErrorMessage/>
<SettingName>ExternalEwsUrl</SettingName></UserSettingError></UserSettingErrors><UserSettings><UserSetting i:type="WebClientUrlCollectionSetting"><Name>Other</Name><WebClientUrls/></UserSetting>
<UserSetting i:type="StringSetting"><Name>InternalEwsUrl</Name><Value>`+inside+`</Value></UserSetting></UserSettings>`), inside, inside},
	} {
		n := network{servers: servers{"https://corp.test" + c.path: c.reply, "https://corp.test": http.NotFoundHandler()}}
		settings, err := n.client().Discover(t.Context(), "me@corp.test")
		check.OK(t, err)
		check.Equal(t, *settings, autodiscover.Settings{Address: "me@corp.test", URL: c.url, InternalURL: c.internal})
	}
}

func TestErrorListsEachAttempt(t *testing.T) {
	n := network{servers: servers{"https://eu.corp.test": replying(401, ""), "https://autodiscover.eu.corp.test": naming(ews), "https://autodiscover.corp.test": naming(ews)}}
	_, err := n.client().Discover(t.Context(), "you@eu.corp.test")
	check.Equal(t, check.As[*autodiscover.Error](t, err).Error(), `found no EWS URL for you@eu.corp.test:
  https://eu.corp.test/autodiscover/autodiscover.svc: HTTP 401 Unauthorized
  https://autodiscover.eu.corp.test/autodiscover/autodiscover.svc: the server says InvalidUser: The email address can't be found.
  https://autodiscover.eu.corp.test/autodiscover/autodiscover.xml: the server says 500: The email address can't be found.
  http://autodiscover.eu.corp.test/autodiscover/autodiscover.xml: no such host
  SRV _autodiscover._tcp.eu.corp.test: no such record`)
	check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode, 401)
	check.Equal(t, n.plain, []string{"http://autodiscover.eu.corp.test" + xml, "_autodiscover._tcp.eu.corp.test."})
}

func TestRedirectsEnd(t *testing.T) {
	count := 0
	endless := func(next func() http.Handler) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			count++
			next().ServeHTTP(w, r)
		}
	}
	for _, c := range []struct {
		server http.Handler
		want   string
	}{
		{moved(svc), "redirected to https://corp.test" + svc},
		{soapRedirect("Address", "ME@corp.test"), "redirected to the address ME@corp.test"},
		{soapRedirect("Address", "me@com"), "does not end in the domain"},
		{soapRedirect("Url", "&#x9B;:"), "not a URL"},
		{endless(func() http.Handler { return moved(fmt.Sprint("/", count, svc)) }), "limit of 10 redirects"},
		{endless(func() http.Handler { return soapRedirect("Address", fmt.Sprint(count, "@corp.test")) }), "limit of 10 redirects"},
	} {
		n := network{servers: servers{"https://corp.test": c.server}}
		_, err := n.client().Discover(t.Context(), "me@corp.test")
		check.Fails(t, err, c.want)
		check.Lacks(t, err.Error(), "\u009B")
		check.Equal(t, len(n.trusted) <= 44, true) // two forms at two hosts, for each of eleven addresses
	}
}

func TestSilentServer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	silent := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	cancelling := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { cancel() })
	n := network{servers: servers{"https://corp.test": silent, "https://autodiscover.corp.test": cancelling}}
	client := n.client()
	client.Timeout = 200 * time.Millisecond
	_, err := client.Discover(ctx, "me@corp.test")
	attempts := check.As[*autodiscover.Error](t, err).Attempts
	check.Equal(t, len(attempts), 2)
	check.Equal(t, errors.Is(attempts[0].Err, context.DeadlineExceeded) && errors.Is(err, context.Canceled), true)
}
