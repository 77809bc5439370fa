package ntlm_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/binary"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

// challenge is a CHALLENGE_MESSAGE of MS-NLMP that asks for Unicode and has no target.
func challenge() string {
	message := make([]byte, 48)
	copy(message, "NTLMSSP\x00\x02")
	binary.LittleEndian.PutUint32(message[20:], 0x201)
	return "NTLM " + base64.StdEncoding.EncodeToString(message)
}

type stageKey struct{}

// guard authenticates a connection, as IIS does: the third message counts only on the one that got the second.
func guard(t *testing.T, next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		message, _ := base64.StdEncoding.DecodeString(token)
		if r.ProtoMajor != 1 || scheme == "Basic" {
			t.Errorf("got %s with %s", r.Proto, scheme)
		}
		switch stage := r.Context().Value(stageKey{}).(*int); {
		case *stage == 3 || (*stage == 2 && bytes.HasPrefix(message, []byte("NTLMSSP\x00\x03")) && bytes.Contains(message, []byte("m\x00e\x00"))):
			*stage = 3
			next.ServeHTTP(w, r)
			return
		case bytes.HasPrefix(message, []byte("NTLMSSP\x00\x01")):
			*stage, w.Header()["Www-Authenticate"] = 2, []string{challenge()}
		default:
			*stage, w.Header()["Www-Authenticate"] = 0, []string{"Basic", "NTLM"}
		}
		http.Error(w, "who are you?", http.StatusUnauthorized)
	}
}

func TestHandshakeStaysOnItsConnection(t *testing.T) {
	server := httptest.NewUnstartedServer(guard(t, shop.NewShopHandler(shop.Store{})))
	server.Config.ConnContext = func(ctx context.Context, _ net.Conn) context.Context {
		return context.WithValue(ctx, stageKey{}, new(int))
	}
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()
	clientAs := func(user string) shop.ShopClient {
		transport := ntlm.NewTransport(user, "secret", server.Client().Transport.(*http.Transport))
		t.Cleanup(transport.CloseIdleConnections)
		return shop.NewShopClient(server.URL, soap.WithHTTPClient(&http.Client{Transport: transport}))
	}
	client := clientAs(`CORP\me`)
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			for range 5 {
				if receipt, err := client.PlaceOrder(t.Context(), &shop.Order{Customer: "c"}); err != nil || receipt.Customer != "c" {
					t.Errorf("got %v, %v", receipt, err)
				}
			}
		})
	}
	group.Wait()
	check.Equal(t, check.As[*soap.HTTPError](t, clientAs("other").Ping(t.Context())).StatusCode, 401)
}
