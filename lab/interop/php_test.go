package interop_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/lab/interop/library"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestPHPCallsOurServers(t *testing.T) {
	const fromShop = `order {"customer":"Zoë <&>","items":4,"status":"open"} {"Trace":{"hop":"s"}}
fault soap:%s out of stock {"OutOfStock":{"sku":"ABC-1","available":"10"}}
bytes 00ff
`
	const book = `book {"title":"%s","author":{"name":"Zoë <&>"},"price":"12.50","added":"2024-03-09T14:05:00Z",` +
		`"lent":true,"cover":"PNG","chapters":%s,"note":null}` + "\n"
	want := fmt.Sprintf(fromShop, "Client") + fmt.Sprintf(fromShop, "Sender") +
		fmt.Sprintf(book, "two", "[]") + fmt.Sprintf(book, "one", "[1,2]") +
		`fault the shelf is full ShelfFull {"shelf":"A","room":2}
loan {"taken":"2024-03-09T14:05:00","since":"2024-03-09"}
`
	check.Equal(t, peer.Output(t, peer.PHP(t, peers+"php_client.php", ourLibrary(t))), want)
}

func TestOurClientsCallPHP(t *testing.T) {
	base := peer.Serve(t, peer.PHP(t, "-S", "127.0.0.1:0", peers+"php_server.php"))
	t.Run("encoded", func(t *testing.T) { callCatalog(t, base+"/catalog") })

	for _, binding := range []*soap.Binding{shop.Shop11Binding, shop.Shop12Binding} {
		t.Run(binding.Name.Local, func(t *testing.T) {
			client := shop.NewShopClient(base+"/shop", soap.WithBinding(binding), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"}))
			order := &shop.Order{Customer: "Zoë <&>", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}}, Payment: &shop.Card{Holder: "h"}}
			receipt, err := client.PlaceOrder(t.Context(), order)
			check.OK(t, err)
			check.Equal(t, receipt, &shop.Receipt{Customer: "Zoë <&> h s", Items: 2, Status: shop.StatusOpen})

			file := &shop.File{Name: "n", Data: [][]byte{{0, 255}, {1}}}
			check.Equal(t, check.Must(client.Echo(t.Context(), file)), file)

			order.Line[0].Quantity = shop.Stock + 1
			_, err = client.PlaceOrder(t.Context(), order)
			check.Equal(t, check.As[*soap.Fault](t, err).BlamesSender(), true)
			detail, _ := soap.FaultDetail(err, shop.OutOfStockElement)
			check.Equal(t, detail, &shop.OutOfStock{Sku: "ABC-1", Available: shop.Stock})
		})
	}

	t.Run("rows from a database, after a notice", func(t *testing.T) {
		loan, err := library.NewLoansClient(base+"/loans?noisy").Lend(t.Context(), &library.Loan{Title: new("a & b")})
		check.OK(t, err)
		check.Equal(t, loan, &library.Loan{
			Title:  new("a & b"),
			Taken:  new(check.Must(xsd.ParseDateTime("2024-03-09T14:05:00"))),
			Term:   new(check.Must(xsd.ParseDuration("P14D"))),
			Weight: new(math.Inf(1)),
			Reader: []library.Reader{{Name: "Ann"}, {Name: "Ann"}},
		})
	})
}
