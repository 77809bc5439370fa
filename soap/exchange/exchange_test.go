package exchange_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
)

func Example() {
	client := oxwsurpt.NewExchangeServiceClient("https://mail.example.com/EWS/Exchange.asmx",
		exchange.WithEWS(oxwsurpt.ExchangeVersionTypeExchange2013),
		exchange.WithImpersonation("sales@example.com"),
		exchange.WithBackoff(5))

	_, err := client.GetUserRetentionPolicyTags(context.Background(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
	if failure, ok := errors.AsType[*exchange.Error](err); ok {
		fmt.Println(failure.ResponseCode, failure.BackOff)
	}
}

const backOff = `<t:Value xmlns:t="http://schemas.microsoft.com/exchange/services/2006/types" Name="BackOffMilliseconds">90000</t:Value>`

func envelope(body string) string {
	return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` + body + `</s:Body></s:Envelope>`
}

func reply(class, content string) string {
	return envelope(`<GetUserRetentionPolicyTagsResponse xmlns="http://schemas.microsoft.com/exchange/services/2006/messages" ResponseClass="` +
		class + `">` + content + `</GetUserRetentionPolicyTagsResponse>`)
}

// replay gives its answers in turn. One that starts with a slash is a redirect.
type replay struct {
	answers  []string
	requests []*http.Request
}

func (r *replay) RoundTrip(request *http.Request) (*http.Response, error) {
	answer, w := r.answers[len(r.requests)], httptest.NewRecorder()
	r.requests = append(r.requests, request)
	w.Header().Set("Content-Type", "text/xml")
	w.Header().Set("Set-Cookie", "X-BackEndCookie=1")
	if strings.HasPrefix(answer, "/") {
		http.Redirect(w, request, answer, http.StatusFound)
	} else if strings.Contains(answer, "Fault>") {
		w.WriteHeader(http.StatusInternalServerError)
	}
	_, err := io.WriteString(w, answer)
	return w.Result(), err
}

func (r *replay) call(options ...soap.CallOption) error {
	client := oxwsurpt.NewExchangeServiceClient("http://127.0.0.1/", soap.WithHTTPClient(&http.Client{Transport: r}), exchange.WithEWS("Exchange2013"))
	_, err := client.GetUserRetentionPolicyTags(context.Background(), &oxwsurpt.GetUserRetentionPolicyTagsType{}, options...)
	return err
}

func fault(code string, wait time.Duration) string {
	return string(check.Must((&soap.Message{Fault: exchange.NewFault(code, "text", wait)}).Encode()))
}

func TestOneErrorForBothFailures(t *testing.T) {
	for answer, isFault := range map[string]bool{
		fault("ErrorAccessDenied", 0): true,
		reply("Error", "<MessageText>text</MessageText><ResponseCode>ErrorAccessDenied</ResponseCode>"): false,
	} {
		err := (&replay{answers: []string{answer}}).call(exchange.WithBackoff(3))
		check.Equal(t, check.As[*exchange.Error](t, err).Error(), "ErrorAccessDenied: text")
		_, found := errors.AsType[*soap.Fault](err)
		check.Equal(t, found, isFault)
	}
	check.OK(t, (&replay{answers: []string{reply("Warning", "<RetentionPolicyTags/>")}}).call())
}

func TestBackoffCookiesAndImpersonation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := &replay{answers: []string{
			fault(exchange.ServerBusy, 3*time.Minute),
			reply("Error", "<ResponseCode>ErrorServerBusy</ResponseCode><MessageXml>"+backOff+"</MessageXml>"),
			"/ews/GenericErrorPage.htm?aspxerrorpath=/ews",
			reply("Success", "<RetentionPolicyTags/>"),
		}}
		start := time.Now()
		check.OK(t, r.call(exchange.WithBackoff(4), exchange.WithImpersonation("a&b@example.com")))
		check.Equal(t, time.Since(start).Truncate(10*time.Second), 270*time.Second)
		last := r.requests[3]
		check.Equal(t, []string{last.Header.Get("Cookie"), last.Header.Get("X-AnchorMailbox")}, []string{"X-BackEndCookie=1", "a&b@example.com"})
		check.Contains(t, string(check.Must(io.ReadAll(last.Body))), `<t:RequestServerVersion Version="Exchange2013"/>`,
			`<t:ExchangeImpersonation><t:ConnectingSID><t:SmtpAddress>a&amp;b@example.com<`)
	})
}

func TestFaultsAsExchangeWordsThem(t *testing.T) {
	paths := check.Must(filepath.Glob(filepath.Join(peer.Shared(t, "oxwsurpt/faults"), "*.xml")))
	check.Equal(t, len(paths), 9)
	for _, path := range paths {
		code, _, _ := strings.Cut(filepath.Base(path), ".")
		failure := check.As[*exchange.Error](t, (&replay{answers: []string{string(check.Must(os.ReadFile(path)))}}).call())
		check.Equal(t, failure.ResponseCode, strings.TrimPrefix(code, "AccessDenied")) // that one has no code
		check.Equal(t, failure.BackOff > 0, code == exchange.ServerBusy)
		check.Equal(t, failure.Message != "" && failure.Fault.Code.Local != "", true)
	}
}
