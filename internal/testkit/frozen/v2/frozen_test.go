// The generated files here and in annex are output for version 2 of the tables, made with --getters
// and --import. They stand for the code that users have committed, so neither they nor this test
// may ever be changed.
package museum_test

import (
	"context"
	"encoding/json"
	"encoding/xml"
	"math"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	museum "github.com/wsdlc/wsdlc/internal/testkit/frozen/v2"
	"github.com/wsdlc/wsdlc/internal/testkit/frozen/v2/annex"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func loan() *museum.Loan {
	statue := &museum.Statue{Exhibit: museum.Exhibit{Title: "Atlas", Number: 1}, Weight: math.Inf(1)}
	return &museum.Loan{Exhibit: []museum.AnyExhibit{statue}, Rooms: &museum.Rooms{1, 2}, Fee: xsd.Some(xsd.NewDecimal(950, 2)), Version: "2"}
}

func TestValues(t *testing.T) {
	check.Decodes(t, museum.LoanElement, `<loan version="2"><exhibit number="1" xsi:type="Statue"><title>Atlas</title><weight>INF</weight></exhibit>`+
		`<rooms>1 2</rooms><fee>9.50</fee></loan>`, loan())
	check.Refuses(t, museum.Schema(), `<loan version="2"><exhibit number="1"><title/></exhibit><exhibit number="1"><title/></exhibit></loan>`, "the key numbers")
	check.Equal(t, (*museum.Loan)(nil).GetVersion(), "")
}

func TestStoredJSONAndXML(t *testing.T) {
	const stored = `{"Exhibit":[{"$type":"Statue","Title":"Atlas","Number":1,"Weight":"INF"}],"Rooms":[1,2],"Fee":9.50,"Version":"2"}`
	var fromJSON, fromXML museum.Loan
	check.Equal(t, string(check.Must(json.Marshal(loan()))), stored)
	check.OK(t, json.Unmarshal([]byte(stored), &fromJSON))
	check.OK(t, xml.Unmarshal(check.Must(xml.Marshal(loan())), &fromXML))
	check.Equal(t, &fromJSON, loan())
	check.Equal(t, &fromXML, loan())
}

func TestSharedTypes(t *testing.T) {
	painting := &annex.Painting{Exhibit: museum.Exhibit{Title: "Sea", Number: 2}, Painter: "unknown"}
	shared := &museum.Loan{Exhibit: []museum.AnyExhibit{painting}, Version: "2"}
	check.OK(t, shared.Validate())
	check.Decodes(t, annex.LoanElement, `<loan version="2"><exhibit number="2" xsi:type="o:Painting"><title>Sea</title><o:painter>unknown</o:painter></exhibit></loan>`, shared)
}

type curator struct{}

func (curator) Lend(ctx context.Context, request *museum.Loan) (*int32, error) {
	if photo := soap.RequestAttachments(ctx).Find("photo"); photo != nil {
		return new(int32(len(request.Exhibit) + len(photo.Data))), nil
	}
	return nil, soap.ReceiverFault("closed", xsd.Wrap(museum.ClosedElement, &xsd.Date{}))
}

func TestCalls(t *testing.T) {
	server := httptest.NewServer(museum.NewMuseumHandler(curator{}))
	defer server.Close()
	client, _ := museum.DeriveMuseumClient(museum.NewMuseumClient(""), soap.WithEndpoint(server.URL))

	count, err := client.Lend(t.Context(), loan(), soap.WithAttachments(soap.Attachment{Part: "photo", Data: []byte("png")}))
	check.OK(t, err)
	check.Equal(t, *count, 4)

	var response soap.Response
	_, err = client.Lend(t.Context(), loan(), soap.WithAddressing(), soap.ReadResponse(&response))
	_, typed := soap.FaultDetail(err, museum.ClosedElement)
	check.Equal(t, typed, true)
	check.Contains(t, string(check.Must(response.Encode())), ">urn:t:closed<")
}
