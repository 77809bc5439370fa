package call_test

import (
	"context"
	"io"
	"log/slog"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// download answers Echo with a field that is a stream.
type download struct {
	shop.Store
	content io.Reader
}

func (d download) Echo(ctx context.Context, _ *shop.File) (*shop.File, error) {
	a := soap.NewStream("", d.content)
	soap.AddResponseAttachment(ctx, a)
	return &shop.File{Data: [][]byte{a.Placeholder()}}, nil
}

func send(t *testing.T, server shop.ShopServer, folder *call.Folder, attachments soap.Attachments, options ...soap.ClientOption) (*soap.Message, error) {
	t.Helper()
	listener := httptest.NewServer(shop.NewShopHandler(server, soap.WithErrorLog(slog.New(slog.DiscardHandler))))
	defer listener.Close()
	target := call.Target{Endpoint: listener.URL, Binding: shop.Shop11Binding, Operation: shop.Shop11Binding.Operation("Echo"), Folder: folder}
	file := &shop.File{Data: [][]byte{{1}}}
	for _, a := range attachments {
		file.Data[0] = a.Placeholder()
	}
	return target.Send(t.Context(), &soap.Message{Body: xsd.Wrap(shop.FileElement, file), Attachments: attachments}, options...)
}

func TestFieldOfALargeReplyStaysInItsFile(t *testing.T) {
	const size = 65 << 20
	folder := &call.Folder{Path: t.TempDir(), Tell: func(string) {}}
	reply := check.Must(send(t, download{content: io.LimitReader(zeros{}, size)}, folder, nil))
	check.Contains(t, string(check.Must(folder.Keep(reply, check.Must(call.JSON(reply))))), `"attach:attachment-1"`)
	folder.Close()
	check.Equal(t, check.Must(os.Stat(filepath.Join(folder.Path, "attachment-1"))).Size(), size)
}

func TestReplyThatIsCutOffLeavesNoFile(t *testing.T) {
	folder := &call.Folder{Path: t.TempDir()}
	_, err := send(t, download{content: io.MultiReader(io.LimitReader(zeros{}, 1<<20), iotest.ErrReader(io.ErrClosedPipe))}, folder, nil)
	check.Fails(t, err, "cut off")
	folder.Close()
	check.Equal(t, len(check.Must(os.ReadDir(folder.Path))), 0)
}

func TestAttachmentIsReadWholeToBeSigned(t *testing.T) {
	var sealed string
	sealing := soap.WithGuard(soap.Guard{Seal: func(_ context.Context, e *soap.Envelope, _ *soap.Layout) error {
		sealed = string(e.Attachments[0].Data)
		return nil
	}})
	check.Must(send(t, shop.Store{}, nil, soap.Attachments{{ID: "scan", Stream: io.MultiReader(strings.NewReader("text"))}}, sealing))
	check.Equal(t, sealed, "text")
}
