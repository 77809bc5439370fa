package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// statusCallerLeft is what proxies log for a caller that hung up. Nobody receives it.
const statusCallerLeft = 499

// fault has the keys that wsdlc call prints, less those that can tell of the inner network: the node,
// the role, and details that the operation does not declare, which hold stack traces and host names.
type fault struct {
	Code     xsd.QName
	Subcodes []xsd.QName `json:",omitempty"`
	Reason   string
	Detail   []map[string]json.RawMessage `json:",omitempty"`
}

// explain turns the error of a call into an answer. Only the log gets the error's own text.
func (c *call) explain(ctx context.Context, err error, addresses censor.List) *problem {
	secrets := c.secrets()
	var p *problem
	if received, ok := errors.AsType[*soap.Fault](err); ok {
		p = c.faultProblem(received, slices.Concat(secrets, addresses))
	} else {
		p = transportProblem(ctx, err)
	}
	p.cause = secrets.Text(remedy.Text(ctx, err))
	return p
}

func transportProblem(ctx context.Context, err error) *problem {
	network, _ := errors.AsType[*net.OpError](err)
	timeout, _ := errors.AsType[net.Error](err)
	refusal, isHTTP := errors.AsType[*soap.HTTPError](err)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return newProblem(statusCallerLeft, "the caller did not wait for the answer")
	case network != nil && (network.Op == "dial" || network.Op == "proxyconnect"):
		return newProblem(http.StatusServiceUnavailable, "the service cannot be reached")
	case errors.Is(err, context.DeadlineExceeded), timeout != nil && timeout.Timeout():
		return newProblem(http.StatusGatewayTimeout, "the service did not answer in time, but may have acted")
	case isHTTP:
		return httpProblem(refusal)
	case errors.Is(err, soap.ErrLimit):
		return newProblem(http.StatusBadGateway, "the service's reply is too large")
	}
	return newProblem(http.StatusBadGateway, "the service gave no reply that could be used; the gateway's log says why")
}

func httpProblem(refusal *soap.HTTPError) *problem {
	detail := fmt.Sprintf("the service answered with HTTP %d, and no SOAP reply", refusal.StatusCode)
	switch refusal.StatusCode {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		p := newProblem(http.StatusServiceUnavailable, detail)
		if seconds, err := strconv.ParseUint(refusal.Header.Get("Retry-After"), 10, 31); err == nil {
			p.with("Retry-After", strconv.FormatUint(seconds, 10))
		}
		return p
	case http.StatusRequestTimeout, http.StatusGatewayTimeout:
		return newProblem(http.StatusGatewayTimeout, detail)
	}
	return newProblem(http.StatusBadGateway, detail)
}

func (c *call) faultProblem(received *soap.Fault, hide censor.List) *problem {
	if received.Unsigned {
		return newProblem(http.StatusBadGateway, "a fault came without the service's signature; the gateway's log has it")
	}
	hide = slices.Concat(hide, censor.AddressesIn(received.Reason)) // a detail often repeats the reason
	shown := &fault{Code: received.Code, Subcodes: received.Subcodes, Reason: hide.Text(received.Reason)}
	if shown.Code.Space == ns.Envelope11 || shown.Code.Space == ns.Envelope12 {
		shown.Code.Space = ""
	}
	for _, detail := range received.Detail {
		if name, text := c.typedDetail(detail); text != nil {
			shown.Detail = append(shown.Detail, map[string]json.RawMessage{name: hide.JSON(text)})
		}
	}
	p := newProblem(http.StatusBadGateway, shown.Reason)
	if received.BlamesSender() && !blamesGateway(received) {
		p = newProblem(http.StatusUnprocessableEntity, shown.Reason)
	}
	p.Fault = shown
	return p
}

// typedDetail returns no JSON for a detail that the operation does not declare, or that does not fit its type.
func (c *call) typedDetail(detail *xsd.Document) (name string, text []byte) {
	for _, declared := range c.route.Faults {
		if !declared.Describes(detail) {
			continue
		}
		if typed, err := declared.Convert(detail); err == nil {
			text, _ = typed.EncodeJSON() // it returns nil with an error
			return declared.Name.Local, text
		}
	}
	return "", nil
}

// securitySpaces start the namespaces of WS-Security, and of WS-Trust and WS-SecureConversation in both versions.
var securitySpaces = []string{"http://docs.oasis-open.org/wss/", "http://docs.oasis-open.org/ws-sx/", "http://schemas.xmlsoap.org/ws/2005/02/"}

// blamesGateway reports whether a fault is about the gateway's security or addressing, which no caller can mend.
func blamesGateway(f *soap.Fault) bool {
	return f.StatusCode == http.StatusUnauthorized || slices.ContainsFunc(f.Subcodes, func(code xsd.QName) bool {
		return ns.IsAddressing(code.Space) || slices.ContainsFunc(securitySpaces, func(start string) bool { return strings.HasPrefix(code.Space, start) })
	})
}
