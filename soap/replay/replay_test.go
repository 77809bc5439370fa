package replay_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/replay"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// unused is the URL of a client whose transport makes no connection.
const unused = "http://127.0.0.1:1/"

func through(transport http.RoundTripper) soap.ClientOption {
	return soap.WithHTTPClient(&http.Client{Transport: transport})
}

// record returns the folder in which the calls to a service were recorded.
func record(t *testing.T, service http.Handler, options replay.Options, calls func(url string, recorder *replay.Recorder)) string {
	t.Helper()
	server, dir := httptest.NewServer(service), t.TempDir()
	defer server.Close()
	calls(server.URL, check.Must(replay.NewRecorder(dir, nil, options)))
	return dir
}

func allFiles(dir string) (text string) {
	for _, name := range check.Must(filepath.Glob(filepath.Join(dir, "*"))) {
		text += filepath.Base(name) + "\n" + string(check.Must(os.ReadFile(name))) + "\n"
	}
	return text
}

func orderOf(quantity int32) *shop.Order {
	return &shop.Order{Customer: "c", Line: []shop.Line{{Sku: "ABC-1", Quantity: quantity}}}
}

func TestReplayMatchesByRequest(t *testing.T) {
	calls := func(url string, options ...soap.ClientOption) {
		client := shop.NewShopClient(url, options...)
		check.Equal(t, check.Must(client.PlaceOrder(t.Context(), orderOf(2))).Items, 2)
		check.Equal(t, check.Must(client.PlaceOrder(t.Context(), orderOf(3))).Items, 3)
		_, err := client.PlaceOrder(t.Context(), orderOf(11))
		check.Equal(t, check.As[*soap.Fault](t, err).Reason, "out of stock")
		check.Equal(t, *check.Must(client.Reopen(t.Context(), new(int64(7)))), shop.StatusOpen)
		check.Equal(t, *check.Must(client.Ship(t.Context(), new(int64(7)))), shop.StatusShipped) // only its action differs
		check.OK(t, client.Notify(t.Context(), new("e")))
		for _, data := range []string{"one", "two"} {
			file := &shop.File{Name: "f", Data: [][]byte{[]byte(data)}}
			check.Equal(t, check.Must(client.Echo(t.Context(), file, soap.WithMTOM(0))), file)
		}
	}
	for _, binding := range []*soap.Binding{shop.Shop11Binding, shop.ShopAddressedBinding} {
		dir := record(t, shop.NewShopHandler(shop.Store{}), replay.Options{}, func(url string, recorder *replay.Recorder) {
			calls(url, soap.WithBinding(binding), through(recorder))
		})
		player := check.Must(replay.NewPlayer(os.DirFS(dir)))
		calls(unused, soap.WithBinding(binding), through(player), wsse.WithPasswordText("me", "other"))
		server := httptest.NewServer(player)
		defer server.Close()
		calls(server.URL, soap.WithBinding(binding))

		_, err := shop.NewShopClient(unused, soap.WithBinding(binding), through(player)).PlaceOrder(t.Context(), orderOf(4))
		check.Equal(t, errors.Is(err, replay.ErrNoMatch), true)
		check.Fails(t, err, "0001-PlaceOrder", "differs at quantity")
		err = shop.NewShopClient(server.URL, soap.WithBinding(binding)).Ping(t.Context())
		check.Contains(t, check.As[*soap.Fault](t, err).Reason, "none is of the operation Ping")
	}
}

const (
	opening = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/">`
	closing = `</e:Envelope>`
)

func post(t *testing.T, transport http.RoundTripper, url, content string) (status int, body string) {
	t.Helper()
	request := check.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, url, strings.NewReader(opening+content+closing)))
	request.Header = http.Header{"Content-Type": {"text/xml"}, "Accept-Encoding": {"gzip"}, "X-Api-Key": {"header-secret"}}
	response, err := transport.RoundTrip(request)
	check.OK(t, err)
	defer response.Body.Close()
	return response.StatusCode, string(check.Must(io.ReadAll(response.Body)))
}

// answering gives the replies in turn.
func answering(status int, replies ...string) http.Handler {
	var turn atomic.Int32
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Set-Cookie", "id=cookie-secret")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, replies[turn.Add(1)-1])
	})
}

func TestRepliesAreKeptAsSent(t *testing.T) {
	replies := []string{opening + "<e:Body><a  new='1'>caf\xe9 & \x01</a></e:Body>" + closing, "<html>\r\n<p>Busy", ""}
	dir := record(t, answering(503, replies...), replay.Options{}, func(url string, recorder *replay.Recorder) {
		for range replies {
			post(t, recorder, url, `<e:Body><p:a xmlns:p="urn:x" x="1" y="2"><p:b>1</p:b></p:a></e:Body>`)
		}
	})
	player := check.Must(replay.NewPlayer(os.DirFS(dir)))
	for _, want := range append(replies, "") {
		status, body := post(t, player, unused, "<e:Body>\n <a xmlns='urn:x' y='2' x='1'>\n  <b>1</b>\n </a>\n</e:Body>")
		check.Equal(t, status, 503)
		check.Equal(t, body, want)
	}
}

