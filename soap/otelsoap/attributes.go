package otelsoap

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// other is what the conventions put for a value that is unknown, or has too many variants.
const other = "_OTHER"

var system = attribute.String("rpc.system.name", "soap")

func nameOf(method observe.Method) string {
	if method.Operation == "" {
		return system.Value.AsString()
	}
	return method.Binding + "/" + method.Operation
}

func methodAttributes(method observe.Method) []attribute.KeyValue {
	if method.Operation == "" {
		return []attribute.KeyValue{system, attribute.String("rpc.method", other)}
	}
	return []attribute.KeyValue{system, attribute.String("rpc.method", nameOf(method))}
}

// serverAttributes takes nil for an endpoint that is no URL.
func serverAttributes(endpoint *url.URL) []attribute.KeyValue {
	if endpoint == nil {
		return nil
	}
	port, err := strconv.Atoi(endpoint.Port())
	if err != nil {
		port = map[string]int{"http": 80, "https": 443}[endpoint.Scheme]
	}
	return []attribute.KeyValue{attribute.String("server.address", endpoint.Hostname()), attribute.Int("server.port", port)}
}

// result is what is recorded of an outcome.
type result struct {
	status          int
	code, errorType string
	subcodes        []string
}

func resultOf(outcome observe.Outcome, failed bool) result {
	const mostCodes = 8
	r := result{status: outcome.Status}
	for i, code := range outcome.Fault[:min(len(outcome.Fault), mostCodes)] {
		if i == 0 {
			r.code = codeName(code.Local)
		} else {
			r.subcodes = append(r.subcodes, codeName(code.Local))
		}
	}
	if failed {
		r.errorType = cmp.Or(r.code, errorType(outcome))
	}
	return r
}

// codeName keeps out the sentences that some servers send as a code.
func codeName(local string) string {
	const longest = 80
	if local == "" || len(local) > longest || strings.ContainsFunc(local, func(c rune) bool { return !xmlchar.IsName(c) }) {
		return other
	}
	return local
}

func errorType(outcome observe.Outcome) string {
	_, undecodable := errors.AsType[*xsd.DecodeError](outcome.Err)
	_, invalid := errors.AsType[*xsd.ValidationError](outcome.Err)
	switch err := outcome.Err; {
	case errors.Is(err, context.DeadlineExceeded):
		return "timeout"
	case errors.Is(err, context.Canceled):
		return "canceled"
	case errors.Is(err, soap.ErrLimit):
		return "limit"
	case undecodable || invalid:
		return "invalid_message"
	case outcome.Status >= http.StatusMultipleChoices:
		return strconv.Itoa(outcome.Status)
	}
	return other
}

func (r result) attributes() (list []attribute.KeyValue) {
	if r.code != "" {
		list = append(list, attribute.String("rpc.status_code", r.code))
	}
	if r.errorType != "" {
		list = append(list, attribute.String("error.type", r.errorType))
	}
	return list
}

var standardCodes = []string{"Client", "Server", "Sender", "Receiver", "MustUnderstand", "VersionMismatch", "DataEncodingUnknown"}

// forMetrics keeps a peer from making a time series for each code that it can think of.
func (r result) forMetrics(known []attribute.KeyValue) metric.MeasurementOption {
	if r.code != "" {
		if r.code, _, _ = strings.Cut(r.code, "."); !slices.Contains(standardCodes, r.code) {
			r.code = other
		}
		if r.errorType != "" {
			r.errorType = r.code
		}
	}
	return metric.WithAttributes(slices.Concat(known, r.attributes())...)
}
