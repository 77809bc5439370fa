package main

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/soap/exchange"
)

const guarded = "testdata/passwords.yaml"

// serving also holds that the server stops without an error when the test ends.
func serving(t *testing.T, args ...string) (url string) {
	t.Helper()
	reader, writer := io.Pipe()
	root, stopped := rootCommand(), make(chan error)
	root.SetArgs(append([]string{"serve", "--listen", "127.0.0.1:0"}, args...))
	root.SetOut(writer)
	go func() {
		err := root.ExecuteContext(t.Context())
		writer.CloseWithError(err)
		stopped <- err
	}()
	t.Cleanup(func() { check.OK(t, <-stopped) })
	url, err := bufio.NewReader(reader).ReadString('\n')
	check.OK(t, err)
	return strings.TrimSpace(url)
}

func TestAnyCallerGetsTheFirstMailbox(t *testing.T) {
	url := serving(t, shipped)
	listed := output(t, "tags", "--url", url)
	check.Equal(t, strings.Count(listed, "\n"), 9)
	check.Contains(t, listed, "visible,opted-in", "Never      None")
	t.Setenv(passwordVariable, "anything")
	check.Equal(t, output(t, "tags", "--url", url, "--user", "legal@example.com"), listed)
}

func TestEachUserGetsTheirOwn(t *testing.T) {
	url := serving(t, guarded)
	t.Setenv(passwordVariable, "second secret")
	check.Equal(t, output(t, "tags", "--url", url, "--user", "SECOND", "--format", "json"), "[]\n")
	for _, user := range []string{"first", "locked", "nobody"} {
		_, _, err := run(t, "tags", "--url", url, "--user", user)
		check.Fails(t, err, "401")
	}
}

func TestImpersonation(t *testing.T) {
	url := serving(t, guarded)
	t.Setenv(passwordVariable, "second secret")
	check.Contains(t, output(t, "tags", "--url", url, "--user", "second", "--impersonate", "FIRST"), "Junk")
	_, _, err := run(t, "tags", "--url", url, "--user", "second", "--impersonate", "nobody")
	check.Fails(t, err, "ErrorNonExistentMailbox")
}

func TestReplyThatIsAnError(t *testing.T) {
	client := oxwsurpt.NewExchangeServiceClient(serving(t, shipped, "--fail", "ErrorAccessDenied"), exchange.WithEWS("Exchange2013"))
	_, err := client.GetUserRetentionPolicyTags(t.Context(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
	failure := check.As[*exchange.Error](t, err)
	check.Equal(t, failure.ResponseCode, "ErrorAccessDenied")
	check.Contains(t, string(check.Must(failure.Body.Encode())), `ResponseClass="Error"`)
	for _, code := range []string{"NoError", "ErrorOfMine"} {
		_, _, err = run(t, "serve", shipped, "--fail", code)
		check.Fails(t, err, "not one of Exchange's error codes")
	}
}

func TestVersions(t *testing.T) {
	url := serving(t, shipped)
	for version, want := range map[string]string{"Exchange2010_SP2": "ErrorIncorrectSchemaVersion", "Exchange2099": "ErrorInvalidServerVersion", "Exchange2016": ""} {
		_, err := oxwsurpt.NewExchangeServiceClient(url, exchange.WithEWS(version)).GetUserRetentionPolicyTags(t.Context(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
		if want == "" {
			check.OK(t, err)
		} else {
			check.Equal(t, check.As[*exchange.Error](t, err).ResponseCode, want)
		}
	}
}

func TestThrottling(t *testing.T) {
	url := serving(t, shipped, "--throttle", "1", "--back-off", "10ms")
	check.Contains(t, output(t, "tags", "--url", url), "Junk Email")
	_, _, err := run(t, "tags", "--url", url, "--attempts", "1")
	check.Fails(t, err, "ErrorServerBusy")
}

const firstMailbox = `Archive & <keep>|All|730|MoveToArchive|false|true
Junk|JunkEmail|30|PermanentlyDelete|false|false
Never|Personal|0|None|true|false
`

func TestEWSJavaScriptAPIReadsTheTags(t *testing.T) {
	cmd := peer.Node(t, "ews-javascript-api", "../../testdata/peers/ews_tags.js", serving(t, guarded), "first", "first secret")
	check.Equal(t, peer.Output(t, cmd), firstMailbox)
}

func TestZeepReadsTheTags(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.Zeep(t, "../../testdata/peers/zeep_tags.py", serving(t, guarded), "first", "first secret")), firstMailbox)
}
