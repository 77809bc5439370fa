package soap_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func TestPartsOfABindingAreStreamedByName(t *testing.T) {
	for _, encoded := range []bool{false, true} {
		bindings := withParts(shop.Calculator11Binding, "Divide", encoded)
		handler := soap.NewHandler(bindings, map[string]soap.Method{"Divide": func(ctx context.Context, _ bind.Ref) (bind.Ref, error) {
			photo := check.Must(soap.RequestStreams(ctx).Find("photo"))
			soap.AddResponseAttachment(ctx, soap.Attachment{Part: "proof", Stream: once(photo.Part + string(check.Must(io.ReadAll(photo.Stream))))})
			return &shop.DivideResponse{}, nil
		}}, soap.WithStreams("Divide"))
		var got string
		check.Must(soap.CallMethod(t.Context(), soap.NewClient(start(t, handler), bindings), "Divide", &shop.DivideRequest{}, []soap.CallOption{
			soap.WithAttachments(soap.Attachment{Part: "photo", Stream: once(" PNG")}),
			soap.ReadStreams(func(_ *shop.DivideResponse, streams *soap.Streams) error {
				got = string(check.Must(io.ReadAll(check.Must(streams.Find("proof")).Reader())))
				check.Equal(t, check.Must(streams.Find("other")), nil)
				return nil
			}),
		}))
		check.Equal(t, got, "photo PNG")
	}
}

func TestSignedMessageIsNeverStreamed(t *testing.T) {
	handler := shop.NewShopHandler(echoing{echo: func(_ context.Context, file *shop.File) (*shop.File, error) {
		check.Equal(t, string(file.Data[0]), "text")
		return file, nil
	}}, soap.WithStreams("Echo"), sealing)
	file, err := shop.NewShopClient(start(t, handler), sealing, soap.WithMTOM(0)).Echo(t.Context(), &shop.File{Data: [][]byte{[]byte("text")}},
		soap.ReadStreams(func(*shop.File, *soap.Streams) error { return nil }))
	check.OK(t, err)
	check.Equal(t, string(file.Data[0]), "text")
}

func TestFaultKeepsItsAttachmentsWhereStreamsWereWanted(t *testing.T) {
	fault := "--b\r\n\r\n" + envelope11("<e:Fault><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>") + "\r\n"
	var attachments soap.Attachments
	_, err := shop.NewShopClient(start(t, answering(200, fault+includedPart+"--b--", "Content-Type", swaType))).Echo(t.Context(), &shop.File{},
		soap.ReadAttachments(&attachments), soap.ReadStreams(func(*shop.File, *soap.Streams) error { return io.ErrClosedPipe }))
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "no")
	check.Equal(t, len(attachments.Find("a@b").Data), 1000)
}

func TestRepairedFaultKeepsItsAttachmentsWhereStreamsWereWanted(t *testing.T) {
	reply := mime("junk"+envelope11("<e:Fault><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>"), "Content-ID: <log>\r\n\r\ntext")
	var attachments soap.Attachments
	_, err := place(t, start(t, answering(200, reply, "Content-Type", swaType)),
		soap.ReadStreams(func(any, *soap.Streams) error { return nil }), soap.ReadAttachments(&attachments))
	check.Fails(t, err, "SOAP fault")
	check.Equal(t, len(attachments), 1)
}

func TestTimeoutEndsACallWhoseStreamHasStalled(t *testing.T) {
	const timeout = 50 * time.Millisecond
	for _, option := range []soap.CallOption{soap.WithTimeout(timeout), soap.WithHTTPClient(&http.Client{Timeout: timeout})} {
		stalled, _ := io.Pipe()
		_, err := sendStream(t, shopAt(t), stalled, option)
		check.OK(t, stalled.Close())
		check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
	}
}

func TestHandlerClosesAStalledStreamWhenItsCallerLeaves(t *testing.T) {
	var log logBuffer
	stalled, feed := io.Pipe()
	handler := shop.NewShopHandler(echoing{echo: func(ctx context.Context, _ *shop.File) (*shop.File, error) {
		soap.AddResponseAttachment(ctx, soap.NewStream("", stalled))
		return &shop.File{}, nil
	}}, soap.WithErrorLog(log.logger()))
	ended := make(chan struct{})
	url := start(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer close(ended)
		handler.ServeHTTP(w, r)
	}))
	ctx, leave := context.WithCancel(t.Context())
	go func() {
		defer leave()
		_, _ = feed.Write([]byte("all that ever comes"))
	}()
	_, err := shop.NewShopClient(url).Echo(ctx, &shop.File{Data: [][]byte{{1}}})
	check.Equal(t, errors.Is(err, context.Canceled), true)
	select {
	case <-ended:
	case <-time.After(10 * time.Second):
		t.Error("the handler still waits for its stream")
		check.OK(t, feed.Close())
	}
}
