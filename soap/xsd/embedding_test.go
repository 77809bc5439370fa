package xsd_test

import (
	"encoding/json"
	"encoding/xml"
	"io"
	"math"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type (
	dogRow struct {
		kinds.Dog
		Batch int
	}
	pointerRow struct {
		Batch int
		*kinds.Dog
	}
	deepRow struct {
		dogRow
		Page int
	}
	genericRow[T any] struct {
		kinds.Dog
		Extra T
	}
	heatRow struct {
		kinds.Celsius
		Place string
	}
	// plainPuppy has none of the methods of a Puppy, and so gets those of its base.
	plainPuppy kinds.Puppy
	// Dog differs from the type that it embeds only in its package.
	Dog struct {
		kinds.Dog
		Batch int
	}
)

func TestAStructThatEmbedsAGeneratedOneIsRefused(t *testing.T) {
	type local struct {
		kinds.Dog
		Batch int
	}
	for want, row := range map[string]any{
		"xsd_test.dogRow embeds kinds.Dog":          &dogRow{},
		"xsd_test.pointerRow embeds kinds.Dog":      &pointerRow{Dog: new(kinds.Dog)},
		"xsd_test.deepRow embeds kinds.Dog":         &deepRow{},
		"xsd_test.genericRow[...] embeds kinds.Dog": &genericRow[int]{},
		"xsd_test.heatRow embeds kinds.Celsius":     &heatRow{},
		"xsd_test.plainPuppy embeds kinds.Dog":      &plainPuppy{},
		"xsd_test.Dog embeds kinds.Dog":             &Dog{},
		"xsd_test.local embeds kinds.Dog":           &local{},
		"a struct embeds kinds.Dog": &struct {
			kinds.Dog
			Batch int
		}{},
	} {
		_, err := json.Marshal(row)
		check.Fails(t, err, want, "whose MarshalJSON", "give the embedded field a name", "MarshalJSON, UnmarshalJSON struct{}")
		check.Fails(t, json.Unmarshal([]byte(`{"Batch":3}`), row), want, "whose UnmarshalJSON")
		err = xml.NewEncoder(io.Discard).EncodeElement(row, xml.StartElement{Name: xml.Name{Local: "row"}})
		check.Fails(t, err, want, "whose MarshalXML", "give the embedded field a name")
		check.Fails(t, xml.Unmarshal([]byte(`<row/>`), row), want, "whose UnmarshalXML")
	}
}

func TestAStructThatEmbedsAnElementOfThisPackageIsRefusedInXML(t *testing.T) {
	type rawRow struct {
		xsd.Any
		Batch int
	}
	type nillableRow struct {
		xsd.Nillable[kinds.Price]
		Batch int
	}
	rows := map[string]any{"rawRow embeds xsd.Any": &rawRow{}}
	// Go does not inline a generic method that has coverage counters, and the check needs that.
	if testing.CoverMode() == "" {
		rows["nillableRow embeds xsd.Nillable"] = &nillableRow{}
	}
	for want, row := range rows {
		_, err := xml.Marshal(row)
		check.Fails(t, err, want, "whose MarshalXML")
		check.Fails(t, xml.Unmarshal([]byte(`<row/>`), row), want, "whose UnmarshalXML")
	}
}

func TestEmbeddingIsRefusedWhereverTheStructStands(t *testing.T) {
	type page struct{ Rows []dogRow }
	for _, value := range []any{dogRow{}, []dogRow{{}}, page{Rows: []dogRow{{}}}} {
		_, err := json.Marshal(value)
		check.Fails(t, err, "dogRow embeds kinds.Dog")
		_, err = xml.Marshal(value)
		check.Fails(t, err, "dogRow embeds kinds.Dog")
	}
}

func TestReadingThroughAnEmbeddedNilPointerIsAnError(t *testing.T) {
	var row pointerRow
	check.Fails(t, json.Unmarshal([]byte(`{"Name":"Rex"}`), &row), "pointerRow embeds kinds.Dog")
	check.Fails(t, xml.Unmarshal([]byte(`<row><name>Rex</name></row>`), &row), "pointerRow embeds kinds.Dog")
	check.Fails(t, row.UnmarshalJSON([]byte(`{}`)), "nil *Dog", "give that field a name")
}

func TestAStructWithNoJSONMethodsCanBeEmbedded(t *testing.T) {
	type row struct {
		kinds.Pet
		Batch int
	}
	want := row{Pet: kinds.Pet{Name: "Rex"}, Batch: 3}
	text := check.Must(json.Marshal(want))
	check.Equal(t, string(text), `{"Name":"Rex","Batch":3}`)
	var got row
	check.OK(t, json.Unmarshal(text, &got))
	check.Equal(t, got, want)
}

// forwarder says by methods of its own that the embedded value is all there is to it.
type forwarder struct{ kinds.Dog }

func (f forwarder) MarshalJSON() ([]byte, error)     { return f.Dog.MarshalJSON() }
func (f *forwarder) UnmarshalJSON(text []byte) error { return f.Dog.UnmarshalJSON(text) }

func TestAMethodThatIsChosenIsNotRefused(t *testing.T) {
	want := forwarder{kinds.Dog{Pet: kinds.Pet{Name: "Rex"}, Weight: float32(math.Inf(1))}}
	const text = `{"Name":"Rex","Weight":"INF"}`
	for _, value := range []any{want, &want, want.Dog, &want.Dog, struct{ json.Marshaler }{want.Dog}} {
		check.Equal(t, string(check.Must(json.Marshal(value))), text)
	}
	for _, call := range []func() ([]byte, error){want.Dog.MarshalJSON, func() ([]byte, error) { return want.Dog.MarshalJSON() }} {
		check.Equal(t, string(check.Must(call())), text)
	}
	var got forwarder
	check.OK(t, json.Unmarshal([]byte(text), &got))
	check.Equal(t, got, want)
}
