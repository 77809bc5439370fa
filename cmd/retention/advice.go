package main

import (
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover"
)

const busyAdvice = "The server is busy or is throttling this account. Wait %s and try again, or raise --attempts and --max-wait."

const movedAdvice = "Give the new address with --url or, if it is on the same server, pass --follow-redirects."

var statusAdvice = map[int]string{
	http.StatusForbidden: "A policy blocks this account or application from EWS. Ask an administrator to allow it (EwsEnabled, EwsAllowList).",
	456:                  "The account is locked. Ask an administrator to unlock it, and do not retry until then.",

	http.StatusMovedPermanently:   movedAdvice,
	http.StatusFound:              movedAdvice,
	http.StatusTooManyRequests:    fmt.Sprintf(busyAdvice, "a while"),
	http.StatusServiceUnavailable: fmt.Sprintf(busyAdvice, "a while"),
}

// withAdvice adds a line that says what to do, if there is anything to say.
func withAdvice(err error, who login.Login) error {
	advice := callAdvice(err, who)
	if search, ok := errors.AsType[*autodiscover.Error](err); ok {
		advice = searchAdvice(search, who)
	}
	if advice == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, advice)
}

func callAdvice(err error, who login.Login) string {
	if advisor, ok := errors.AsType[soap.RetryAdvisor](err); ok {
		if wait, busy := advisor.RetryAfter(); busy {
			return fmt.Sprintf(busyAdvice, (max(wait, time.Second) + time.Second - 1).Truncate(time.Second))
		}
	}
	var status int
	var header http.Header
	if failure, ok := errors.AsType[*soap.HTTPError](err); ok {
		status, header = failure.StatusCode, failure.Header
	} else if fault, ok := errors.AsType[*soap.Fault](err); ok {
		status = fault.StatusCode
	}
	if status == http.StatusUnauthorized {
		return "The login failed: " + who.Refusal(header) + "."
	}
	return statusAdvice[status]
}

// searchAdvice goes by the last refusal, since the first host of a search is often only a web site.
func searchAdvice(search *autodiscover.Error, who login.Login) string {
	advice := "If you know the URL of EWS, give it with --url."
	for _, attempt := range search.Attempts {
		if failure, ok := errors.AsType[*soap.HTTPError](attempt.Err); ok && failure.StatusCode == http.StatusUnauthorized {
			advice = callAdvice(failure, who)
		}
	}
	return advice
}
