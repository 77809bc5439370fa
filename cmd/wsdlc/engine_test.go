package main

import (
	"bufio"
	"context"
	"crypto"
	"encoding/base64"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// TestEngineScripts runs the scripts of sample, call, mock and validate.
func TestEngineScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/engine",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHOP", check.Must(filepath.Abs("../../internal/testkit/shop/shop.wsdl")))
			env.Values[mocksKey{}] = map[string]*exec.Cmd{}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "startmock": startMock, "stopmock": stopMock, "service": service, "serve": serve, "resave": resave, "post": post,
			"keys": func(ts *testscript.TestScript, _ bool, _ []string) { ts.Check(pki.WriteFiles(ts.MkAbs("."))) },
		},
	})
}

// exits CODE PROGRAM ARGUMENT... is exec, for a program that must exit with that code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure, ok := ts.Exec(args[1], args[2:]...).(*exec.ExitError); ok { //nolint:errorlint // it is not wrapped
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("got the exit code %d, want %s", code, args[0])
	}
}

type mocksKey struct{}

// startmock VARIABLE ARGUMENT... runs wsdlc mock on a free port, with its log in VARIABLE.log, and
// sets VARIABLE to the URL that it prints.
func startMock(ts *testscript.TestScript, _ bool, args []string) {
	log := check.Must(os.Create(ts.MkAbs(args[0] + ".log")))
	defer log.Close()
	cmd := exec.Command("wsdlc", append([]string{"mock", "--listen", ":0"}, args[1:]...)...)
	cmd.Dir, cmd.Stderr = ts.MkAbs("."), log
	out := check.Must(cmd.StdoutPipe())
	ts.Check(cmd.Start())
	ts.Defer(func() {
		_ = cmd.Process.Kill() // unless stopmock has ended it
		_ = cmd.Wait()
	})
	url, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		ts.Fatalf("the mock printed no URL: %s", ts.ReadFile(args[0]+".log"))
	}
	ts.Setenv(args[0], strings.TrimSpace(url))
	ts.Value(mocksKey{}).(map[string]*exec.Cmd)[args[0]] = cmd
}

// stopmock VARIABLE wants the mock to end cleanly when it is asked to.
func stopMock(ts *testscript.TestScript, _ bool, args []string) {
	cmd := ts.Value(mocksKey{}).(map[string]*exec.Cmd)[args[0]]
	ts.Check(cmd.Process.Signal(syscall.SIGTERM))
	ts.Check(cmd.Wait())
}

// post URL TYPE TEXT prints the answer to a request that wsdlc call would not send.
func post(ts *testscript.TestScript, _ bool, args []string) {
	request := check.Must(http.NewRequestWithContext(context.Background(), http.MethodPost, args[0], strings.NewReader(args[2])))
	request.Header.Set("Content-Type", args[1])
	response, err := http.DefaultClient.Do(request)
	ts.Check(err)
	defer response.Body.Close()
	check.Must(io.Copy(ts.Stdout(), response.Body))
}

// service VARIABLE serves the generated shop, guarded in another way at each path.
func service(ts *testscript.TestScript, _ bool, args []string) {
	open, mux := shop.NewShopHandler(shop.Store{}, soap.WithContract(shop.Contract)), http.NewServeMux()
	needing := func(header, value string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if r.Header.Get(header) != value {
				w.WriteHeader(http.StatusUnauthorized)
				return
			}
			open.ServeHTTP(w, r)
		}
	}
	mux.Handle("/open", open)
	mux.Handle("/basic", needing("Authorization", "Basic bWU6c2VjcmV0"))
	mux.Handle("/bearer", needing("Authorization", "Bearer secret"))
	// These two want the right kind of answer. Its content is tested with its package.
	challenging := func(answer string, challenge func(authorization string) string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if authorization := r.Header.Get("Authorization"); !strings.HasPrefix(authorization, answer) {
				w.Header().Set("WWW-Authenticate", challenge(authorization))
				w.WriteHeader(http.StatusUnauthorized)
				return
			}
			open.ServeHTTP(w, r)
		}
	}
	mux.Handle("/Digest", challenging("Digest ", func(string) string { return `Digest realm="r", nonce="n", qop="auth"` }))
	mux.Handle("/NTLM", challenging("NTLM TlRMTVNTUAAD", ntlmChallenge))
	mux.Handle("/key", needing("X-Tenant", "blue"))
	mux.Handle("/token", shop.NewShopHandler(shop.Store{}, wsse.RequireUsernameToken(func(ctx context.Context, token wsse.Token) bool {
		return token.User == "me" && token.Matches("secret") && soap.HTTPRequest(ctx).Header.Get("Authorization") == ""
	})))
	mux.Handle("/signed", shop.NewShopHandler(shop.Store{}, wsse.WithSignature(pki.Server()), wsse.RequireSignature(pki.Roots())))
	mux.Handle("/sha1", shop.NewShopHandler(shop.Store{}, wsse.WithSignature(pki.Server(), wsse.Hash(crypto.SHA1))))
	mux.Handle("/attachments", shop.NewShopHandler(shop.Store{}, soap.WithInterceptors(echoAttachments)))
	mux.HandleFunc("/silent", func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // so that the server notices when the caller goes
		<-r.Context().Done()
	})
	server := httptest.NewServer(mux)
	ts.Defer(server.Close)
	ts.Setenv(args[0], server.URL)
}

func echoAttachments(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		response, err := next(ctx, request)
		if err == nil {
			response.Attachments = request.Attachments
		}
		return response, err
	}
}

// ntlmChallenge offers NTLM, or answers its first message with the second.
func ntlmChallenge(authorization string) string {
	if !strings.HasPrefix(authorization, "NTLM ") {
		return "NTLM"
	}
	message := make([]byte, 48)
	copy(message, "NTLMSSP\x00\x02")
	copy(message[20:], "\x01\x02") // Unicode, NTLM
	return "NTLM " + base64.StdEncoding.EncodeToString(message)
}
