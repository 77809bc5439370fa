package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

const streamSize = 2_000_000_000

// noise is an endless reader of random bytes that costs no more than a copy.
type noise struct{ offset int }

var noiseBlock = sync.OnceValue(func() []byte {
	block := make([]byte, 1<<20)
	rand.Read(block)
	return block
})

func (n *noise) Read(p []byte) (int, error) {
	count := copy(p, noiseBlock()[n.offset:])
	n.offset = (n.offset + count) % len(noiseBlock())
	return count, nil
}

func largeContent() io.Reader { return io.LimitReader(new(noise), streamSize) }

// drain reads as a copy to a file does, and checks the size.
func drain(r io.Reader, err error) error {
	if err != nil {
		return err
	}
	size, err := io.Copy(struct{ io.Writer }{io.Discard}, r)
	if err == nil && size != streamSize {
		return fmt.Errorf("got %d bytes, want %d", size, int64(streamSize))
	}
	return err
}

// archive takes an upload, or gives a download.
type archive struct{ shop.UnimplementedShopServer }

func (archive) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	if file.Name == "upload" {
		return &shop.File{Data: [][]byte{{}}}, drain(soap.RequestStreams(ctx).Open(file.Data[0]))
	}
	content := soap.NewStream("", largeContent())
	soap.AddResponseAttachment(ctx, content)
	return &shop.File{Data: [][]byte{content.Placeholder()}}, nil
}

// ServeHTTP is the same with net/http alone.
func (archive) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method == http.MethodGet {
		_, _ = io.Copy(w, largeContent()) // the caller will report it
	} else if err := drain(r.Body, nil); err != nil {
		panic(http.ErrAbortHandler)
	}
}

// transfers starts both servers, and returns for each direction the work with SOAP and with net/http alone.
func transfers(form soap.Option) (work map[string][2]func() error, stop func()) {
	ours, plain := httptest.NewServer(shop.NewShopHandler(archive{}, soap.WithStreams("Echo"), form)), httptest.NewServer(archive{})
	client, ctx := shop.NewShopClient(ours.URL, form, soap.WithTimeout(0)), context.Background()
	return map[string][2]func() error{
		"upload": {func() error {
			content := soap.NewStream("", largeContent())
			_, err := client.Echo(ctx, &shop.File{Name: "upload", Data: [][]byte{content.Placeholder()}}, soap.WithAttachments(content))
			return err
		}, func() error {
			response, err := http.Post(plain.URL, "", largeContent())
			if err != nil {
				return err
			}
			return response.Body.Close()
		}},
		"download": {func() error {
			_, err := client.Echo(ctx, &shop.File{Data: [][]byte{{}}}, soap.ReadStreams(func(file *shop.File, streams *soap.Streams) error {
				return drain(streams.Open(file.Data[0]))
			}))
			return err
		}, func() error {
			response, err := http.Get(plain.URL)
			if err != nil {
				return err
			}
			defer response.Body.Close()
			return drain(response.Body, nil)
		}},
	}, func() { ours.Close(); plain.Close() }
}

func timed(work func() error) trial {
	return func() (time.Duration, error) {
		start := time.Now()
		err := work()
		return time.Since(start), err
	}
}

// compareStreams has the client and the server in this process, so what it allocates bounds both.
func compareStreams(scratch.Module) error {
	for _, form := range []struct {
		name   string
		option soap.Option
	}{{"MTOM", soap.WithMTOM(0)}, {"SwA", soap.WithHrefAttachments(0)}} {
		work, stop := transfers(form.option)
		defer stop()
		for _, direction := range []string{"upload", "download"} {
			name, ours, plain := direction+" of 2 GB as "+form.name, work[direction][0], work[direction][1]
			size, err := allocated(ours)
			if err = cmp.Or(err, compare(name, 3, timed(ours), "net/http", timed(plain))); err != nil {
				return err
			}
			report("", "%5.1f MB allocated by client and handler", size/1e6)
		}
	}
	return nil
}
