package xsd_test

import (
	"bytes"
	"errors"
	"iter"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/examples/invoice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func recordsOf[T any](records ...*T) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		for _, record := range records {
			if !yield(record, nil) {
				return
			}
		}
	}
}

func written[T any](document *xsd.Document, path string, records ...*T) (string, error) {
	var out strings.Builder
	err := xsd.WriteRecords(&out, document, path, recordsOf(records...), xsd.Format{NoDeclaration: true})
	return out.String(), err
}

func TestRecordsOfEachKind(t *testing.T) {
	home := xsd.Wrap(kinds.HomeElement, &kinds.Home{Pet: []kinds.AnyPet{&kinds.Pet{Name: "Tom"}}, Plain: &kinds.Plain{}})
	const dog = `</pet><pet xsi:type="k:Dog"><name/><weight>0</weight></pet><plain>`
	check.Contains(t, check.Must(written(home, "/pet", &kinds.Dog{})), dog)
	check.Contains(t, check.Must(written(home, "/pet", new(kinds.AnyPet(&kinds.Dog{})))), dog)
	check.Contains(t, check.Must(written(home, "/plain/gap", nil, new(int32(2)))), `<text/><gap xsi:nil="true"/><gap>2</gap></plain>`)
	check.Contains(t, check.Must(written(home, "/plain/ride", new("bus"), new("tram"))), `<ride>bus</ride><ride>tram</ride>`)
	check.Contains(t, check.Must(written(home, "/plain/*", new(xsd.NewAny("urn:other", "raw", "")))), `<ns1:raw/></plain>`)
}

func TestRecordsThatCannotBeWritten(t *testing.T) {
	refused := func(text string, err error) error {
		t.Helper()
		check.Equal(t, text, "")
		return err
	}
	order := xsd.Wrap(shop.OrderElement, &shop.Order{})
	check.Fails(t, refused(written(order, "/Order/line", &shop.Line{})), "leads to no repeated element")
	check.Fails(t, refused(written(order, "/customer", new(""))), "leads to no repeated element")
	check.Fails(t, refused(written(order, "/line", &shop.Card{})), "is a *shop.Line, not a *shop.Card")
	check.Fails(t, refused(written[shop.Line](order, "/line", nil)), "/line[1]", "not nillable")
	check.Fails(t, refused(written[shop.Line](nil, "/line")), "need a document")
	invalid := check.As[*xsd.ValidationError](t, refused(written(order, "/line", &shop.Line{Sku: "ABC-1"}, &shop.Line{Sku: "bad"})))
	check.Equal(t, invalid.Violations[0].Path, "/line[2]/sku")

	empty := xsd.Wrap(invoice.InvoiceElement, &invoice.Invoice{Total: invoice.Amount{Currency: invoice.CurrencyEUR}})
	check.Fails(t, refused(written[invoice.Line](empty, "/Line")), "Line is missing")

	schema := schemaOf(t, `<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="part" maxOccurs="2"><xs:complexType><xs:sequence>
		<xs:element name="n" type="xs:int" minOccurs="0" maxOccurs="2"/></xs:sequence></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>`)
	twoParts := check.Must(schema.Decode(declared("<r><part/><part/></r>"), xsd.Strict))
	check.Fails(t, refused(written(twoParts, "/part/n", new(int32(1)))), "leads to 2 places")
	onePart := check.Must(schema.Decode(declared("<r><part><n>1</n></part></r>"), xsd.Strict))
	check.Fails(t, refused(written(onePart, "/part/n", new(int32(2)), new(int32(3)))), "/part[1]/n")
}

func TestRecordsAreWrittenAsTheyCome(t *testing.T) {
	const count = 20_000
	errSource := errors.New("the query failed")
	write := func(out *pieces, last *shop.Line, lastErr error) error {
		return xsd.WriteRecords(out, xsd.Wrap(shop.OrderElement, &shop.Order{}), "/line", func(yield func(*shop.Line, error) bool) {
			for range count {
				if !yield(&shop.Line{Sku: "ABC-1"}, nil) {
					return
				}
			}
			check.Equal(t, out.Len() > 512<<10, true)
			yield(last, lastErr)
		}, xsd.Format{})
	}
	var whole, invalid, failed pieces
	check.OK(t, write(&whole, &shop.Line{Sku: "ABC-2"}, nil))
	check.Equal(t, len(outcomes(shop.Schema().Stream(bytes.NewReader(whole.Bytes()), xsd.Strict), "/line")), count+1)

	check.Fails(t, write(&invalid, &shop.Line{Sku: "bad"}, nil), "/line[20001]/sku")
	check.Equal(t, errors.Is(write(&failed, nil, errSource), errSource), true)
	check.Lacks(t, invalid.String()+failed.String(), "</s:Order>")
	check.Equal(t, errors.Is(write(&pieces{limit: 1}, nil, nil), errDiskFull), true)
}
