package soap_test

import (
	"context"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

const swaType = `multipart/related; type="text/xml"; boundary=b`

// mime takes each further part with its header.
func mime(root string, parts ...string) string {
	return "--b\r\nContent-Type: text/xml\r\n\r\n" + strings.Join(append([]string{root}, parts...), "\r\n--b\r\n") + "\r\n--b--\r\n"
}

// returning is a shop whose Echo gives back the attachments too.
type returning struct{ shop.Store }

func (returning) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	for _, attachment := range soap.RequestAttachments(ctx) {
		soap.AddResponseAttachment(ctx, attachment)
	}
	if file.Name == "refused" {
		return nil, soap.SenderFault("refused")
	}
	return file, nil
}

func TestAttachmentsTravelBothWaysInTheFormOfTheRequest(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(returning{}))
	referred := soap.NewAttachment("application/pdf", []byte("\r\n--\x00\r"))
	referred.Header = http.Header{"Content-Disposition": {`attachment; filename="a.pdf"`}}
	file := &shop.File{Name: referred.URI(), Data: [][]byte{[]byte("field")}}
	for name, c := range map[string]struct {
		form           soap.CallOption
		inBody, inType string
	}{
		"plain": {nil, ">ZmllbGQ=<", "multipart/related"},
		"href":  {soap.WithHrefAttachments(1), `data href="cid:`, "multipart/related"},
		"MTOM":  {soap.WithMTOM(1), "xop:Include", "application/xop+xml"},
	} {
		for _, binding := range bindings {
			t.Run(name+"/"+binding.Name.Local, func(t *testing.T) {
				var response soap.Response
				var reply string
				got, err := shop.NewShopClient(url, soap.WithBinding(binding), soap.WithMode(xsd.Strict)).Echo(t.Context(), file, c.form,
					soap.WithAttachments(referred, soap.Attachment{Data: []byte("loose")}), soap.ReadResponse(&response), keepingReceived(&reply))
				check.OK(t, err)
				check.Equal(t, got, file)
				check.Equal(t, len(response.Attachments), 2)
				check.Equal(t, response.Attachments.Find(got.Name), &referred)
				check.Equal(t, string(response.Attachments[1].Data), "loose")
				check.Equal(t, response.Deviations, nil)
				check.Contains(t, seen.last().body, c.inBody)
				check.Contains(t, reply, c.inBody)
				check.Contains(t, response.HTTPHeader.Get("Content-Type"), c.inType)
				check.Equal(t, strings.Contains(response.HTTPHeader.Get("Content-Type"), "xop"), name == "MTOM")
			})
		}
	}
}

func TestFaultCanHaveAttachments(t *testing.T) {
	var got soap.Attachments
	_, err := shop.NewShopClient(start(t, shop.NewShopHandler(returning{}))).Echo(t.Context(), &shop.File{Name: "refused", Data: [][]byte{{}}},
		soap.WithAttachments(soap.Attachment{ID: "log", Data: []byte("why")}), soap.ReadAttachments(&got))
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "refused")
	check.Equal(t, string(got.Find("cid:log").Data), "why")
}

func TestAttachmentThatNobodyReadsIsADeviation(t *testing.T) {
	url := start(t, answering(200, mime(envelope11(receiptXML), "Content-Location: a.txt\r\n\r\none", "\r\ntwo"), "Content-Type", swaType))
	check.Contains(t, deviationsOf(t, url), "soap.ReadAttachments")
	var got soap.Attachments
	check.Equal(t, deviationsOf(t, url, soap.ReadAttachments(&got)), "")
	check.Equal(t, []string{string(got.Find("a.txt").Data), string(got[1].Data)}, []string{"one", "two"})
	check.Equal(t, got.Find("") == nil && got.Find("cid:") == nil, true)
}

func TestAttachmentCannotForgeMIME(t *testing.T) {
	seen, url := record(t, answering(200, envelope11(receiptXML)))
	for want, attachments := range map[string]soap.Attachments{
		"Content-Type: a": {{ContentType: "a\r\n\r\nb"}},
		"Content-ID: <a":  {{ID: "a\nb"}},
		`"a b: c"`:        {{Header: http.Header{"a b": {"c"}}}},
		"fields ID and":   {{Header: http.Header{"Content-ID": {"c"}}}},
		"same Content-ID": {{ID: "a"}, {ID: "a"}},
	} {
		_, err := place(t, url, soap.WithAttachments(attachments...))
		check.Fails(t, err, want)
	}
	check.Equal(t, len(seen.all()), 0)
}