func TestHeadersChooseAmongMatches(t *testing.T) {
	as := func(user string) string {
		return `<e:Header><User>` + user + `</User></e:Header><e:Body><List/></e:Body>`
	}
	dir := record(t, answering(200, "of a", "of b"), replay.Options{}, func(url string, recorder *replay.Recorder) {
		post(t, recorder, url, as("a"))
		post(t, recorder, url, as("b"))
	})
	player := check.Must(replay.NewPlayer(os.DirFS(dir)))
	for _, c := range [][2]string{{"b", "of b"}, {"c", "of a"}} {
		_, body := post(t, player, unused, as(c[0]))
		check.Equal(t, body, c[1])
	}
}

func TestSecretsAreLeftOut(t *testing.T) {
	login := func(password, now string) string {
		return `<e:Header><Auth id="attr-secret"><Name>name-secret</Name><User>someone</User></Auth></e:Header>
			<e:Body><Login><Password><![CDATA[` + password + `]]></Password><Now>` + now + `</Now><pwd href="#r"/></Login><multiRef id="r">ref-secret</multiRef></e:Body>`
	}
	reply := opening + `<e:Body><TicketResponse n="1"><Note>pass-secret and header-secret</Note><SessionID>session-secret</SessionID><Key>someone</Key>` +
		`<Token><Number>123456</Number><Expires>2030-01-01T00:00:00Z</Expires></Token><Url>http://h/?a=1&amp;sig=url-secret</Url></TicketResponse></e:Body>` + closing
	dir := record(t, answering(200, reply, "done"), replay.Options{Hide: []string{"now"}, Keep: []string{"Key"}}, func(url string, recorder *replay.Recorder) {
		_, body := post(t, recorder, url+"/?key=query-secret", login("pass-secret", "1"))
		check.Equal(t, body, reply)
		post(t, recorder, url, `<e:Body><Use><Handle>session-secret</Handle></Use></e:Body>`)
	})
	check.Lacks(t, allFiles(dir), "-secret", "123456")
	check.Contains(t, allFiles(dir), "Replay-Redacted: Note, SessionID, Number, Url")

	player := check.Must(replay.NewPlayer(os.DirFS(dir)))
	_, body := post(t, player, unused, login("another", "2"))
	check.Contains(t, body, `<TicketResponse n="1"><Note>REDACTED and REDACTED</Note><SessionID>REDACTED</SessionID><Key>someone</Key>`,
		`<Number>0000</Number><Expires>2030-01-01T00:00:00Z</Expires>`, `?a=1&amp;sig=REDACTED<`)
	_, body = post(t, player, unused, `<e:Body><Use><Handle>REDACTED</Handle></Use></e:Body>`)
	check.Equal(t, body, "done")
}

func TestSecretsAreFoundInAnyEncoding(t *testing.T) {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	service := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		zipped := gzip.NewWriter(w)
		check.Must(zipped.Write(check.Must(utf16.NewEncoder().Bytes([]byte(`<a><b>é</b><Token>secret</Token></a>`)))))
		check.OK(t, zipped.Close())
	})
	dir := record(t, service, replay.Options{}, func(url string, recorder *replay.Recorder) { post(t, recorder, url, `<e:Body/>`) })
	_, body := post(t, check.Must(replay.NewPlayer(os.DirFS(dir))), unused, `<e:Body/>`)
	check.Equal(t, check.Must(utf16.NewDecoder().String(body)), `<a><b>é</b><Token>REDACTED</Token></a>`)
}

func TestOtherRequestsAreNotRecorded(t *testing.T) {
	dir := record(t, answering(200, "a token"), replay.Options{}, func(url string, recorder *replay.Recorder) {
		request := check.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, url, bytes.NewBufferString("client_secret=s")))
		response, err := recorder.RoundTrip(request)
		check.OK(t, err)
		check.OK(t, response.Body.Close())
	})
	check.Equal(t, allFiles(dir), "")
}

// The files are a stored format, which an editor or a checkout may have saved in its own way.
func TestStoredFormat(t *testing.T) {
	folder := fstest.MapFS{
		"1-a.request.http":  {Data: []byte("\uFEFFPOST /\r\nContent-Type: text/xml\r\n\r\n" + opening + "\r\n<e:Body/>" + closing + "\r\n")},
		"1-a.response.http": {Data: []byte("HTTP/1.1 202 Accepted\r\n")},
	}
	status, _ := post(t, check.Must(replay.NewPlayer(folder)), unused, `<e:Body/>`)
	check.Equal(t, status, 202)

	folder["1-a.response.http"].Data, folder["2-b.request.http"] = []byte("OK\n\n"), &fstest.MapFile{Data: []byte("POST /\n\n{}")}
	_, err := replay.NewPlayer(folder)
	check.Fails(t, err, "1-a.response.http: the first line", "2-b.request.http: the request is not a SOAP envelope")
	_, err = replay.NewPlayer(fstest.MapFS{})
	check.Fails(t, err, "no recordings")
}
