// The generated files here are output for version 3 of the tables, which has XML Schema 1.1, and for
// a binding with a security policy. They stand for the code that users have committed, so neither
// they nor this test may ever be changed.
package ferry_test

import (
	"context"
	"encoding/json"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	ferry "github.com/wsdlc/wsdlc/internal/testkit/frozen/v3"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const leaves = "<leaves>2026-05-01T08:00:00Z</leaves>"

func crossing() *ferry.Crossing {
	lorry := &ferry.Lorry{Vehicle: ferry.Vehicle{Kind: new("lorry")}, Wheels: 6}
	return &ferry.Crossing{Leaves: check.Must(xsd.ParseDateTime("2026-05-01T08:00:00Z")), Vehicle: []ferry.AnyVehicle{lorry}, Places: 1}
}

func TestValues(t *testing.T) {
	check.Decodes(t, ferry.CrossingElement, `<crossing places="1">`+leaves+`<vehicle kind="lorry" wheels="6"/></crossing>`, crossing())
	check.Refuses(t, ferry.Schema(), `<crossing places="0">`+leaves+`<vehicle/></crossing>`, "count(vehicle) le @places")
	check.Refuses(t, ferry.Schema(), `<crossing places="1">`+leaves+`<vehicle kind="lorry" wheels="5"/></crossing>`, "$value mod 2 = 0")
	check.Refuses(t, ferry.Schema(), `<crossing places="1"><leaves>2026-05-01T08:00:00</leaves><vehicle/></crossing>`, "/leaves")

	open := check.Must(ferry.Schema().Decode([]byte(`<crossing xmlns="urn:t" places="1">`+leaves+`<vehicle/><tide xmlns="urn:o"/></crossing>`), xsd.Strict))
	check.OK(t, open.Validate())
	check.Equal(t, open.Value().(*ferry.Crossing).OpenContent[0].Name.Local, "tide")
}

func TestStoredJSON(t *testing.T) {
	const stored = `{"Leaves":"2026-05-01T08:00:00Z","Vehicle":[{"$type":"Lorry","Kind":"lorry","Wheels":6}],"Places":1}`
	var read ferry.Crossing
	check.Equal(t, string(check.Must(json.Marshal(crossing()))), stored)
	check.OK(t, json.Unmarshal([]byte(stored), &read))
	check.Equal(t, &read, crossing())
}

type office struct{ user string }

func (o *office) Book(ctx context.Context, _ *ferry.Crossing) error {
	o.user = wsse.User(ctx)
	return nil
}

func TestThePolicyIsFollowed(t *testing.T) {
	var o office
	accept := func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") }
	server := httptest.NewTLSServer(ferry.NewFerryHandler(&o, wsse.RequireUsernameToken(accept)))
	defer server.Close()
	client := ferry.NewFerryClient(server.URL, soap.WithHTTPClient(server.Client()), wsse.FromPolicy(wsse.Credentials{User: "ada", Password: "secret"}))
	check.OK(t, client.Book(t.Context(), crossing()))
	check.Equal(t, o.user, "ada")
}
