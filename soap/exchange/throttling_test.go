package exchange_test

import (
	"context"
	"encoding/xml"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func internalError(innerCode string) string {
	return `<ResponseCode>ErrorInternalServerError</ResponseCode><MessageXml>` +
		`<Value Name="InnerErrorResponseCode">` + innerCode + `</Value>` + backOff + `</MessageXml>`
}

func TestThrottlingInsideAnInternalError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := &replay{answers: []string{
			reply("Error", internalError(exchange.ServerBusy)),
			envelope(`<s:Fault><faultcode>s:Server</faultcode><faultstring>x</faultstring><detail>` + internalError(exchange.ServerBusy) + `</detail></s:Fault>`),
			reply("Error", internalError("ErrorQuotaExceeded")),
		}}
		start := time.Now()
		failure := check.As[*exchange.Error](t, r.call(exchange.WithBackoff(5)))
		check.Equal(t, failure.Error(), "ErrorInternalServerError (ErrorQuotaExceeded)")
		check.Equal(t, time.Since(start), 3*time.Minute)
	})
}

func TestBatchIsRetriedOnlyIfEveryItemWasThrottled(t *testing.T) {
	const busy = `<ResponseCode>ErrorServerBusy</ResponseCode>`
	for second, want := range map[string]bool{
		busy:                                true,
		internalError(exchange.ServerBusy):  true,
		internalError("ErrorQuotaExceeded"): false,
	} {
		batch := `<R><M ResponseClass="Error">` + busy + `</M><M ResponseClass="Error">` + second + `</M></R>`
		replace := soap.WithInterceptors(func(soap.Invoker) soap.Invoker {
			return func(context.Context, *soap.Request) (*soap.Response, error) {
				var raw xsd.Any
				err := xml.Unmarshal([]byte(batch), &raw)
				return &soap.Response{Message: &soap.Message{Body: raw.Document()}}, err
			}
		})
		_, retry := check.As[*exchange.Error](t, new(replay).call(replace)).RetryAfter()
		check.Equal(t, retry, want)
	}
}

func TestFindingAnErrorCostsLittleBesideDecoding(t *testing.T) {
	answer := reply("Error", "<MessageXml>"+strings.Repeat("<a/>", 50000)+backOff+"</MessageXml>")
	decoding := cost.Allocated(func() {
		check.Must(oxwsurpt.Bindings()[0].Operations[0].DecodeResponse([]byte(answer), xsd.Lenient))
	})
	calling := cost.Allocated(func() {
		check.Equal(t, check.As[*exchange.Error](t, (&replay{answers: []string{answer}}).call()).BackOff, 90*time.Second)
	})
	if calling > decoding*3/2 {
		t.Errorf("decoding takes %d bytes, and the call %d", decoding, calling)
	}
}
