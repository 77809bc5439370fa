package oxwsurpt_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type serverFunc func(context.Context) (*response, error)

func (f serverFunc) GetUserRetentionPolicyTags(ctx context.Context, _ *request) (*response, error) {
	return f(ctx)
}

func clientOf(t *testing.T, f serverFunc, options ...soap.HandlerOption) oxwsurpt.ExchangeServiceClient {
	t.Helper()
	server := httptest.NewServer(oxwsurpt.NewExchangeServiceHandler(f, options...))
	t.Cleanup(server.Close)
	return oxwsurpt.NewExchangeServiceClient(server.URL)
}

func TestCallSucceeds(t *testing.T) {
	client := clientOf(t, func(ctx context.Context) (*response, error) {
		version, err := soap.RequestHeader(ctx, oxwsurpt.RequestServerVersionElement)
		soap.AddResponseHeader(ctx, oxwsurpt.ServerVersionInfoElement, &oxwsurpt.ServerVersionInfo{Version: new(string(version.Version))})
		return docsResponse, err
	})
	var server oxwsurpt.ServerVersionInfo
	got, err := client.GetUserRetentionPolicyTags(t.Context(), &request{}, soap.ReadHeader(oxwsurpt.ServerVersionInfoElement, &server),
		soap.WithHeader(oxwsurpt.RequestServerVersionElement, &oxwsurpt.RequestServerVersion{Version: oxwsurpt.ExchangeVersionTypeExchange2016}))
	check.OK(t, err)
	check.Equal(t, got, docsResponse)
	check.Equal(t, *server.Version, "Exchange2016")
}

func TestErrorClassWithNoTags(t *testing.T) {
	want := new(response)
	want.ResponseClass, want.ResponseCode = oxwsurpt.ResponseClassTypeError, new(oxwsurpt.ResponseCodeTypeErrorAccessDenied)
	generated := clientOf(t, func(context.Context) (*response, error) { return want, nil })
	check.Equal(t, check.Must(generated.GetUserRetentionPolicyTags(t.Context(), &request{})), want)

	// Exchange leaves out the element that its schema requires.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><GetUserRetentionPolicyTagsResponse xmlns="`+messages+
			`" ResponseClass="Error"><ResponseCode>ErrorAccessDenied</ResponseCode></GetUserRetentionPolicyTagsResponse></Body></Envelope>`)
	}))
	defer server.Close()
	var reasons []string
	client := oxwsurpt.NewExchangeServiceClient(server.URL, soap.WithDeviations(func(p xsd.Problem) { reasons = append(reasons, p.Reason) }))
	check.Equal(t, check.Must(client.GetUserRetentionPolicyTags(t.Context(), &request{})), want)
	check.Equal(t, reasons, []string{"the element RetentionPolicyTags is missing"})
}

func TestFault(t *testing.T) {
	client := clientOf(t, func(context.Context) (*response, error) { return nil, soap.SenderFault("no mailbox") })
	_, err := client.GetUserRetentionPolicyTags(t.Context(), &request{})
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "no mailbox")
}

func TestUndeclaredHeader(t *testing.T) {
	echo := soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			response, err := next(ctx, request)
			response.Headers = request.Headers
			return response, err
		}
	})
	var reply soap.Response
	header := &xsd.Any{Name: xsd.QName{Space: types, Local: "MailboxCulture"}, Text: "de-DE"}
	client := clientOf(t, func(context.Context) (*response, error) { return success(), nil }, echo)
	check.Must(client.GetUserRetentionPolicyTags(t.Context(), &request{}, soap.WithHeaderBlocks(soap.Header{Element: header.Document()}), soap.ReadResponse(&reply)))
	check.Equal(t, check.Must(reply.Headers[0].Element.Any()), header)
}

func TestCancelledContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	client := clientOf(t, func(ctx context.Context) (*response, error) {
		cancel()
		<-ctx.Done()
		return success(), nil
	})
	_, err := client.GetUserRetentionPolicyTags(ctx, &request{})
	check.Equal(t, errors.Is(err, context.Canceled), true)
}
