package soap_test

import (
	"context"
	"io"
	"testing"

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
