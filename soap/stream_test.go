package soap_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/digest"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// echoing is a shop with its own Echo.
type echoing struct {
	shop.Store
	echo func(context.Context, *shop.File) (*shop.File, error)
}

func (e echoing) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	return e.echo(ctx, file)
}

// once hides all but the Read of a reader.
func once(text string) io.Reader { return io.MultiReader(strings.NewReader(text)) }

func readField(streams *soap.Streams, field []byte) (string, error) {
	content, err := streams.Open(field)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(content)
	return string(data), err
}

// joining answers with the content of all fields, and then of the other attachments, as one stream.
var joining = echoing{echo: func(ctx context.Context, file *shop.File) (*shop.File, error) {
	streams, joined := soap.RequestStreams(ctx), ""
	for _, field := range file.Data {
		text, err := readField(streams, field)
		if err != nil {
			return nil, err
		}
		joined += text
	}
	for a, err := range streams.Rest() {
		if err != nil {
			return nil, err
		}
		joined += "|" + a.ContentType + ":" + string(check.Must(io.ReadAll(a.Reader())))
	}
	reply := soap.NewStream("text/plain", once(joined))
	soap.AddResponseAttachment(ctx, reply)
	return &shop.File{Data: [][]byte{reply.Placeholder()}}, nil
}}

func sendStream(t *testing.T, url string, r io.Reader, options ...soap.CallOption) (*shop.File, error) {
	t.Helper()
	a := soap.NewStream("text/plain", r)
	return shop.NewShopClient(url).Echo(t.Context(), &shop.File{Data: [][]byte{a.Placeholder()}}, append(options, soap.WithAttachments(a))...)
}

func TestStreamsPassBothWaysBeyondTheSizeLimit(t *testing.T) {
	small, large := soap.WithLimits(soap.Limits{Size: 200 << 10}), strings.Repeat("0123456789\r\n--", 100000)
	handler := shop.NewShopHandler(joining, soap.WithStreams("Echo"), small)
	for name, url := range map[string]string{"alone": start(t, handler), "combined": start(t, soap.Combine(shop.NewCalculatorHandler(nilCalculator{}, small), handler))} {
		for form, option := range map[string]soap.CallOption{"MTOM": nil, "href": soap.WithHrefAttachments(100), "SOAP 1.2": soap.WithBinding(shop.Shop12Binding)} {
			t.Run(name+"/"+form, func(t *testing.T) {
				first, second, other := soap.NewStream("", strings.NewReader("first")), soap.NewStream("", once(large)), soap.NewStream("a/b", once(large))
				request := &shop.File{Data: [][]byte{second.Placeholder(), []byte("inline"), first.Placeholder()}}
				var got string
				_, err := shop.NewShopClient(url, small).Echo(t.Context(), request, option, soap.WithAttachments(first, second, other),
					soap.ReadStreams(func(file *shop.File, streams *soap.Streams) (err error) {
						got, err = readField(streams, file.Data[0])
						return err
					}))
				check.OK(t, err)
				check.Equal(t, got == large+"inlinefirst|a/b:"+large, true)
			})
		}
	}
}

type nilCalculator struct {
	shop.UnimplementedCalculatorServer
}

func TestStreamsMeetPeersThatHoldAttachmentsInMemory(t *testing.T) {
	check.Equal(t, string(check.Must(sendStream(t, shopAt(t), once("text"))).Data[0]), "text")
	check.Equal(t, string(check.Must(sendStream(t, shopAt(t, soap.WithStreams("Ping")), once("text"))).Data[0]), "text")
	for _, option := range []soap.HandlerOption{nil, soap.WithStreams("Echo")} {
		client := shop.NewShopClient(start(t, shop.NewShopHandler(joining, option)))
		check.Equal(t, string(check.Must(client.Echo(t.Context(), &shop.File{Data: [][]byte{[]byte("text")}})).Data[0]), "text")
	}
}

const streamedType = `multipart/related; boundary=b; type="application/xop+xml"; start-info="text/xml"`

