package main

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"wsdlc": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHOP", check.Must(filepath.Abs("../../internal/testkit/shop")))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"serve": serve, "resave": resave},
	})
}

// serve VARIABLE DIR [auth|tls] serves a folder on loopback, and sets VARIABLE to its URL. A query
// is part of a file's name, after "@". Environment variables in a file are expanded, and a file
// that starts with "->" is a redirect. Every request is logged in VARIABLE.log.
func serve(ts *testscript.TestScript, _ bool, args []string) {
	mode, dir, logPath := strings.Join(args[2:], ""), ts.MkAbs(args[1]), ts.MkAbs(args[0]+".log")
	ts.Check(os.WriteFile(logPath, nil, 0o666))
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, password, _ := r.BasicAuth()
		line := r.URL.RequestURI() + " user=" + user + " key=" + r.Header.Get("X-Key") + "\n"
		_ = os.WriteFile(logPath, append(check.Must(os.ReadFile(logPath)), line...), 0o666)
		content, err := os.ReadFile(filepath.Join(dir, filepath.Base(strings.TrimSuffix(r.URL.Path+"@"+r.URL.RawQuery, "@"))))
		text := os.Expand(string(content), ts.Getenv)
		switch target, redirects := strings.CutPrefix(text, "->"); {
		case mode == "auth" && password != "secret":
			w.WriteHeader(http.StatusUnauthorized)
		case err != nil:
			w.WriteHeader(http.StatusNotFound)
		case redirects:
			http.Redirect(w, r, strings.TrimSpace(target), http.StatusFound)
		default:
			_, _ = w.Write([]byte(text))
		}
	}))
	ts.Defer(server.Close)
	if mode == "tls" {
		startMutualTLS(ts, server)
	} else {
		server.Start()
	}
	ts.Setenv(args[0], server.URL)
	ts.Setenv(args[0]+"_HOST", server.Listener.Addr().String())
}

// startMutualTLS writes cert.pem and key.pem, which serve as the CA and as the client's certificate.
func startMutualTLS(ts *testscript.TestScript, server *httptest.Server) {
	server.TLS = &tls.Config{ClientAuth: tls.RequireAnyClientCert}
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	key := check.Must(x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey))
	ts.Check(os.WriteFile(ts.MkAbs("cert.pem"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o666))
	ts.Check(os.WriteFile(ts.MkAbs("key.pem"), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
}

// resave FORM FROM TO copies a file as an editor or a browser might.
func resave(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[1])
	forms := map[string]string{
		"bom":    "\uFEFF" + text,
		"crlf":   strings.ReplaceAll(text, "\n", "\r\n"),
		"blank":  "\n\n  " + text,
		"utf16":  check.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"cp1252": check.Must(charmap.Windows1252.NewEncoder().String(strings.Replace(text, "utf-8", "windows-1252", 1))),
		"ansi":   check.Must(charmap.Windows1252.NewEncoder().String(text)),
		"deep":   strings.Replace(text, "<!-- here -->", strings.Repeat("<a>", 100000), 1),
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(forms[args[0]]), 0o666))
}
