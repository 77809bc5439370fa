package httpserver

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
)

// Listen returns a listener and its URL. An address without a host, such as ":8080" or "8080", is on loopback.
func Listen(ctx context.Context, address string) (listener net.Listener, url string, err error) {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	if strings.HasPrefix(address, ":") && strings.Count(address, ":") == 1 {
		address = "127.0.0.1" + address
	}
	if listener, err = new(net.ListenConfig).Listen(ctx, "tcp", address); err != nil {
		return nil, "", fmt.Errorf("%w; --listen takes HOST:PORT, and port 0 picks a free one", err)
	}
	reachable := *listener.Addr().(*net.TCPAddr)
	if reachable.IP.IsUnspecified() {
		reachable.IP = net.IPv4(127, 0, 0, 1)
	}
	return listener, "http://" + reachable.String() + "/", nil
}

// Serve is [Run] for a handler of wsdlc, whose refusals then name flags in place of Go options.
// It cuts off the calls that outlast their grace.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler, grace time.Duration) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: soap.DefaultTimeout,
		WriteTimeout: 2*soap.DefaultTimeout + grace, // to read the request, make the call and write the answer
		BaseContext: func(net.Listener) context.Context {
			return remedy.WithWording(context.WithoutCancel(ctx), advice.Error)
		},
	}
	err := Run(ctx, server, listener, grace)
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.Join(err, server.Close())
	}
	return err
}
