package interop_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/lab/interop/library"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ourLibrary serves rpc/encoded strictly. The literal services are lenient, since PHP puts id and href in their messages.
func ourLibrary(t *testing.T) string {
	t.Helper()
	mux := http.NewServeMux()
	mux.Handle("/catalog", library.NewCatalogHandler(library.Desk{}))
	mux.Handle("/scanner", library.NewScannerHandler(library.Desk{}))
	mux.Handle("/loans", library.NewLoansHandler(library.Desk{}, soap.WithMode(xsd.Lenient)))
	mux.Handle("/shop", shop.NewShopHandler(shop.Store{}, soap.WithContract(shop.Contract), soap.WithMode(xsd.Lenient)))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}

// callCatalog sends rpc/encoded structs, arrays and nil to a peer, and draws its typed fault.
func callCatalog(t *testing.T, url string) {
	book := func(title string, chapters ...int32) *library.Book {
		return &library.Book{
			Title: title, Author: library.Author{Name: "Zoë <&> 😀"}, Lent: true, Cover: []byte{0, 255}, Chapters: chapters,
			Price: check.Must(xsd.ParseDecimal("12.50")), Added: check.Must(xsd.ParseDateTime("2024-03-09T14:05:00.125Z")),
		}
	}
	client := library.NewCatalogClient(url)
	shelve := func(books ...*library.Book) (*library.ShelveResponse, error) {
		return client.Shelve(t.Context(), &library.ShelveRequest{Shelf: new("A"), Books: new(library.ArrayOfBook(books))})
	}

	response, err := shelve(book("one", 1, 2), book("two", 3))
	check.OK(t, err)
	check.Equal(t, response.Shelved, &library.ArrayOfBook{book("two", 3), book("one", 1, 2)})

	response, err = shelve()
	check.OK(t, err)
	check.Equal(t, len(*response.Shelved), 0)

	_, err = shelve(book("one"), book("two"), book("three"))
	detail, found := soap.FaultDetail(err, library.FaultElement)
	if !found {
		t.Fatalf("got %v, want the declared fault", err)
	}
	check.Equal(t, detail, &library.ShelfFull{Shelf: "A", Room: library.Room})
}
