package exchange

import (
	"cmp"
	"strconv"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ServerBusy is the ResponseCode of throttling.
const ServerBusy = "ErrorServerBusy"

const backOffName = "BackOffMilliseconds"

// Error is a failure that Exchange reported: as a fault, as a reply with ResponseClass="Error",
// or as a batch in which every item failed. For a batch, it describes the first.
type Error struct {
	// ResponseCode is what to match on. It is empty for the few faults that have none.
	ResponseCode string
	// InnerResponseCode is the cause that Exchange may give for an ErrorInternalServerError, such as [ServerBusy].
	InnerResponseCode string
	// Message is in the server's language.
	Message string
	// BackOff is how long the server asked the caller to wait, or 0.
	BackOff time.Duration
	// Fault or Body is what was received.
	Fault *soap.Fault
	Body  *xsd.Document

	mixed bool // a later item of the batch failed for a reason other than throttling
}

// Error returns the code and the message, on one line that is safe to print.
func (e *Error) Error() string {
	text := cmp.Or(e.ResponseCode, "Exchange reported an error")
	if e.InnerResponseCode != "" {
		text += " (" + e.InnerResponseCode + ")"
	}
	if e.Message != "" {
		text += ": " + e.Message
	}
	return printable.Line(text)
}

// Unwrap returns the fault, if there was one.
func (e *Error) Unwrap() error {
	if e.Fault == nil {
		return nil
	}
	return e.Fault
}

// RetryAfter makes an Error a [soap.RetryAdvisor], which advises a retry only for throttling.
func (e *Error) RetryAfter() (wait time.Duration, retry bool) {
	return e.BackOff, e.throttled() && !e.mixed
}

func (e *Error) throttled() bool {
	return e.ResponseCode == ServerBusy || (e.ResponseCode == "ErrorInternalServerError" && e.InnerResponseCode == ServerBusy)
}

// NewFault returns a fault as Exchange words one, for a server that stands in for it. A backOff of 0 is left out.
func NewFault(responseCode, message string, backOff time.Duration) *soap.Fault {
	fault := &soap.Fault{
		Code: xsd.QName{Space: typesSpace, Local: responseCode}, Reason: message, Language: "en-US",
		Detail: []*xsd.Document{element(errorsSpace, "ResponseCode", responseCode).Document(), element(errorsSpace, "Message", message).Document()},
	}
	if backOff > 0 {
		value := element(typesSpace, "Value", strconv.FormatInt(backOff.Milliseconds(), 10))
		value.Attrs = []xsd.Attr{{Name: xsd.QName{Local: "Name"}, Value: backOffName}}
		fault.Detail = append(fault.Detail, element(typesSpace, "MessageXml", "", *value).Document())
	}
	return fault
}
