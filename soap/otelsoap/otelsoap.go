// Package otelsoap reports the calls of a client or a handler to OpenTelemetry. It uses only the
// API, so the program chooses the SDK and the exporters.
//
// A client makes a span for each call, and beneath it a span named POST for each attempt, whose
// context it passes on in HTTP headers. A handler continues that trace, and gives its span to the
// method's context. The spans of calls are named binding/operation, as in "Shop11/PlaceOrder".
//
// Names follow the semantic conventions 1.45 for RPC, with "soap" as rpc.system.name:
//
//	rpc.method       binding/operation, or _OTHER for a request that fits none
//	rpc.status_code  the local name of a fault's code
//	error.type       that code, an HTTP status, timeout, canceled, limit, invalid_message or _OTHER
//
// A span also has any subcodes in soap.fault.subcodes. On a handler, a refusal that blames the
// sender is no error. In metrics, a code that SOAP itself does not define is _OTHER.
//
//	rpc.client.call.duration, rpc.server.call.duration  seconds, with all attempts
//	rpc.client.request.size, rpc.server.request.size    bytes of each HTTP body
//	rpc.client.response.size, rpc.server.response.size  the same
//
// Nothing else of a message is recorded: no value, no reason of a fault, no text of an error, and
// no path, query or password of a URL.
package otelsoap

import (
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/wsdlc/wsdlc/soap"
)

const scope = "github.com/wsdlc/wsdlc/soap/otelsoap"

// Option replaces one of OpenTelemetry's global defaults.
type Option func(*config)

type config struct {
	traces     trace.TracerProvider
	meters     metric.MeterProvider
	propagator propagation.TextMapPropagator
}

// WithTracerProvider sets where spans go.
func WithTracerProvider(provider trace.TracerProvider) Option {
	return func(c *config) { c.traces = provider }
}

// WithMeterProvider sets where metrics go.
func WithMeterProvider(provider metric.MeterProvider) Option {
	return func(c *config) { c.meters = provider }
}

// WithPropagator sets how the context is passed on. The default is the global propagator or, if the
// program has set none, W3C Trace Context.
func WithPropagator(propagator propagation.TextMapPropagator) Option {
	return func(c *config) { c.propagator = propagator }
}

// WithTelemetry records spans and metrics, for a client, a call or a handler.
func WithTelemetry(options ...Option) soap.Option {
	var c config
	for _, option := range options {
		if option != nil {
			option(&c)
		}
	}
	if c.traces == nil {
		c.traces = otel.GetTracerProvider()
	}
	if c.meters == nil {
		c.meters = otel.GetMeterProvider()
	}
	meter := c.meters.Meter(scope)
	return soap.WithObserver(&observer{
		tracer: c.traces.Tracer(scope), chosenPropagator: c.propagator,
		client: newInstruments(meter, "rpc.client."), server: newInstruments(meter, "rpc.server."),
	})
}
