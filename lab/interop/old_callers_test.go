package interop_test

import (
	"bytes"
	"context"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// relay reads the first field of a file as a stream, and answers with it as another.
type relay struct{ shop.Store }

func (relay) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	upload, err := soap.RequestStreams(ctx).Open(file.Data[0])
	if err != nil {
		return nil, err
	}
	var content bytes.Buffer
	_, err = content.ReadFrom(upload)
	download := soap.NewStream("", &content)
	soap.AddResponseAttachment(ctx, download)
	return &shop.File{Name: file.Name, Data: [][]byte{download.Placeholder()}}, err
}

func serveRelay(t *testing.T, options ...soap.HandlerOption) string {
	t.Helper()
	handler := shop.NewShopHandler(relay{}, soap.WithContract(shop.Contract), soap.WithStreams("Echo"), soap.HandlerOptions(options))
	server := httptest.NewServer(soap.Combine(shop.NewCalculatorHandler(shop.Store{}), handler))
	t.Cleanup(server.Close)
	return server.URL + "/"
}

func TestZeepSendsNoneAsItsActionAndReadsAStream(t *testing.T) {
	deviations := make(chan string, 10)
	url := serveRelay(t, soap.WithMode(xsd.Lenient), soap.WithDeviations(func(p xsd.Problem) { deviations <- p.Reason }))
	check.Equal(t, peer.Output(t, peer.Zeep(t, "testdata/zeep_old.py", url)), "open\n[b'\\x00\\xff--']\n")
	close(deviations)
	check.Contains(t, <-deviations, `the action "None"`)
}

func TestPHPSendsNoAddressing(t *testing.T) {
	for mode, want := range map[xsd.Mode]string{xsd.Lenient: "open\n", xsd.Strict: "the WS-Addressing header Action is required\n"} {
		url := serveRelay(t, soap.WithBinding(shop.ShopAddressedBinding), soap.WithMode(mode))
		check.Equal(t, peer.Output(t, peer.PHP(t, "testdata/php_old.php", url)), want)
	}
}

func TestNodeSOAPSendsToAndReadsFromStreams(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.Node(t, "soap", peers+"node_mtom.js", serveRelay(t))), "00ff2d2d\n")
}

func TestPHPReadsLatin1AndAnEmptyHeader(t *testing.T) {
	base := peer.Serve(t, peer.PHP(t, "-S", "127.0.0.1:0", peers+"php_server.php"))
	client := shop.NewShopClient(base+"/shop", soap.WithEmptyHeader(), soap.WithFormat(xsd.Format{Charset: "ISO-8859-1"}))
	file := &shop.File{Name: "Zoë pays 5 €", Data: [][]byte{{1}}}
	check.Equal(t, check.Must(client.Echo(t.Context(), file)), file)
}
