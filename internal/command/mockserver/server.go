// Package mockserver is wsdlc mock: package mock on every binding of a contract, with a log.
package mockserver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/httpserver"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// securityHeader is accepted unread, so that a client can keep its credentials switched on.
var securityHeader = xsd.QName{Space: "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd", Local: "Security"}

// limits are half the defaults, since a record of package dynamic takes twice the memory for each
// field that the decoder can count.
var limits = soap.Limits{Memory: 256 << 20, InFlight: 512 << 20}

// New gives a handler that serves all of a contract at any path, and one binding alone at the
// path of its name. The folder of replies may be nil.
func New(contract *dynamic.Contract, replies fs.FS, logTo io.Writer) (http.Handler, error) {
	if len(contract.Bindings) == 0 {
		return nil, errors.New("the contract has no SOAP operations to serve")
	}
	answers := mock.WithSamples()
	if replies != nil {
		var err error
		if answers, err = mock.WithReplies(replies, contract.Bindings); err != nil {
			return nil, err
		}
	}
	options := soap.HandlerOptions{
		soap.WithInterceptors(noteOperation), answers, soap.WithContract(contract.Documents), soap.WithUnderstoodHeaders(securityHeader),
		soap.WithLimits(limits),
	}
	methods, named := map[string]soap.Method{}, map[string][]*soap.Binding{}
	for _, binding := range contract.Bindings {
		named[binding.Name.Local] = append(named[binding.Name.Local], binding)
		for _, operation := range binding.Operations {
			methods[operation.Method] = unimplemented(operation.Method)
		}
	}
	all, byPath := soap.NewHandler(contract.Bindings, methods, options), map[string]http.Handler{}
	for name, bindings := range named {
		byPath["/"+name] = soap.NewHandler(bindings, methods, options)
	}
	return logged(log.New(logTo, "", log.Ltime), func(w http.ResponseWriter, r *http.Request) {
		if one := byPath[r.URL.Path]; one != nil {
			one.ServeHTTP(w, r)
			return
		}
		all.ServeHTTP(w, r)
	}), nil
}

func unimplemented(method string) soap.Method {
	return func(context.Context, bind.Ref) (bind.Ref, error) { return nil, soap.Unimplemented(method) }
}

// Listen takes an address without a host, such as ":8080" or "8080", to be on loopback.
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

// Serve returns once ctx has ended and the calls under way have been answered.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	const grace = 3 * time.Second
	server := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: soap.DefaultTimeout}
	err := httpserver.Run(ctx, server, listener, grace)
	if errors.Is(err, context.DeadlineExceeded) {
		return server.Close()
	}
	return err
}
