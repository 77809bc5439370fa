package soap_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http/httptest"
	"os"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
)

type vault struct{ shop.UnimplementedShopServer }

func (vault) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	upload, err := soap.RequestStreams(ctx).Open(file.Data[0])
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(io.Discard, upload)
	if err != nil {
		return nil, err
	}
	download := soap.NewStream("text/plain", strings.NewReader(fmt.Sprint("got ", size, " bytes")))
	soap.AddResponseAttachment(ctx, download)
	return &shop.File{Data: [][]byte{download.Placeholder()}}, nil
}

func ExampleNewStream() {
	listener := httptest.NewServer(shop.NewShopHandler(vault{}, soap.WithStreams("Echo")))
	defer listener.Close()
	ctx, client, source, target := context.Background(), shop.NewShopClient(listener.URL), strings.NewReader("a film"), os.Stdout

	film := soap.NewStream("video/mp4", source)
	_, err := client.Echo(ctx, &shop.File{Data: [][]byte{film.Placeholder()}},
		soap.WithAttachments(film), soap.WithTimeout(time.Hour),
		soap.ReadStreams(func(reply *shop.File, streams *soap.Streams) error {
			content, err := streams.Open(reply.Data[0])
			if err == nil {
				_, err = io.Copy(target, content)
			}
			return err
		}))
	if err != nil {
		log.Print(err)
	}
	// Output: got 6 bytes
}
