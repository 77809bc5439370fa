package interop_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/wsdlc/wsdlc/lab/interop/library"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// answering starts a server that has one reply.
func answering(content string) *httptest.Server {
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/xml")
		fmt.Fprint(w, envelope(loan(content)))
	}))
}

func Example_deviations() {
	server := answering(`<late>True</late>`)
	defer server.Close()
	ctx := context.Background()

	client := library.NewLoansClient(server.URL,
		soap.WithDeviations(func(p xsd.Problem) { fmt.Println(p.Path, p.Value) }))
	loan, err := client.Lend(ctx, &library.Loan{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(*loan.Late)
	// Output:
	// /late True
	// true
}

func Example_mender() {
	server := answering(`<due>03/04/2024</due>`)
	defer server.Close()
	ctx := context.Background()

	dayFirst := func(path, text string) (string, bool) {
		day, err := time.Parse("02/01/2006", text)
		return day.Format(time.DateOnly), path == "/due" && err == nil
	}
	client := library.NewLoansClient(server.URL, soap.WithMender(dayFirst))
	loan, err := client.Lend(ctx, &library.Loan{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(loan.Due)
	// Output: 2024-04-03
}

func Example_format() {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		fmt.Println(string(body))
	}))
	defer server.Close()

	client := library.NewLoansClient(server.URL, soap.WithFormat(xsd.Format{
		Prefixes: map[string]string{
			"http://schemas.xmlsoap.org/soap/envelope/": "soapenv",
			"urn:example:loans":                         "", // the default namespace
		},
		NoDeclaration: true,
		CDATA:         []xsd.QName{{Local: "title"}},
	}))
	_, _ = client.Lend(context.Background(), &library.Loan{Title: new("<b>")})
	// Output:
	// <soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/"><soapenv:Body><Loan xmlns="urn:example:loans"><title><![CDATA[<b>]]></title></Loan></soapenv:Body></soapenv:Envelope>
}

func Example_hook() {
	server := answering(`<title>Emma</Title>`)
	defer server.Close()
	ctx := context.Background()

	matchTags := func(_ context.Context, e *soap.Envelope) error {
		e.XML = bytes.ReplaceAll(e.XML, []byte("</Title>"), []byte("</title>"))
		return nil
	}
	client := library.NewLoansClient(server.URL, soap.WithReceiveHook(matchTags))
	loan, err := client.Lend(ctx, &library.Loan{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(*loan.Title)
	// Output: Emma
}
