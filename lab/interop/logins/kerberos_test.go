package logins_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/kerberos"
)

func TestKerberosThroughApache(t *testing.T) {
	r := startRealm(t)
	backend := httptest.NewServer(shop.NewShopHandler(shop.Store{}))
	defer backend.Close()
	url := r.startApache(t, backend.URL)
	clientOf := func(t *testing.T, login kerberos.Login, service string) shop.ShopClient {
		transport, err := kerberos.NewTransport(login, &http.Transport{})
		check.OK(t, err)
		transport.ServiceName = service
		t.Cleanup(transport.CloseIdleConnections)
		return shop.NewShopClient(url, soap.WithHTTPClient(&http.Client{Transport: transport}))
	}
	count := func(text string) int { return strings.Count(string(check.Must(os.ReadFile(r.path("kdc.log")))), text) }

	for name, login := range map[string]kerberos.Login{
		"cache":               {},
		"keytab":              {Keytab: r.path("me.keytab")},
		"password":            {User: "me", Password: password},
		"realm in lower case": {User: "me@example.test", Password: password},
	} {
		t.Run(name, func(t *testing.T) {
			client, before := clientOf(t, login, ""), count("TGS_REQ")
			var group sync.WaitGroup
			for _, size := range []int{1, 1, 1, 1 << 20} {
				group.Go(func() {
					for range 2 {
						if _, err := client.Echo(t.Context(), &shop.File{Name: "n", Data: [][]byte{make([]byte, size)}}); err != nil {
							t.Error(err)
						}
					}
				})
			}
			group.Wait()
			check.Equal(t, count("TGS_REQ")-before, 1)
		})
	}

	t.Run("refusals", func(t *testing.T) {
		check.Fails(t, clientOf(t, kerberos.Login{User: "me", Password: "wrong"}, "").Ping(t.Context()), "did not accept me@EXAMPLE.TEST", "the password")
		check.Equal(t, count("PREAUTH_FAILED"), 1)
		check.Fails(t, clientOf(t, kerberos.Login{User: "you", Password: password}, "").Ping(t.Context()), "Client not found")
		check.Fails(t, clientOf(t, kerberos.Login{User: "me@OTHER.TEST", Password: password}, "").Ping(t.Context()), "no KDC of the realm OTHER.TEST")
		check.Fails(t, clientOf(t, kerberos.Login{}, "HTTP/unknown").Ping(t.Context()), "no ticket for HTTP/unknown@EXAMPLE.TEST", "set Transport.ServiceName")
	})

	t.Run("the service gets a new key", func(t *testing.T) {
		client := clientOf(t, kerberos.Login{}, "")
		check.OK(t, client.Ping(t.Context()))
		check.OK(t, os.Remove(r.path("service.keytab")))
		r.admin(t, "ktadd -e aes128-cts-hmac-sha256-128:normal -k "+r.path("service.keytab")+" HTTP/127.0.0.1")
		check.OK(t, os.Chmod(r.path("service.keytab"), 0o644))
		check.OK(t, client.Ping(t.Context()))
	})

	t.Run("a folder of caches", func(t *testing.T) {
		cache := "DIR:" + t.TempDir()
		t.Setenv("KRB5CCNAME", cache)
		peer.Output(t, peer.Program(t, "kinit", "-k", "-t", r.path("me.keytab"), "me"))
		check.OK(t, clientOf(t, kerberos.Login{User: "me"}, "").Ping(t.Context()))
	})
}

func TestKerberosOnTheCommandLine(t *testing.T) {
	r := startRealm(t)
	backend := httptest.NewServer(shop.NewShopHandler(shop.Store{}))
	defer backend.Close()
	url, root, wsdlc := r.startApache(t, backend.URL), scratch.Module(check.Must(scratch.Root())), r.path("wsdlc")
	check.Must(root.Run("go", "build", "-o", wsdlc, "./cmd/wsdlc"))
	call := func(flags string) error {
		args := append([]string{"call", "internal/testkit/shop/shop.wsdl", "Ping", "--url", url}, strings.Fields(flags)...)
		_, err := root.Run(wsdlc, args...)
		return err
	}
	check.OK(t, call("--auth kerberos"))
	check.OK(t, call("--auth kerberos --user me"))
	check.Fails(t, call("--auth kerberos --service-name HTTP/unknown"), "give its name with --service-name")

	t.Setenv("KRB5CCNAME", r.path("none"))
	check.Fails(t, call("--auth kerberos --user me"), "run kinit, or give --keytab")
	check.OK(t, call("--keytab "+r.path("me.keytab")))
	t.Setenv("WSDLC_PASSWORD", password)
	check.OK(t, call("--auth kerberos --user me"))

	r.admin(t, "addprinc -randkey HTTP/other")
	for flags, want := range map[string]string{
		"--auth kerberos --service-name HTTP/other": "the server refused it; check --service-name",
		"--auth ntlm": "may take only --auth kerberos",
	} {
		check.Fails(t, call("--user me "+flags), want)
		_, err := root.Run(wsdlc, append([]string{"fetch", url, "-o", t.TempDir(), "--user", "me"}, strings.Fields(flags)...)...)
		check.Fails(t, err, want)
	}
}
