package xsd_test

import (
	"fmt"
	"io"
	"iter"
	"log"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const orderStart = `<Order xmlns="urn:example:shop"><customer>Ada</customer>`

func line(sku string) string { return "<line><sku>" + sku + "</sku><quantity>2</quantity></line>\n" }

func ExampleRecords() {
	file := strings.NewReader(orderStart + line("ABC-1") + line("ABC-2") + "<note>fragile</note></Order>")

	stream := shop.Schema().Stream(file, xsd.Strict)
	for line, err := range xsd.Records[shop.Line](stream, "/line") {
		if err != nil {
			log.Fatal(err)
		}
		order := stream.Document().Value().(*shop.Order)
		fmt.Println(order.Customer, line.Sku, line.Quantity)
	}
	fmt.Println(stream.Document().Value().(*shop.Order).Note.Get())
	// Output:
	// Ada ABC-1 2
	// Ada ABC-2 2
	// fragile true
}

func ExampleSchema_Check() {
	file := strings.NewReader(orderStart + "\n" + line("abc") + "</Order>")

	err := shop.Schema().Check(file, func(problem xsd.Problem) { fmt.Println(problem) })
	if err != nil {
		log.Fatal(err) // the file could not be read
	}
	// Output: /line[1]/sku (line 2, column 7): "abc" does not match the pattern [A-Z]{3}-\d+
}

// outcomes lists what a loop over the lines of an order is given.
func outcomes(stream *xsd.Stream, path string) (got []string) {
	for line, err := range xsd.Records[shop.Line](stream, path) {
		got = append(got, fmt.Sprint(line, " ", err))
	}
	return got
}

func TestRecordsAreValidatedOneByOne(t *testing.T) {
	const violation = `/line[2]/sku (line 2, column 7): "bad" does not match the pattern [A-Z]{3}-\d+`
	document := orderStart + line("ABC-1") + line("bad") + line("ABC-3") + `<o xmlns="urn:o"><State xmlns="urn:example:shop">lost</State></o></Order>`
	got := outcomes(shop.Schema().Stream(strings.NewReader(document), xsd.Strict), "/line")
	check.Equal(t, got[:3], []string{"&{ABC-1 2 <nil>} <nil>", "&{bad 2 <nil>} " + violation, "&{ABC-3 2 <nil>} <nil>"})
	check.Contains(t, got[3], `<nil> /*[1]/State (line 4, column 1): "lost" is not one of`)

	lenient := shop.Schema().Stream(strings.NewReader(document), xsd.Lenient)
	check.Equal(t, len(outcomes(lenient, "/line")), 3)
	check.Equal(t, lenient.Document().Deviations[0].String(), violation)
	check.Equal(t, outcomes(lenient, "/line"), []string{"<nil> the stream has already been read"})
}

func TestRecordsRefuseWhatTheyCannotGive(t *testing.T) {
	document := orderStart + line("ABC-1") + "<line>"
	last := func(path string) string {
		got := outcomes(shop.Schema().Stream(strings.NewReader(document), xsd.Strict), path)
		return got[len(got)-1]
	}
	check.Contains(t, last("/line"), "the document ends inside <line>")
	check.Contains(t, last("/Order/line"), `Order has no child "Order"`, `"line"`)
	check.Contains(t, last("/customer"), "is a *string, not a *shop.Line")
}

func TestRecordsCanBeNilOrOfADerivedType(t *testing.T) {
	stream := func() *xsd.Stream {
		return shop.Schema().Stream(strings.NewReader(`<Order xmlns="urn:example:shop" xmlns:i="`+ns.Instance+`"><customer/>`+
			`<payment i:type="Card"><amount>1</amount><holder>Ada</holder></payment><note i:nil="true"/></Order>`), xsd.Strict)
	}
	check.Equal(t, all(t, xsd.Records[string](stream(), "/note")), []*string{nil})
	check.Equal(t, all(t, xsd.Records[xsd.Nillable[string]](stream(), "/note")), []*xsd.Nillable[string]{{Nil: true}})
	check.Equal(t, (*all(t, xsd.Records[shop.AnyPayment](stream(), "/payment"))[0]).(*shop.Card).Holder, "Ada")
}

func TestANilRecordKeepsItsAttributes(t *testing.T) {
	stream := func(attributes string) *xsd.Stream {
		return kinds.Schema().Stream(strings.NewReader(`<k:plain xmlns:k="urn:kinds" xmlns:i="`+ns.Instance+`">`+
			`<text/><price i:nil="true"`+attributes+`/></k:plain>`), xsd.Strict)
	}
	check.Equal(t, all(t, xsd.Records[kinds.Price](stream(""), "/price")), []*kinds.Price{nil})
	check.Equal(t, *all(t, xsd.Records[xsd.Nillable[kinds.Price]](stream(` why="free"`), "/price"))[0].Value.Why, "free")

	var last error
	for _, last = range xsd.Records[kinds.Price](stream(` why="free"`), "/price") {
		check.Fails(t, last, "/price has attributes", "xsd.Nillable")
	}
	check.Equal(t, last != nil, true)
}

func all[T any](t *testing.T, records iter.Seq2[*T, error]) (got []*T) {
	t.Helper()
	for record, err := range records {
		check.OK(t, err)
		got = append(got, record)
	}
	return got
}

func TestRecordsDoNotWaitForTheNext(t *testing.T) {
	reader, writer := io.Pipe()
	defer reader.Close()
	go fmt.Fprint(writer, orderStart+strings.TrimSpace(line("ABC-1"))) // and never more
	for line, err := range xsd.Records[shop.Line](shop.Schema().Stream(reader, xsd.Strict), "/line") {
		check.OK(t, err)
		check.Equal(t, line.Sku, "ABC-1")
		break
	}
}

func TestMemoryFollowsTheRecord(t *testing.T) {
	const count = 50_000
	stream := shop.Schema().Stream(strings.NewReader(orderStart+strings.Repeat(line("ABC-1"), count)+"</Order>"), xsd.Strict)
	stream.Limits.Memory = 300 << 10
	got := outcomes(stream, "/line")
	check.Equal(t, len(got), count)
	check.Equal(t, got[count-1], "&{ABC-1 2 <nil>} <nil>")
	check.Equal(t, stream.Document().Value().(*shop.Order).Line, nil)
}
