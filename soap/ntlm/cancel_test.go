package ntlm_test

import (
	"context"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

// The dial of a cancelled call ends in the middle of the next call's handshake.
func TestAbandonedDialDoesNotSplitAHandshake(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	resume, dialled := make(chan struct{}), make(chan struct{})
	server := &iis{offer: "NTLM", onNegotiate: func() {
		close(resume)
		<-dialled
	}}
	url, _ := server.start(t)
	var dials atomic.Int32
	base := &http.Transport{DialContext: func(_ context.Context, network, address string) (net.Conn, error) {
		if dials.Add(1) == 1 {
			cancel()
			<-resume
			defer close(dialled)
		}
		return new(net.Dialer).DialContext(t.Context(), network, address)
	}}
	client := &http.Client{Transport: ntlm.NewTransport("me", "secret", base)}
	defer client.CloseIdleConnections()

	_, err := client.Do(check.Must(http.NewRequestWithContext(ctx, http.MethodGet, url, nil))) //nolint:bodyclose // it fails
	check.Fails(t, err, "canceled")
	check.Equal(t, post(t, client, url, strings.NewReader("x")), http.StatusAccepted)
	check.Equal(t, server.seen(), "0:1 1:0 3:1")
}
