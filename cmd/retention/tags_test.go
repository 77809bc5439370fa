package main

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
)

const shipped = "../../testdata/retention/policy.yaml"

func run(t *testing.T, args ...string) (stdout, stderr string, err error) {
	t.Helper()
	var out, errs strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&errs)
	err = root.ExecuteContext(t.Context())
	return out.String(), errs.String(), err
}

func output(t *testing.T, args ...string) string {
	t.Helper()
	stdout, _, err := run(t, args...)
	check.OK(t, err)
	return stdout
}

func replaying(t *testing.T, status int, body string, see func(*http.Request)) string {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if see != nil {
			see(r)
		}
		w.Header().Set("Content-Type", "text/xml; charset=utf-8")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func example(name string) string {
	return string(check.Must(os.ReadFile("../../testdata/oxwsurpt/examples/" + name + ".response.xml")))
}

func TestTagsOfEachExample(t *testing.T) {
	for name, count := range map[string]int{"docs": 6, "docs-https": 6, "spec": 11} {
		stdout, stderr, err := run(t, "tags", "--url", replaying(t, 200, example(name), nil), "--format", "json")
		check.OK(t, err)
		var tags []json.RawMessage
		check.OK(t, json.Unmarshal([]byte(stdout), &tags))
		check.Equal(t, len(tags), count)
		check.Equal(t, strings.HasPrefix(stderr, "warning: "), name != "docs")
	}
	url := replaying(t, 200, example("docs"), nil)
	check.Equal(t, strings.Fields(strings.Split(output(t, "tags", "--url", url), "\n")[1]), strings.Fields("1 Year Delete personal 365 days DeleteAndAllowRecovery visible"))
	check.Contains(t, output(t, "tags", "--url", url, "--format", "csv"),
		"\n1 Year Delete,e66252f9-794f-4b36-b55e-d6d95fdf87a3,personal,Personal,365,DeleteAndAllowRecovery,true,false,false,\n")
}

func TestTagsOfEachFault(t *testing.T) {
	for _, path := range check.Must(filepath.Glob(filepath.Join(peer.Shared(t, "oxwsurpt/faults"), "*.xml"))) {
		code, _, _ := strings.Cut(filepath.Base(path), ".")
		stdout, _, err := run(t, "tags", "--url", replaying(t, 500, string(check.Must(os.ReadFile(path))), nil))
		check.Fails(t, err, code)
		check.Equal(t, stdout, "")
	}
}

func TestAdvice(t *testing.T) {
	for status, want := range map[int]string{401: "wants credentials; set RETENTION_USER", 403: "Ask an administrator to allow", 456: "unlock", 503: "try again"} {
		_, _, err := run(t, "tags", "--attempts", "1", "--url", replaying(t, status, "", nil))
		check.Fails(t, err, want)
	}
	busy := check.Must((&soap.Message{Fault: exchange.NewFault(exchange.ServerBusy, "busy", 3*time.Minute)}).Encode())
	_, _, err := run(t, "tags", "--url", replaying(t, 500, string(busy), nil))
	check.Fails(t, err, "ErrorServerBusy", "Wait 3m0s")
}

func TestRedirectIsFollowedOnRequest(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("/old", http.RedirectHandler("/new", http.StatusFound))
	mux.HandleFunc("POST /new", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, example("docs")) })
	moved := httptest.NewServer(mux)
	defer moved.Close()
	_, _, err := run(t, "tags", "--url", moved.URL+"/old")
	check.Fails(t, err, "302", "pass --follow-redirects")
	check.Contains(t, output(t, "tags", "--url", moved.URL+"/old", "--follow-redirects"), "1 Year Delete")
}

func TestNamesStayText(t *testing.T) {
	url := replaying(t, 200, strings.Replace(example("docs"), "1 Year Delete", "=1+1;@x&#x9B;2J&#x1B;&#x202E;\n", 1), nil)
	for _, format := range []string{"table", "json", "csv"} {
		stdout, stderr, err := run(t, "tags", "--url", url, "--format", format)
		check.OK(t, err)
		check.Lacks(t, stdout+stderr, "\u009B", "\x1B", "\u202E")
	}
	records := check.Must(csv.NewReader(strings.NewReader(output(t, "tags", "--url", url, "--format", "csv"))).ReadAll())
	check.Equal(t, records[1][0], "'=1+1;'@x\uFFFD2J\uFFFD\uFFFD ")
}

func TestCredentials(t *testing.T) {
	sent := make(chan string, 1)
	url := replaying(t, 200, example("docs"), func(r *http.Request) { sent <- r.Header.Get("Authorization") })
	_, _, err := run(t, "tags", "--url", url, "--user", "me")
	check.Fails(t, err, "set "+passwordVariable)
	t.Setenv(passwordVariable, "secret")
	t.Setenv(tokenVariable, "token")
	for want, args := range map[string][]string{"Basic bWU6c2VjcmV0": {"--user", "me"}, "Bearer token": nil, "": {"--user", "me", "--auth", "ntlm"}} {
		output(t, append([]string{"tags", "--url", url}, args...)...)
		check.Equal(t, <-sent, want)
	}
	for _, scheme := range []string{"basic", "ntlm", "bearer"} {
		check.Fails(t, (&server{url: "http://mail.example.com/", Settings: login.Settings{Auth: scheme, User: "me"}}).check(), "plain HTTP")
	}
	check.Fails(t, (&server{url: "https://me:secret@mail.example.com/"}).check(), "must not hold credentials")
}

func TestCheckAndExplain(t *testing.T) {
	check.Equal(t, output(t, "check", shipped), "")
	broken := filepath.Join(t.TempDir(), "p.yaml")
	check.OK(t, os.WriteFile(broken, []byte("version: 1\nmailboxes:\n  - name: m\n    policy: none\n"), 0o666))
	stdout, _, err := run(t, "check", broken)
	check.Fails(t, err, "breaks the rules")
	check.Equal(t, stdout, broken+":4:13: there is no policy \"none\"\n")

	check.Equal(t, output(t, "explain", shipped, "--mailbox", "sales@example.com", "--folder", "Inbox/Projects/2026", "--delivered", "2026-01-15",
		"--folder-tag", "Inbox/Projects=5 Year Delete", "--item-tag", "Personal 1 year move to archive"), `Archived: 2027-01-15
  tag: Personal 1 year move to archive (MoveToArchive, 365 days)
  - it is the item's own tag
Deleted: 2031-01-14
  tag: 5 Year Delete (DeleteAndAllowRecovery, 1825 days)
  - it is on the folder Inbox/Projects, and the item's folder inherits it
  - the deleted item can be recovered for 14 days
`)
}
