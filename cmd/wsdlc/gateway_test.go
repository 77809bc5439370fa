package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

const shopContract = "../../internal/testkit/shop/shop.wsdl"

// runningGateway is wsdlc gateway in a process of its own.
type runningGateway struct {
	cmd *exec.Cmd
	url string
	log bytes.Buffer
}

func gatewayCmd(t *testing.T, env []string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "wsdlc", append([]string{"gateway", shopContract, "--listen", ":0"}, args...)...)
	cmd.Env = append(os.Environ(), env...)
	return cmd
}

func startGateway(t *testing.T, env []string, args ...string) *runningGateway {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the gateway is stopped with a signal")
	}
	g := &runningGateway{cmd: gatewayCmd(t, env, args...)}
	g.cmd.Stderr = &g.log
	out := check.Must(g.cmd.StdoutPipe())
	check.OK(t, g.cmd.Start())
	t.Cleanup(func() { _ = g.cmd.Wait() }) // the test's context has ended it, unless the test has
	line, _ := bufio.NewReader(out).ReadString('\n')
	g.url = strings.TrimSpace(line)
	check.Contains(t, g.url, "http://127.0.0.1:")
	return g
}

// post returns the status and the body.
func (g *runningGateway) post(t *testing.T, path, body, token string) string {
	request := check.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, g.url+path, strings.NewReader(body)))
	request.Header = http.Header{"Content-Type": {"application/json"}, "Authorization": {"Bearer " + token}}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	return response.Status[:4] + string(check.Must(io.ReadAll(response.Body)))
}

func TestGatewayLendsItsCredentials(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("/calculator", shop.NewCalculatorHandler(shop.Store{}, wsse.RequireUsernameToken(isMe)))
	mux.Handle("/shop", shop.NewShopHandler(tattler{}, wsse.RequireUsernameToken(isMe)))
	service := httptest.NewServer(mux)
	defer service.Close()
	g := startGateway(t, []string{"WSDLC_USER=me", "WSDLC_PASSWORD=pw", "WSDLC_GATEWAY_TOKEN=sesame"},
		"--url", service.URL+"/shop", "--url", "Calculator="+service.URL+"/calculator", "--username-token", "digest",
		"-H", "X-Key: header-key", "--soap-header", `Session={"ID": "session-id"}`, "--operation", "Divide", "--operation", "P*")

	check.Equal(t, g.post(t, "Calculator/Divide", `{"Dividend": 7, "Divisor": 2}`, "sesame"), `200 {"Quotient":3,"Remainder":1}`)
	check.Contains(t, g.post(t, "Shop/PlaceOrder", `{"Customer": "c"}`, "sesame"), "502 ", `"Reason":"[hidden], [hidden] and [hidden]"`)
	check.Contains(t, g.post(t, "Shop/Ping", `{}`, "guess"), "401 ")
	check.Contains(t, g.post(t, "Shop/Ship", `7`, "sesame"), "404 ")
}

func TestGatewayKeepsThePathsOfALaterContract(t *testing.T) {
	service := httptest.NewServer(shop.NewShopHandler(shop.Store{}))
	defer service.Close()
	g := startGateway(t, nil, "../../examples/shop/shop.wsdl", "--url", service.URL, "--operation", "Shop2/*")
	check.Contains(t, g.post(t, "Shop2/PlaceOrder", `{}`, ""), "400 ", `"/Customer"`)
	check.Contains(t, g.post(t, "Shop/PlaceOrder", `{}`, ""), "404 ")
}

func isMe(_ context.Context, token wsse.Token) bool { return token.User == "me" && token.Matches("pw") }

// tattler quotes in a fault what the gateway sent it.
type tattler struct{ shop.UnimplementedShopServer }

func (tattler) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	session := check.Must(soap.RequestHeader(ctx, shop.SessionElement))
	return nil, soap.ReceiverFault("pw, " + session.ID + " and " + soap.HTTPRequest(ctx).Header.Get("X-Key"))
}

func TestGatewayFinishesItsCalls(t *testing.T) {
	arrived, release := make(chan struct{}), make(chan struct{})
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		close(arrived)
		<-release
		shop.NewShopHandler(shop.Store{}).ServeHTTP(w, r)
	}))
	defer service.Close()
	g, answer := startGateway(t, nil, "--url", service.URL), make(chan string)
	go func() { answer <- g.post(t, "Shop/Ship", "7", "") }()
	<-arrived
	check.OK(t, g.cmd.Process.Signal(syscall.SIGTERM))
	for { // until it has stopped listening
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.Trim(strings.TrimPrefix(g.url, "http:"), "/"))
		if err != nil {
			break
		}
		connection.Close()
		time.Sleep(5 * time.Millisecond)
	}
	close(release)
	check.Equal(t, <-answer, `200 "shipped"`)
	check.OK(t, g.cmd.Wait())
	check.Contains(t, g.log.String(), `"level":"INFO","msg":"call","operation":"Ship"`)
}

func TestGatewayRefusesToStart(t *testing.T) {
	const url = "http://127.0.0.1:1/"
	for want, cmd := range map[string]*exec.Cmd{
		"--url must name the service":  gatewayCmd(t, nil),
		"--url must have the form":     gatewayCmd(t, nil, "--url", "shop.example"),
		"2 times for 1 contracts":      gatewayCmd(t, nil, "--url", url, "--url", url),
		`no port type "Shops"`:         gatewayCmd(t, nil, "--url", "Shops="+url),
		"no --url is for the":          gatewayCmd(t, nil, "--url", "Shop="+url, "--operation", "Divide"),
		"did you mean Session?":        gatewayCmd(t, nil, "--url", url, "--soap-header", "Sesion={}", "--operation", "Pl*"),
		"WSDLC_GATEWAY_TOKEN is empty": gatewayCmd(t, []string{"WSDLC_GATEWAY_TOKEN="}, "--url", url),
	} {
		out, err := cmd.CombinedOutput()
		check.Fails(t, err, "exit status 1")
		check.Contains(t, string(out), want)
	}
}