var (
	includingPart = "--b\r\nContent-ID: <root>\r\n\r\n" +
		envelope11(`<File xmlns="urn:example:shop"><name/><data><x:Include xmlns:x="`+ns.XOP+`" href="cid:a%40b"/></data></File>`) + "\r\n"
	includedPart = "--b\r\nContent-ID: <a@b>\r\n\r\n" + strings.Repeat("x", 1000) + "\r\n"
)

func TestBrokenStreamIsAnErrorEvenIfNobodyReadsIt(t *testing.T) {
	ignoring := echoing{echo: func(context.Context, *shop.File) (*shop.File, error) { return &shop.File{}, nil }}
	for want, message := range map[string]string{
		"is cut off":        includingPart + includedPart[:500],
		"has no attachment": includingPart + "--b--",
		"same Content-ID":   includingPart + includedPart + includedPart + "--b--",
	} {
		for _, server := range []echoing{ignoring, joining} {
			response := post(shop.NewShopHandler(server, soap.WithStreams("Echo")), streamedType, message)
			check.Equal(t, response.Code, 400)
			check.Contains(t, response.Body.String(), "soap:Client", want)
		}
		_, err := shop.NewShopClient(start(t, answering(200, message, "Content-Type", streamedType))).Echo(t.Context(), &shop.File{},
			soap.ReadStreams(func(*shop.File, *soap.Streams) error { return nil }))
		check.Fails(t, err, want)
	}
}

func TestStreamsHaveTheirOwnLimit(t *testing.T) {
	handler := shop.NewShopHandler(joining, soap.WithStreams("Echo"), soap.WithLimits(soap.Limits{Stream: mebibyte}))
	response := post(handler, streamedType, includingPart+includedPart+strings.Repeat("x", mebibyte)+"\r\n--b--")
	check.Equal(t, response.Code, 413)
	check.Contains(t, response.Body.String(), "Limits.Stream")
}

func TestMessageThatCannotBeStreamedIsReadWhole(t *testing.T) {
	handler := shop.NewShopHandler(joining, soap.WithStreams("Echo"))
	check.Contains(t, post(handler, streamedType+`; start="<root>"`, includedPart+includingPart+"--b--").Body.String(), strings.Repeat("x", 1000))
	check.Contains(t, post(handler, streamedType, gzipped(includingPart+includedPart+"--b--"), "Content-Encoding", "gzip").Body.String(), strings.Repeat("x", 1000))
}

func TestOnlyAStreamThatCanBeReadAgainIsRetried(t *testing.T) {
	var calls atomic.Int32
	url := start(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if calls.Add(1)%2 == 0 {
			shop.NewShopHandler(shop.Store{}).ServeHTTP(w, r)
			return
		}
		check.Must(io.Copy(io.Discard, r.Body))
		w.WriteHeader(http.StatusServiceUnavailable)
	}))
	retry, file := soap.WithRetry(soap.RetryPolicy{Attempts: 2, Delay: 1}), strings.NewReader("skip text")
	check.Must(file.Seek(5, io.SeekStart))
	check.Equal(t, string(check.Must(sendStream(t, url, file, retry)).Data[0]), "text")

	_, err := sendStream(t, url, once("text"), retry)
	check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode, 503)
	check.Equal(t, calls.Load(), 3)
}

func TestStreamThatCannotBeSentFails(t *testing.T) {
	url, broken := shopAt(t), errors.New("the disk failed")
	_, err := sendStream(t, url, io.MultiReader(once("text"), iotest.ErrReader(broken)))
	check.Equal(t, errors.Is(err, broken), true)
	_, err = sendStream(t, url, once("text"), sealing)
	check.Fails(t, err, "cannot be signed")

	client, a := shop.NewShopClient(url), soap.NewStream("", once("text"))
	_, err = client.Echo(t.Context(), &shop.File{Data: [][]byte{a.Placeholder()}})
	check.Fails(t, err, "not sent with the message")
	check.OK(t, client.Ping(t.Context(), soap.WithAttachments(a)))
	check.Fails(t, client.Ping(t.Context(), soap.WithAttachments(a)), "has been read already")
	_, err = client.Echo(t.Context(), &shop.File{Data: [][]byte{{1}}}, soap.ReadStreams(func(*shop.Order, *soap.Streams) error { return nil }))
	check.Fails(t, err, "*shop.File", "*shop.Order")
}

