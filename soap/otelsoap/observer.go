package otelsoap

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/wsdlc/wsdlc/soap/internal/observe"
)

type observer struct {
	tracer           trace.Tracer
	chosenPropagator propagation.TextMapPropagator
	client, server   instruments
}

type instruments struct {
	duration                  metric.Float64Histogram
	requestSize, responseSize metric.Int64Histogram
}

func newInstruments(meter metric.Meter, prefix string) instruments {
	seconds := metric.WithExplicitBucketBoundaries(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120)
	sizes := metric.WithExplicitBucketBoundaries(1<<8, 1<<10, 1<<12, 1<<14, 1<<16, 1<<18, 1<<20, 1<<22, 1<<24, 1<<26, 1<<28, 1<<30)
	var i instruments
	var errs [3]error
	i.duration, errs[0] = meter.Float64Histogram(prefix+"call.duration", metric.WithUnit("s"), metric.WithDescription("Duration of SOAP calls."), seconds)
	i.requestSize, errs[1] = meter.Int64Histogram(prefix+"request.size", metric.WithUnit("By"), metric.WithDescription("Size of SOAP requests."), sizes)
	i.responseSize, errs[2] = meter.Int64Histogram(prefix+"response.size", metric.WithUnit("By"), metric.WithDescription("Size of SOAP responses."), sizes)
	if err := errors.Join(errs[:]...); err != nil {
		otel.Handle(err) // the instruments work all the same
	}
	return i
}

func (i instruments) recordSizes(ctx context.Context, outcome observe.Outcome, attributes metric.MeasurementOption) {
	i.requestSize.Record(ctx, outcome.RequestSize, attributes)
	i.responseSize.Record(ctx, outcome.ResponseSize, attributes)
}

// propagator looks at the global one each time, since a program may set it after making its clients.
func (o *observer) propagator() propagation.TextMapPropagator {
	if o.chosenPropagator != nil {
		return o.chosenPropagator
	}
	if global := otel.GetTextMapPropagator(); len(global.Fields()) > 0 {
		return global
	}
	return propagation.TraceContext{}
}

// attemptsKey is for the number of attempts that a call has made.
type attemptsKey struct{}

func (o *observer) Call(ctx context.Context, method observe.Method, endpoint *url.URL) (context.Context, func(observe.Outcome)) {
	start, known := time.Now(), slices.Concat(methodAttributes(method), serverAttributes(endpoint))
	ctx, span := o.tracer.Start(ctx, nameOf(method), trace.WithSpanKind(trace.SpanKindClient), trace.WithAttributes(known...))
	return context.WithValue(ctx, attemptsKey{}, new(atomic.Int64)), func(outcome observe.Outcome) {
		result := resultOf(outcome, outcome.Err != nil)
		o.client.duration.Record(ctx, time.Since(start).Seconds(), result.forMetrics(known))
		result.end(span)
	}
}

func (o *observer) Attempt(ctx context.Context, endpoint *url.URL, header http.Header) (context.Context, func(observe.Outcome)) {
	server := serverAttributes(endpoint)
	ctx, span := o.tracer.Start(ctx, http.MethodPost, trace.WithSpanKind(trace.SpanKindClient),
		trace.WithAttributes(server...), trace.WithAttributes(attribute.String("http.request.method", http.MethodPost)))
	if attempts, ok := ctx.Value(attemptsKey{}).(*atomic.Int64); ok {
		if earlier := attempts.Add(1) - 1; earlier > 0 {
			span.SetAttributes(attribute.Int64("http.request.resend_count", earlier))
		}
	}
	o.propagator().Inject(ctx, propagation.HeaderCarrier(header))
	return ctx, func(outcome observe.Outcome) {
		result := resultOf(outcome, outcome.Err != nil)
		if outcome.Status != 0 {
			o.client.recordSizes(ctx, outcome, result.forMetrics(slices.Concat(methodAttributes(outcome.Method), server)))
		}
		result.end(span)
	}
}

func (o *observer) Serve(r *http.Request) (context.Context, func(observe.Outcome)) {
	start, ctx := time.Now(), r.Context()
	if !trace.SpanContextFromContext(ctx).IsValid() { // or else HTTP middleware has taken up the trace
		ctx = o.propagator().Extract(ctx, propagation.HeaderCarrier(r.Header))
	}
	ctx, span := o.tracer.Start(ctx, system.Value.AsString(), trace.WithSpanKind(trace.SpanKindServer), trace.WithAttributes(system))
	return ctx, func(outcome observe.Outcome) {
		failed := outcome.Err != nil || ((outcome.Fault != nil || outcome.Status >= http.StatusInternalServerError) && !outcome.BlamesSender)
		result, known := resultOf(outcome, failed), methodAttributes(outcome.Method)
		attributes := result.forMetrics(known)
		o.server.duration.Record(ctx, time.Since(start).Seconds(), attributes)
		o.server.recordSizes(ctx, outcome, attributes)
		span.SetName(nameOf(outcome.Method))
		span.SetAttributes(known...)
		result.end(span)
	}
}

func (r result) end(span trace.Span) {
	span.SetAttributes(r.attributes()...)
	if len(r.subcodes) > 0 {
		span.SetAttributes(attribute.StringSlice("soap.fault.subcodes", r.subcodes))
	}
	if r.status != 0 {
		span.SetAttributes(attribute.Int("http.response.status_code", r.status))
	}
	if r.errorType != "" {
		span.SetStatus(codes.Error, "") // the error's text may quote the message
	}
	span.End()
}
