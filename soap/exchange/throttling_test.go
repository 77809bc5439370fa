package exchange_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/exchange"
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

func TestFaultWithManyDetails(t *testing.T) {
	details := strings.Repeat(`<MessageXml>`+backOff+`</MessageXml>`, 20000)
	answer := envelope(`<s:Fault><faultcode>s:Server</faultcode><faultstring>x</faultstring><detail>` + details + `</detail></s:Fault>`)
	allocations := testing.AllocsPerRun(1, func() {
		check.Equal(t, check.As[*exchange.Error](t, (&replay{answers: []string{answer}}).call()).BackOff, 90*time.Second)
	})
	if allocations > float64(len(answer)) {
		t.Errorf("%d bytes took %.0f allocations", len(answer), allocations)
	}
}