type closer struct {
	io.Reader
	closed chan bool
}

func (c closer) Close() error {
	c.closed <- true
	return nil
}

func TestHandlerClosesItsStreamsAndBreaksOffAtAFailure(t *testing.T) {
	for _, failure := range []error{nil, errors.New("the method failed")} {
		var log logBuffer
		source := closer{io.MultiReader(bytes.NewReader(make([]byte, mebibyte)), iotest.ErrReader(errors.New("the disk failed"))), make(chan bool, 2)}
		url := start(t, shop.NewShopHandler(echoing{echo: func(ctx context.Context, _ *shop.File) (*shop.File, error) {
			soap.AddResponseAttachment(ctx, soap.NewStream("", source))
			return &shop.File{}, failure
		}}, soap.WithErrorLog(log.logger())))
		_, err := shop.NewShopClient(url).Echo(t.Context(), &shop.File{Data: [][]byte{{1}}}, soap.ReadStreams(func(any, *soap.Streams) error { return nil }))
		check.Equal(t, errors.Is(err, io.ErrUnexpectedEOF), failure == nil)
		select {
		case <-source.closed:
		case <-time.After(10 * time.Second):
			t.Error("the stream was not closed")
		}
		check.Contains(t, log.String(), " failed")
	}
}

type panickingReader struct{}

func (panickingReader) Read([]byte) (int, error) { panic("the reader failed") }

func TestStreamThatPanicsBreaksTheConnection(t *testing.T) {
	var log logBuffer
	handler := shop.NewShopHandler(ordering{place: func(ctx context.Context, order *shop.Order) (*shop.Receipt, error) {
		soap.AddResponseAttachment(ctx, soap.NewStream("", panickingReader{}))
		return shop.Store{}.PlaceOrder(ctx, order)
	}}, soap.WithErrorLog(log.logger()))
	defer func() {
		cause, _ := recover().(error)
		check.Equal(t, errors.Is(cause, http.ErrAbortHandler), true)
		check.Contains(t, log.String(), "the reader failed")
	}()
	post(handler, xml11, envelope11(orderXML))
}

func TestStreamEndsWithItsCall(t *testing.T) {
	var late io.Reader
	check.Must(shop.NewShopClient(start(t, answering(200, includingPart+includedPart+"--b--", "Content-Type", streamedType))).Echo(t.Context(), &shop.File{},
		soap.ReadStreams(func(file *shop.File, streams *soap.Streams) (err error) {
			late, err = streams.Open(file.Data[0])
			return err
		})))
	_, err := io.ReadAll(late)
	check.Fails(t, err, "only until the function")
}

func TestUploadNeedsAPasswordAndMeetsItsRefusal(t *testing.T) {
	url := start(t, shop.NewShopHandler(joining, soap.WithStreams("Echo"), soap.WithLimits(soap.Limits{Size: mebibyte}),
		wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("right") })))
	large := strings.Repeat("x", 20*mebibyte)
	check.Must(sendStream(t, url, once(large), wsse.WithPasswordDigest("me", "right"), wsse.WithTimestamp(time.Minute)))
	_, err := sendStream(t, url, once(large), wsse.WithPasswordDigest("me", "wrong"))
	check.Contains(t, check.As[*soap.Fault](t, err).Reason, "could not be authenticated")
}

func TestStreamPassesDigestOnce(t *testing.T) {
	url := start(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") == "" {
			w.Header().Set("WWW-Authenticate", `Digest realm="r", nonce="n", qop="auth"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		shop.NewShopHandler(shop.Store{}).ServeHTTP(w, r)
	}))
	client := soap.WithHTTPClient(&http.Client{Transport: digest.NewTransport("me", "secret", nil)})
	check.Equal(t, string(check.Must(sendStream(t, url, once("text"), client)).Data[0]), "text")
}
