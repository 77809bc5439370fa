package soap_test

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// fileOf gives a reply to Echo. Its data are the records.
func fileOf(records string) string {
	return envelope(ns.Envelope11, `<Trace xmlns="urn:example:shop"><hop>h</hop></Trace>`, `<File xmlns="urn:example:shop"><name>é</name>`+records+"</File>")
}

const twoRecords = "<data>QQ==</data><data>Qg==</data>"

func streamed(t *testing.T, server http.Handler, options ...soap.CallOption) (records string, rest *shop.File, err error) {
	t.Helper()
	collect := soap.ReadRecords("/data", func(data *[]byte) error {
		records += string(*data)
		return nil
	})
	rest, err = shop.NewShopClient(start(t, server)).Echo(t.Context(), &shop.File{}, append(options, collect)...)
	return records, rest, err
}

func TestEachRecordComesOnceHoweverTheReplyIsSent(t *testing.T) {
	for name, f := range flaws {
		t.Run(name, func(t *testing.T) {
			var trace shop.Trace
			server := answering(200, f.body(fileOf(twoRecords)), "Content-Type", f.contentType, "Content-Encoding", f.encoding)
			records, rest, err := streamed(t, server, soap.ReadHeader(shop.TraceElement, &trace))
			check.OK(t, err)
			check.Equal(t, []string{records, trace.Hop}, []string{"AB", "h"})
			check.Equal(t, rest, &shop.File{Name: "é"})
		})
	}
}

func TestLongStreamUnderAWrongLabel(t *testing.T) {
	_, rest, err := streamed(t, answering(200, fileOf(strings.Repeat(twoRecords, 3000)), "Content-Type", latin1))
	check.OK(t, err)
	check.Equal(t, rest.Name, "é")
}

func TestRecordsArriveBeforeTheReplyEndsAndAreNotKept(t *testing.T) {
	const count = 1000
	head, tail, _ := strings.Cut(fileOf("|"), "|")
	record, firstArrived := []byte("<data>"+strings.Repeat("QUJD", 8<<10)+"</data>"), make(chan struct{})
	url := start(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", xml11)
		check.Must(io.WriteString(w, head+string(record)))
		w.(http.Flusher).Flush()
		<-firstArrived
		for range count - 1 {
			check.Must(w.Write(record))
		}
		check.Must(io.WriteString(w, tail))
	}))
	var heaps []int
	seen := 0
	_, err := shop.NewShopClient(url).Echo(t.Context(), &shop.File{}, soap.WithLimits(soap.Limits{Size: mebibyte, Memory: mebibyte}),
		soap.ReadRecords("/data", func(data *[]byte) error {
			if seen++; seen == 1 {
				close(firstArrived)
			}
			if seen == 1 || seen == count {
				heaps = append(heaps, liveHeap())
			}
			if !bytes.HasPrefix(*data, []byte("ABCABC")) {
				return errors.New("the record is garbled")
			}
			return nil
		}))
	check.OK(t, err)
	check.Equal(t, seen, count)
	if grown := heaps[1] - heaps[0]; grown > 4*mebibyte {
		t.Errorf("the heap grew by %d bytes over a reply of 32 MB", grown)
	}
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestStreamThatFails(t *testing.T) {
	seen, url := record(t, answering(200, fileOf(twoRecords)[:len(fileOf(twoRecords))-20], "Content-Length", "9999"))
	client, count := shop.NewShopClient(url, soap.WithRetry(soap.RetryPolicy{Attempts: 3, Idempotent: true})), 0
	_, err := client.Echo(t.Context(), &shop.File{}, soap.ReadRecords("/data", func(*[]byte) error { count++; return nil }))
	check.Fails(t, err, "after 2 records")
	check.Equal(t, []int{count, len(seen.all())}, []int{2, 1})

	enough := errors.New("enough")
	_, err = client.Echo(t.Context(), &shop.File{}, soap.ReadRecords("/data", func(*[]byte) error { return enough }))
	check.Equal(t, errors.Is(err, enough), true)

	client = shop.NewShopClient(start(t, answering(200, fileOf(twoRecords))))
	_, err = client.Echo(t.Context(), &shop.File{}, soap.ReadRecords("/date", func(*[]byte) error { return nil }))
	check.Fails(t, err, "leads nowhere")
	check.Fails(t, client.Ping(t.Context(), soap.ReadRecords("/data", func(*[]byte) error { return nil })), "no body")
	check.Equal(t, len(check.Must(client.Echo(t.Context(), &shop.File{})).Data), 2)
}

func TestLongStreamFailsForItsOwnReason(t *testing.T) {
	for early, want := range map[string]string{"<data>*</data>": "base64Binary", "<data>&</data>": "line 1, column"} {
		_, _, err := streamed(t, answering(200, fileOf(early+strings.Repeat(twoRecords, 1000))), soap.WithLimits(soap.Limits{Size: 1000}))
		check.Fails(t, err, want)
	}
}

func TestStreamedCallStillGivesFaultsAndPages(t *testing.T) {
	for _, code := range []int{200, 500} {
		_, _, err := streamed(t, answering(code, envelope11("<e:Fault><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>")))
		check.Equal(t, check.As[*soap.Fault](t, err).StatusCode, code)
		_, _, err = streamed(t, answering(code, "<html>log in</html>", "Content-Type", "text/html"))
		check.Equal(t, string(check.As[*soap.HTTPError](t, err).Body), "<html>log in</html>")
	}
	records, _, err := streamed(t, answering(200, fileOf(twoRecords)), sealing)
	check.Equal(t, errors.Is(err, soap.ErrUnsigned), true)
	check.Equal(t, records, "")
}

func TestRecordsAreValidated(t *testing.T) {
	url := start(t, answering(200, envelope11(strings.Replace(receiptXML, "open", "lost", 1))))
	count := 0
	statuses := soap.ReadRecords("/status", func(*shop.Status) error { count++; return nil })
	_, err := place(t, url, statuses, soap.WithMode(xsd.Strict))
	check.Equal(t, check.As[*xsd.ValidationError](t, err).Violations[0].Path, "/status")
	check.Equal(t, count, 0)
	check.Contains(t, deviationsOf(t, url, statuses), `"lost" is not one of`)
	check.Equal(t, count, 1)
}

func TestRecordsHaveTheTextOfTheWholeReply(t *testing.T) {
	read := func(contentType, before, name, after string) (string, error) {
		var got string
		reply := before + envelope11(`<File xmlns="urn:example:shop">`+strings.Repeat(" ", 70000)+"<name>"+name+"</name>"+after+"</File>")
		_, err := shop.NewShopClient(start(t, answering(200, reply, "Content-Type", contentType))).Echo(t.Context(), &shop.File{},
			soap.ReadRecords("/name", func(name *string) error { got = *name; return nil }))
		return got, err
	}
	const declaration = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	check.Equal(t, check.Must(read(xml11, declaration, "Müller", "")), "Müller")
	check.Equal(t, check.Must(read(latin1, "", "Müller", "")), "Müller")
	check.Equal(t, check.Must(read("text/xml", declaration, "5 \x80", "")), "5 €")
	for _, distance := range []int{100000, 2 * mebibyte} { // near enough to be read again whole, and not
		_, err := read(latin1, "", "Müller", strings.Repeat(" ", distance)+"<!-- \xFC -->")
		check.Fails(t, err, "was read as UTF-8, but later bytes show that the document is in ISO-8859-1")
	}
}