// withParts gives a binding of one operation, whose request has the MIME part photo and whose response has the part proof.
func withParts(binding *soap.Binding, name string, encoded bool) []*soap.Binding {
	operation := *binding.Operation(name)
	request, response := *operation.Request, *operation.Response
	request.Attachments, request.Encoded = []string{"photo"}, encoded
	response.Attachments, response.Encoded = []string{"proof"}, encoded
	operation.Request, operation.Response = &request, &response
	return []*soap.Binding{{Name: binding.Name, Version: binding.Version, Operations: []*soap.Operation{&operation}}}
}

// proving answers with the photo as its proof.
func proving(bindings []*soap.Binding, result bind.Ref) http.Handler {
	return soap.NewHandler(bindings, map[string]soap.Method{bindings[0].Operations[0].Method: func(ctx context.Context, _ bind.Ref) (bind.Ref, error) {
		if photo := soap.RequestAttachments(ctx).Find("photo"); photo != nil {
			soap.AddResponseAttachment(ctx, soap.Attachment{Part: "proof", ContentType: photo.ContentType, Data: photo.Data})
		}
		return result, nil
	}})
}

func TestMIMEPartsOfABinding(t *testing.T) {
	for name, c := range map[string]struct {
		encoded, accessors bool
		option             soap.CallOption
	}{
		"literal, as WS-I has it": {false, false, nil},
		"encoded, as Axis has it": {true, true, nil},
		"literal, for Axis":       {false, true, soap.WithHrefAttachments(1)},
	} {
		t.Run(name, func(t *testing.T) {
			bindings := withParts(shop.Calculator11Binding, "Divide", c.encoded)
			seen, url := record(t, proving(bindings, &shop.DivideResponse{Quotient: 3}))
			var got soap.Attachments
			var reply string
			result, err := soap.Call[*shop.DivideResponse](t.Context(), soap.NewClient(url, bindings, soap.WithMode(xsd.Strict)), "Divide", &shop.DivideRequest{},
				[]soap.CallOption{c.option, soap.WithAttachments(soap.Attachment{Part: "photo", ContentType: "image/png", Data: []byte("PNG")}), soap.ReadAttachments(&got), keepingReceived(&reply)})
			check.OK(t, err)
			check.Equal(t, result.Quotient, 3)
			check.Equal(t, got, soap.Attachments{{Part: "proof", ID: got[0].ID, ContentType: "image/png", Data: []byte("PNG")}})
			check.Contains(t, seen.last().body, "Content-ID: <photo=")
			check.Equal(t, strings.Contains(seen.last().body, `</divisor><photo href="cid:photo=`), c.accessors)
			check.Equal(t, strings.Contains(reply, `</remainder><proof href="cid:proof=`), c.accessors)
		})
	}
}

func TestAccessorsAsAxisWritesThem(t *testing.T) {
	handler := proving(withParts(shop.Calculator11Binding, "Divide", true), &shop.DivideResponse{})
	request := func(accessor string) string {
		return envelope11(`<s:Divide xmlns:s="urn:example:shop" xmlns:i="` + ns.Instance + `">` + accessor + `<dividend>1</dividend><divisor>1</divisor></s:Divide>`)
	}
	const accessor, part = `<photo href="cid:7F3A" i:type="s:DataHandler"/>`, "Content-Id: <7F3A>\r\n\r\nJPEG"
	check.Contains(t, post(handler, swaType, mime(request(accessor), part)).Body.String(), `<proof href="cid:`, "\r\n\r\nJPEG\r\n")
	check.Equal(t, post(handler, xml11, request(`<photo i:nil="true"/>`)).Code, 200)
	check.Contains(t, post(handler, xml11, request(accessor)).Body.String(), "soap:Client", "no attachment", "the part photo")
	check.Contains(t, post(handler, swaType, mime(request(accessor+accessor), part)).Body.String(), "soap:Client", "photo")
}

func TestAccessorInAnEmptyBody(t *testing.T) {
	bindings := withParts(shop.Shop11Binding, "Ping", false)
	seen, url := record(t, proving(bindings, nil))
	client := soap.NewClient(url, bindings, soap.WithMode(xsd.Strict), soap.WithHrefAttachments(1), soap.WithFormat(xsd.Format{Prefixes: map[string]string{ns.Envelope11: ""}}))
	var got soap.Attachments
	_, err := soap.Call[*soap.NoBody, *soap.NoBody](t.Context(), client, "Ping", nil,
		[]soap.CallOption{soap.WithAttachments(soap.Attachment{Part: "photo", Data: []byte("PNG")}), soap.ReadAttachments(&got)})
	check.OK(t, err)
	check.Contains(t, seen.last().body, `<Body><photo xmlns="" href="cid:photo=`, `"/></Body>`)
	check.Equal(t, string(got.Find("proof").Data), "PNG")
}
