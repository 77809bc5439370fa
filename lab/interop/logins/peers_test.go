// Package logins_test logs in to real servers: MIT's KDC, Apache, and GSSAPI's own acceptors.
package logins_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
)

const password = "pässword"

// realm is a running KDC of EXAMPLE.TEST, with the user me and the service HTTP/127.0.0.1. Its
// folder has me.keytab, service.keytab, and a cache that kinit has filled.
type realm struct{ folder string }

func (r realm) path(name string) string { return filepath.Join(r.folder, name) }

func (r realm) write(t *testing.T, name, content string) string {
	t.Helper()
	check.OK(t, os.WriteFile(r.path(name), []byte(content), 0o644))
	return r.path(name)
}

func (r realm) admin(t *testing.T, query string) {
	t.Helper()
	peer.Output(t, peer.Program(t, "kadmin.local", "-p", "admin", "-q", query))
}

func startRealm(t *testing.T) realm {
	t.Helper()
	// Apache gives up root, and must still reach this folder.
	r := realm{check.Must(os.MkdirTemp("", "realm"))} //nolint:usetesting // the parent of t.TempDir is private
	t.Cleanup(func() { check.OK(t, os.RemoveAll(r.folder)) })
	check.OK(t, os.Chmod(r.folder, 0o755))
	address := freeAddress(t)
	config := r.write(t, "krb5.conf", fmt.Sprintf(`[libdefaults]
default_realm = EXAMPLE.TEST
dns_lookup_kdc = false
dns_lookup_realm = false
dns_canonicalize_hostname = false
qualify_shortname = ""
rdns = false
[realms]
EXAMPLE.TEST = {
	kdc = %[1]s
	kdc_listen = %[1]s
	kdc_tcp_listen = %[1]s
	database_name = %[2]s/database
	key_stash_file = %[2]s/stash
}
[logging]
kdc = FILE:%[2]s/kdc.log
`, address, r.folder))
	for name, value := range map[string]string{
		"KRB5_CONFIG": config, "KRB5_KDC_PROFILE": r.write(t, "kdc.conf", ""), "KRB5CCNAME": "FILE:" + r.path("cache"), "KRB5_KTNAME": r.path("service.keytab"),
		"KRB5RCACHETYPE": "none", "PATH": os.Getenv("PATH") + ":/usr/sbin",
	} {
		t.Setenv(name, value)
	}
	peer.Output(t, peer.Program(t, "kdb5_util", "create", "-s", "-P", "master"))
	r.admin(t, "addprinc +requires_preauth -pw "+password+" me")
	r.admin(t, "ktadd -norandkey -k "+r.path("me.keytab")+" me")
	r.admin(t, "addprinc -randkey HTTP/127.0.0.1")
	r.admin(t, "ktadd -k "+r.path("service.keytab")+" HTTP/127.0.0.1")
	check.OK(t, os.Chmod(r.path("service.keytab"), 0o644))
	start(t, peer.Program(t, "krb5kdc", "-n"), address)
	peer.Output(t, peer.Program(t, "kinit", "-k", "-t", r.path("me.keytab"), "me"))
	return r
}

// startApache returns the URL at which Apache demands Kerberos, and passes requests on to backend.
func (r realm) startApache(t *testing.T, backend string) string {
	t.Helper()
	address := freeAddress(t)
	var config strings.Builder
	for _, module := range []string{"mpm_event", "authn_core", "authz_core", "authz_user", "auth_gssapi", "proxy", "proxy_http"} {
		fmt.Fprintf(&config, "LoadModule %[1]s_module /usr/lib/apache2/modules/mod_%[1]s.so\n", module)
	}
	fmt.Fprintf(&config, `ServerName 127.0.0.1
Listen %[1]s
User nobody
Group nogroup
PidFile %[2]s/apache.pid
DefaultRuntimeDir %[2]s
ErrorLog %[2]s/apache.log
ProxyPass / %[3]s/
<Location />
	AuthType GSSAPI
	AuthName test
	GssapiAllowedMech krb5
	Require user me@EXAMPLE.TEST
</Location>
`, address, r.folder, backend)
	start(t, peer.Program(t, "apache2", "-X", "-d", r.folder, "-f", r.write(t, "apache.conf", config.String())), address)
	return "http://" + address + "/"
}

func freeAddress(t *testing.T) string {
	listener := check.Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	defer listener.Close()
	return listener.Addr().String()
}

// start runs a server until the test ends, and waits until it listens.
func start(t *testing.T, server *exec.Cmd, address string) {
	t.Helper()
	server.Stderr = t.Output()
	check.OK(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test's context has killed it
	for range 1500 {
		if connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", address); err == nil {
			check.OK(t, connection.Close())
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	t.Fatalf("%s does not listen", server)
}
