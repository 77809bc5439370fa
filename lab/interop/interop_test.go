// Package interop_test runs generated code against SOAP stacks that others wrote, on loopback.
package interop_test

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const peers = "../../testdata/peers/"

func ourServer(t *testing.T) string {
	t.Helper()
	contract, mux := soap.WithContract(shop.Contract), http.NewServeMux()
	mux.Handle("/shop", shop.NewShopHandler(shop.Store{}, contract))
	mux.Handle("/mtom", shop.NewShopHandler(shop.Store{}, contract, soap.WithMTOM(0)))
	mux.Handle("/calculator", shop.NewCalculatorHandler(shop.Store{}, contract))
	mux.Handle("/guarded", shop.NewShopHandler(shop.Store{}, contract,
		wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.User == "me" && token.Matches("secret") })))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}

func TestZeepCallsOurServers(t *testing.T) {
	const want = `%[1]s order Zoë <&> 2 open s
%[1]s fault soap:%[2]s out of stock 10
%[1]s by action shipped open
%[1]s one-way None
%[1]s rpc 3 1
%[1]s mtom [b'\x00\xff--']
%[1]s token shipped
%[1]s token shipped
%[1]s token refused: the security token could not be authenticated
`
	check.Equal(t, peer.Output(t, peer.Zeep(t, peers+"zeep_shop.py", ourServer(t))), fmt.Sprintf(want, "11", "Client")+fmt.Sprintf(want, "12", "Sender"))
}

func TestNodeSOAPSendsAndReceivesMTOM(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.Node(t, "soap", peers+"node_mtom.js", ourServer(t)+"/shop")), "00ff2d2d\n")
}

func nodeServer(t *testing.T) string {
	t.Helper()
	cmd := peer.Node(t, "soap", peers+"node_shop.js", "../../internal/testkit/shop/shop.wsdl")
	cmd.Stderr = os.Stderr
	check.Must(cmd.StdinPipe()) // it serves while this is open
	out := check.Must(cmd.StdoutPipe())
	check.OK(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	url, err := bufio.NewReader(out).ReadString('\n')
	check.OK(t, err)
	return strings.TrimSpace(url)
}

func TestOurClientsCallNodeSOAP(t *testing.T) {
	base, ctx := nodeServer(t), t.Context()
	order := func(quantity int32) *shop.Order {
		return &shop.Order{Customer: "Zoë <&>", Line: []shop.Line{{Sku: "ABC-1", Quantity: quantity}}, Payment: &shop.Card{Holder: "h"}}
	}
	for version, bindings := range map[string][2]*soap.Binding{
		"11": {shop.Shop11Binding, shop.Calculator11Binding},
		"12": {shop.Shop12Binding, shop.Calculator12Binding},
	} {
		t.Run(version, func(t *testing.T) {
			var trace shop.Trace
			client := shop.NewShopClient(base+"/shop"+version, soap.WithBinding(bindings[0]))
			receipt, err := client.PlaceOrder(ctx, order(2), soap.WithMode(xsd.Strict),
				soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"}), soap.ReadHeader(shop.TraceElement, &trace))
			check.OK(t, err)
			check.Equal(t, receipt, &shop.Receipt{Customer: "Zoë <&> h", Items: 2, Status: shop.StatusOpen})
			check.Equal(t, trace.Hop, "s")

			file := &shop.File{Name: "n", Data: [][]byte{{0, 255}, {1}}}
			check.Equal(t, check.Must(client.Echo(ctx, file)), file)

			_, err = client.PlaceOrder(ctx, order(11))
			check.Equal(t, check.As[*soap.Fault](t, err).BlamesSender(), true)
			detail, _ := soap.FaultDetail(err, shop.OutOfStockElement)
			check.Equal(t, detail, &shop.OutOfStock{Sku: "ABC-1", Available: 10})

			calculator := shop.NewCalculatorClient(base+"/calculator"+version, soap.WithBinding(bindings[1]))
			check.Equal(t, check.Must(calculator.Divide(ctx, &shop.DivideRequest{Dividend: 7, Divisor: 2})), &shop.DivideResponse{Quotient: 3, Remainder: 1})

			guarded := shop.NewShopClient(base+"/guarded"+version, soap.WithBinding(bindings[0]), wsse.WithTimestamp(time.Minute))
			check.Must(guarded.PlaceOrder(ctx, order(1), wsse.WithPasswordText("me", "secret")))
			check.Must(guarded.PlaceOrder(ctx, order(1), wsse.WithPasswordDigest("me", "secret")))
			_, err = guarded.PlaceOrder(ctx, order(1), wsse.WithPasswordDigest("me", "wrong"))
			check.Contains(t, check.As[*soap.Fault](t, err).Reason, "Invalid username or password")
		})
	}
}
