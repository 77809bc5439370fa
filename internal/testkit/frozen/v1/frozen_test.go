// The generated files here are the first release's output for library.wsdl. They stand for the
// code that users have committed, so neither they nor this test may ever be changed.
package library_test

import (
	"context"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	library "github.com/wsdlc/wsdlc/internal/testkit/frozen/v1"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func shelf() *library.Shelf {
	book := &library.Book{
		Isbn: new(library.Isbn("123")), Rating: []*int8{new(int8(0)), nil}, Marks: &library.Pages{1, 2}, Year: new(library.Year("1999")),
		Price: xsd.Some(library.Price{Value: xsd.NewDecimal(950, 2), Currency: new("EUR")}),
	}
	book.AnyAttrs = []xsd.Attr{{Name: xsd.QName{Space: "urn:o", Local: "a"}, Value: "1"}}
	return &library.Shelf{
		Work: []library.WorkChoice{{Book: book}, {Work: &library.Leaflet{Title: "Maps"}}},
		Note: &library.ShelfNote{Content: []library.ShelfNoteContent{{Text: "see "}, {Any: &xsd.Any{Name: xsd.QName{Space: "urn:o", Local: "b"}}}}},
	}
}

func TestValues(t *testing.T) {
	check.Decodes(t, library.ShelfElement, `<shelf><book o:a="1" marks="1 2" year="1999"><isbn> 123 </isbn><price currency="EUR">9.5</price>`+
		`<rating>0</rating><rating xsi:nil="true"/></book><work xsi:type="Leaflet"><title>Maps</title></work><note>see <o:b/></note></shelf>`, shelf())
	check.Equal(t, *shelf().Work[1].Value().AsWork().Title, "Maps")
	check.Equal(t, new(library.Book).CoverOrDefault(), check.Must(library.ParseCover("soft")))
	check.Equal(t, new(library.Book).DueOrDefault().String(), "2000-01-01")
	check.Fails(t, (&library.Book{Isbn: new(library.Isbn("x")), Scan: &[]byte{}}).Validate(), "/isbn", "/scan")
	check.Refuses(t, library.Schema(), `<work/>`, "abstract")
}

type desk struct {
	library.UnimplementedLibraryServer
	reserved chan library.Titles
}

func (desk) Borrow(ctx context.Context, shelf *library.Shelf) (*library.BorrowResponse, error) {
	if card, err := soap.RequestHeader(ctx, library.CardElement); err != nil || card == nil || *card != 7 {
		return nil, soap.SenderFault("no card", xsd.Wrap(library.RefusalElement, new("join first")))
	}
	return &library.BorrowResponse{Book: shelf.Work[0].Book}, nil
}

func (d desk) Reserve(_ context.Context, request *library.ReserveRequest) error {
	d.reserved <- *request.Titles
	return nil
}

func TestCalls(t *testing.T) {
	d := desk{reserved: make(chan library.Titles, 1)}
	server := httptest.NewServer(library.NewLibraryHandler(d, soap.WithContract(library.Contract)))
	defer server.Close()
	client := library.NewLibraryClient(server.URL, soap.WithBinding(library.Bindings()[0]))

	borrowed, err := client.Borrow(t.Context(), shelf(), soap.WithHeader(library.CardElement, new(int32(7))))
	check.OK(t, err)
	check.Equal(t, borrowed.Book, shelf().Work[0].Book)

	_, err = client.Borrow(t.Context(), shelf())
	refusal, _ := soap.FaultDetail(err, library.RefusalElement)
	check.Equal(t, refusal, new("join first"))

	check.OK(t, client.Reserve(t.Context(), &library.ReserveRequest{Titles: &library.Titles{new("a"), nil}}))
	check.Equal(t, <-d.reserved, library.Titles{new("a"), nil})
}
