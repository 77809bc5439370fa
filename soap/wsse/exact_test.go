package wsse_test

import (
	"context"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// These tests hold that the program gets what was signed, and nothing else.

func TestACommentChangesNoValue(t *testing.T) {
	message := changed(signed(handWritten(""), "body", "time"), "payer", "pay<!-- -->e<![CDATA[r]]>", ">10<", ">1<!---->0<")
	check.Contains(t, newReceiver().accepts(t, message), ">payer<", ">10<")
}

func TestDataMayRepeatAnID(t *testing.T) {
	const rows = `<o:row xmlns:o="urn:o" id="1"/><o:row xmlns:o="urn:o" id="1"/></s:Order>`
	newReceiver().accepts(t, signed(changed(handWritten(""), "</s:Order>", rows), "body", "time"))
}

func TestWhatIsReferredToMustBeSigned(t *testing.T) {
	const target = `<o:value xmlns:o="urn:o" id="v"/>`
	for _, link := range []string{`href="#v"`, `xmlns:enc="http://www.w3.org/2003/05/soap-encoding" enc:ref="v"`,
		`xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/" z:Ref="v"`, `ref="#v"`} {
		referring := changed(handWritten(""), "</s:Order>", `<o:link xmlns:o="urn:o" `+link+`/></s:Order>`)
		newReceiver().accepts(t, signed(changed(referring, "</s:Order>", target+"</s:Order>"), "body", "time"))

		dangling := signed(referring, "body", "time")
		newReceiver().accepts(t, dangling)
		newReceiver().refuses(t, changed(dangling, endSecurity, target+endSecurity), "o:value on line 1, which is not signed")
	}
}

func TestNothingSignedIsMended(t *testing.T) {
	mend := soap.WithMender(func(string, string) (string, bool) { return "1", true })
	r := newReceiver(soap.WithMode(xsd.Lenient), mend)
	check.Contains(t, r.post(signed(changed(handWritten(""), ">10<", ">ten<"), "body", "time"), ""), "Fault", "ten")
}

// seeing notes the names of the headers that reach the program.
func seeing(names *[]string) soap.Option {
	return soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			for _, header := range request.Headers {
				*names = append(*names, header.Element.Name().Local)
			}
			return next(ctx, request)
		}
	})
}

func TestUnsignedHeadersAreWithheld(t *testing.T) {
	const others = `<wsa:To>urn:elsewhere</wsa:To><wsa:ReplyTo><wsa:Address>http://www.w3.org/2005/08/addressing/none</wsa:Address></wsa:ReplyTo>` +
		`<s:Hop/><wsse:Security e:actor="urn:other"/>`
	var names []string
	newReceiver(seeing(&names)).accepts(t, signed(handWritten(others), "body", "time"))
	check.Equal(t, names, []string{"Security"})

	r, message := newReceiver(), signed(handWritten(session), "body", "time")
	reply := r.post(message, "")
	check.Lacks(t, reply, "Receipt")
	check.Contains(t, reply+r.log.String(), "Session came unsigned", "wsse.AllowUnsignedHeaders")
	allowing := newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowUnsignedHeaders(shop.SessionElement.Name)))
	check.Contains(t, allowing.accepts(t, message), ">signed<")
}

func TestWhichActionChoosesTheOperation(t *testing.T) {
	const ship, reopen = "urn:example:shop:Ship", "urn:example:shop:Reopen"
	addressed := func(action string) string {
		headers := `<wsa:Action wsu:Id="action">` + action + `</wsa:Action><wsa:MessageID>urn:m</wsa:MessageID>`
		return changed(handWritten(headers), order, "<s:OrderId>1</s:OrderId>")
	}
	signedAction := signed(addressed(shop.Shop11Binding.Operation("Ship").Request.Action), "body", "time", "action")
	check.Lacks(t, newReceiver().post(signedAction, reopen), ">open<")
	check.Contains(t, newReceiver().post(signed(addressed(reopen), "body", "time"), ship), ">shipped<")

	var names []string
	check.Contains(t, newReceiver(seeing(&names)).post(signed(addressed(ship), "body", "time"), ship), ">shipped<", "RelatesTo")
	check.Equal(t, names, []string{"Security"})
}

