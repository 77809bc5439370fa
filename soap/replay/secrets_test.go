package replay_test

import (
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/replay"
)

func TestSecretsOfHTTPAreHiddenWhereAReplyRepeatsThem(t *testing.T) {
	service := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Set-Cookie", "sid=new-cookie-secret; Domain=shop.example.test")
		w.Header().Set("X-Token", "token-secret")
		_, _ = io.WriteString(w, "<a>new-cookie-secret old-secret token-secret a&amp;b-secret query-secret English shop.example.test</a>")
	})
	dir := record(t, service, replay.Options{}, func(url string, recorder *replay.Recorder) {
		url += "/query-secret/shop;jsessionid=path-secret?apikey=query-secret"
		request := check.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, url, strings.NewReader(opening+"<e:Body/>"+closing)))
		request.SetBasicAuth("me", "a&b-secret")
		request.Header.Set("Cookie", "session=old-secret; lang=English")
		response, err := recorder.RoundTrip(request)
		check.OK(t, err)
		check.OK(t, response.Body.Close())
	})
	check.Lacks(t, allFiles(dir), "-secret")
	check.Contains(t, allFiles(dir), "POST /REDACTED/shop\n", "English shop.example.test")
}

func TestXMLInsideAStringIsSearchedAndStillMatched(t *testing.T) {
	run := func(password, order string) string {
		return `<e:Body><Run><a>&lt;q n=&quot;&amp;amp;&quot;>&lt;Password>` + password + `&lt;/Password>&lt;/q></a>` +
			`<b><![CDATA[<q pwd="` + password + `2"><order>` + order + `</order></q>]]></b><c>ftp://me:` + password + `@host/</c></Run></e:Body>`
	}
	const untouched = `<a>&lt;TicketList n=&quot;1&quot;>&lt;b>1 &amp;lt; 2&lt;/b>&lt;/TicketList></a>`
	dir := record(t, answering(200, "first", untouched), replay.Options{}, func(url string, recorder *replay.Recorder) {
		post(t, recorder, url, run("pass-secret", "1"))
		post(t, recorder, url, run("pass-secret", "2"))
	})
	check.Lacks(t, allFiles(dir), "-secret")
	_, body := post(t, check.Must(replay.NewPlayer(os.DirFS(dir))), unused, run("another", "2"))
	check.Equal(t, body, untouched)
}

func TestOutcomeOfALoginIsNoSecret(t *testing.T) {
	const outcome = `<AuthenticationStatus>Expired</AuthenticationStatus><InvalidSessionFault><why>Log in again</why><Token>`
	dir := record(t, answering(500, "<a>"+outcome+"old-secret</Token></InvalidSessionFault><PasswordDefault>a-secret</PasswordDefault></a>"), replay.Options{},
		func(url string, recorder *replay.Recorder) { post(t, recorder, url, `<e:Body/>`) })
	check.Contains(t, allFiles(dir), outcome)
	check.Lacks(t, allFiles(dir), "-secret")
}
