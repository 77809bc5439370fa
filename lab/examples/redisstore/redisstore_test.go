package redisstore_test

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/lab/examples/redisstore"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// startRedis returns the socket of a server, and a function that stops it.
func startRedis(t *testing.T) (socket string, stop func()) {
	t.Helper()
	dir := t.TempDir()
	socket = filepath.Join(dir, "s")
	server := peer.Program(t, "redis-server", "--port", "0", "--unixsocket", socket, "--save", "", "--dir", dir)
	lines := bufio.NewScanner(check.Must(server.StdoutPipe()))
	check.OK(t, server.Start())
	stop = func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
	t.Cleanup(stop)
	for lines.Scan() {
		if strings.Contains(strings.ToLower(lines.Text()), "ready to accept connections") {
			return socket, stop
		}
	}
	t.Fatal("redis-server has ended")
	return "", nil
}

// balancer sends each request to the next of its handlers, and keeps the last.
type balancer struct {
	handlers []http.Handler
	turn     int
	last     []byte
}

func (b *balancer) RoundTrip(request *http.Request) (*http.Response, error) {
	b.last = check.Must(io.ReadAll(request.Body))
	return b.repeat().Result(), nil
}

func (b *balancer) repeat() *httptest.ResponseRecorder {
	request, w := httptest.NewRequest(http.MethodPost, "/", bytes.NewReader(b.last)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "text/xml")
	b.turn++
	b.handlers[b.turn%len(b.handlers)].ServeHTTP(w, request)
	return w
}

func TestTwoHandlersShareTheirMemory(t *testing.T) {
	socket, stop := startRedis(t)
	connect := func() *redis.Client {
		client := redis.NewClient(&redis.Options{Network: "unix", Addr: socket, MaxRetries: -1, DialerRetries: 1})
		t.Cleanup(func() { _ = client.Close() })
		return client
	}
	var log strings.Builder
	pair := func(options ...soap.HandlerOption) *balancer {
		b := new(balancer)
		for range 2 {
			b.handlers = append(b.handlers, shop.NewShopHandler(shop.Store{}, soap.HandlerOptions(options),
				wsse.WithStore(redisstore.Store{Client: connect(), Prefix: "shop:"}), soap.WithErrorLog(slog.New(slog.NewTextHandler(&log, nil)))))
		}
		return b
	}
	login := wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") })
	password, conversation := wsse.WithPasswordDigest("me", "secret"), new(wsse.Conversation)
	var clients []shop.ShopClient
	for _, c := range []struct {
		*balancer
		option  soap.ClientOption
		refusal string
	}{
		{pair(wsse.RequireSignature(pki.Roots())), wsse.WithSignature(pki.Client()), "InvalidSecurity"},
		{pair(login), password, "FailedAuthentication"},
		{pair(login, wsse.AcceptConversations(time.Hour)), soap.ClientOptions{password, wsse.WithConversation(conversation)}, "InvalidSecurity"},
	} {
		client := shop.NewShopClient("https://127.0.0.1", soap.WithHTTPClient(&http.Client{Transport: c.balancer}), c.option)
		check.OK(t, client.Ping(t.Context()))
		check.OK(t, client.Ping(t.Context()))
		check.Contains(t, c.repeat().Body.String(), c.refusal)
		clients = append(clients, client)
	}
	check.Equal(t, strings.Count(log.String(), "a replay"), 2)

	inspector := connect()
	for _, key := range check.Must(inspector.Keys(t.Context(), "*").Result()) {
		check.Equal(t, check.Must(inspector.TTL(t.Context(), key).Result()) > 0, true)
	}
	check.Equal(t, len(check.Must(inspector.Keys(t.Context(), "shop:context:*").Result())), 1)
	check.OK(t, conversation.Close(t.Context()))
	check.Equal(t, len(check.Must(inspector.Keys(t.Context(), "shop:context:*").Result())), 0)

	stop()
	for _, client := range clients {
		log.Reset()
		check.Fails(t, client.Ping(t.Context()), "SOAP fault")
		check.Contains(t, log.String(), "the store has failed")
	}
}