func TestPrefixesInValues(t *testing.T) {
	const value = `<o:kind xmlns:o="urn:o" xmlns:t="urn:t">t:Gift</o:kind></s:Order>`
	covered := signed(changed(handWritten(""), "</s:Order>", value), "body", "time")
	check.Contains(t, covered, `PrefixList="t"`)
	newReceiver().refuses(t, changed(covered, `"urn:t"`, `"urn:o"`), "has changed")

	// A sender that lists no prefixes signs the same bytes as if t were not declared.
	loose := signed(changed(handWritten(""), "</s:Order>", strings.Replace(value, ` xmlns:t="urn:t"`, "", 1)), "body", "time")
	declaring := func(space string) string { return changed(loose, "<e:Envelope", `<e:Envelope xmlns:t="`+space+`"`) }
	newReceiver().accepts(t, declaring("urn:example:shop"))
	newReceiver().accepts(t, declaring("http://www.w3.org/2001/XMLSchema"))
	newReceiver().refuses(t, declaring("urn:t"), "wsse.AllowUnsignedPrefixes")
	newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowUnsignedPrefixes())).accepts(t, declaring("urn:t"))

	inherited := signed(changed(handWritten(""), "</s:Order>", `<o:kind xmlns:o="urn:o">s:Gift</o:kind></s:Order>`), "body", "time")
	newReceiver().refuses(t, changed(inherited, "<o:kind", `<o:kind xmlns:s="urn:o"`), "the signature does not cover")
}

// onTheWay changes a request's bytes after they have been signed.
type onTheWay struct {
	*receiver
	pairs []string
}

func (w onTheWay) RoundTrip(request *http.Request) (*http.Response, error) {
	text := changed(string(check.Must(io.ReadAll(request.Body))), w.pairs...)
	request.Body, request.ContentLength = io.NopCloser(strings.NewReader(text)), int64(len(text))
	return w.receiver.RoundTrip(request)
}

func TestMTOMContentIsSigned(t *testing.T) {
	r, file := newReceiver(wsse.WithSignature(pki.Server())), &shop.File{Name: "n", Data: [][]byte{[]byte("first part"), {}, []byte("second")}}
	client := r.client(soap.WithMTOM(0), wsse.WithSignature(pki.Client()), wsse.RequireSignature(pki.Roots()))
	var response soap.Response
	check.Equal(t, check.Must(client.Echo(t.Context(), file, soap.ReadResponse(&response))), file)
	check.Contains(t, response.HTTPHeader.Get("Content-Type"), "multipart/related")

	for cause, pairs := range map[string][]string{"has changed": {"first part", "other part"}, "has no attachment": {`"cid:`, `"cid:x`}} {
		_, err := client.Echo(t.Context(), file, soap.WithHTTPClient(&http.Client{Transport: onTheWay{r, pairs}}))
		check.Fails(t, err, "could not be verified")
		check.Contains(t, r.log.String(), cause)
	}
}

func TestOtherAttachmentsAreNotSigned(t *testing.T) {
	r, attached := newReceiver(), soap.WithAttachments(soap.NewAttachment("image/png", []byte("picture")))
	check.Fails(t, r.client(wsse.WithSignature(pki.Client())).Ping(t.Context(), attached), "could not be verified")
	check.Contains(t, r.log.String(), "wsse.AllowUnsignedAttachments")

	var got soap.Attachments
	r = newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowUnsignedAttachments()), soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			got = request.Attachments
			return next(ctx, request)
		}
	}))
	check.OK(t, r.client(wsse.WithSignature(pki.Client())).Ping(t.Context(), attached))
	check.Equal(t, string(got[0].Data), "picture")
}
