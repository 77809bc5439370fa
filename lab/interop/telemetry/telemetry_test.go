// Package telemetry_test runs package otelsoap against the SDK of OpenTelemetry.
package telemetry_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/metric/metricdata"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/otelsoap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type telemetry struct {
	spans   *tracetest.SpanRecorder
	metrics *sdkmetric.ManualReader
	option  soap.Option
}

func newTelemetry() telemetry {
	spans, metrics := tracetest.NewSpanRecorder(), sdkmetric.NewManualReader()
	return telemetry{spans, metrics, otelsoap.WithTelemetry(
		otelsoap.WithTracerProvider(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))),
		otelsoap.WithMeterProvider(sdkmetric.NewMeterProvider(sdkmetric.WithReader(metrics))))}
}

func describe(attributes ...attribute.KeyValue) string {
	set := attribute.NewSet(attributes...)
	return set.Encoded(attribute.DefaultEncoder())
}

// measured returns the attributes of each metric, and the sums of those that count bytes.
func (m telemetry) measured(t *testing.T) (attributes map[string]string, sums map[string]int64) {
	t.Helper()
	var all metricdata.ResourceMetrics
	check.OK(t, m.metrics.Collect(t.Context(), &all))
	attributes, sums = map[string]string{}, map[string]int64{}
	for _, metric := range all.ScopeMetrics[0].Metrics {
		switch data := metric.Data.(type) {
		case metricdata.Histogram[float64]:
			attributes[metric.Name] = describe(data.DataPoints[0].Attributes.ToSlice()...)
		case metricdata.Histogram[int64]:
			sums[metric.Name] = data.DataPoints[0].Sum
		}
	}
	return attributes, sums
}

func TestCallHasItsAttemptsBeneathAndNoContent(t *testing.T) {
	ours, theirs := newTelemetry(), newTelemetry()
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if calls.Add(1) == 1 {
			http.Error(w, "secret", http.StatusServiceUnavailable)
			return
		}
		shop.NewShopHandler(shop.Store{}, theirs.option).ServeHTTP(w, r)
	}))
	client := shop.NewShopClient(server.URL+"/secret?key=secret", ours.option, soap.WithRetry(soap.RetryPolicy{Attempts: 2, Delay: 1}))
	_, err := client.PlaceOrder(t.Context(), &shop.Order{Customer: "secret", Line: []shop.Line{{Sku: "ABC-1", Quantity: 99}}})
	check.Fails(t, err, "out of stock")
	server.Close()

	spans := slices.Concat(ours.spans.Ended(), theirs.spans.Ended())
	check.Equal(t, len(spans), 4)
	first, second, call, served := spans[0], spans[1], spans[2], spans[3]
	check.Equal(t, []string{first.Name(), call.Name(), served.Name()}, []string{"POST", "Shop11/PlaceOrder", "Shop11/PlaceOrder"})
	check.Equal(t, []trace.SpanID{first.Parent().SpanID(), second.Parent().SpanID(), served.Parent().SpanID()},
		[]trace.SpanID{call.SpanContext().SpanID(), call.SpanContext().SpanID(), second.SpanContext().SpanID()})
	check.Contains(t, describe(first.Attributes()...), "error.type=503")
	check.Contains(t, describe(second.Attributes()...), "http.request.resend_count=1")
	check.Contains(t, describe(call.Attributes()...), "rpc.system.name=soap", "rpc.status_code=Client", "error.type=Client", "server.address=127.0.0.1")
	check.Contains(t, describe(served.Attributes()...), "rpc.method=Shop11/PlaceOrder", "rpc.status_code=Client")
	check.Equal(t, []codes.Code{call.Status().Code, served.Status().Code}, []codes.Code{codes.Error, codes.Unset})
	for _, span := range spans {
		check.Lacks(t, fmt.Sprint(describe(span.Attributes()...), span.Status(), span.Events()), "secret", "stock")
	}
}

func TestBothSidesMeasureTheSameSizes(t *testing.T) {
	both := newTelemetry()
	server := httptest.NewServer(shop.NewShopHandler(shop.Store{}, both.option))
	scan := soap.NewStream("", io.LimitReader(rand.Reader, 100000))
	check.Must(shop.NewShopClient(server.URL, both.option).Echo(t.Context(), &shop.File{Data: [][]byte{scan.Placeholder()}}, soap.WithAttachments(scan)))
	server.Close()

	attributes, sums := both.measured(t)
	check.Equal(t, attributes["rpc.server.call.duration"], "rpc.method=Shop11/Echo,rpc.system.name=soap")
	check.Contains(t, attributes["rpc.client.call.duration"], "rpc.method=Shop11/Echo")
	for _, size := range []string{"request.size", "response.size"} {
		check.Equal(t, sums["rpc.client."+size], sums["rpc.server."+size])
		check.Equal(t, sums["rpc.client."+size]/10000, 10)
	}
}

type failing struct{ shop.UnimplementedShopServer }

func (failing) Ping(context.Context) error {
	return &soap.Fault{Code: xsd.QName{Space: "urn:x", Local: "E4711"}}
}

func TestPeerCannotMultiplyTheSeries(t *testing.T) {
	both := newTelemetry()
	handler := shop.NewShopHandler(failing{}, both.option)
	server := httptest.NewServer(handler)
	check.Fails(t, shop.NewShopClient(server.URL, both.option).Ping(t.Context()), "E4711")
	server.Close()
	for _, span := range both.spans.Ended() {
		check.Contains(t, describe(span.Attributes()...), "rpc.status_code=E4711", "error.type=E4711")
	}
	attributes, _ := both.measured(t)
	check.Contains(t, attributes["rpc.client.call.duration"], "error.type=_OTHER", "rpc.status_code=_OTHER")

	handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/", strings.NewReader("<Unknown/>")))
	refused := both.spans.Ended()[3]
	check.Equal(t, refused.Name(), "soap")
	check.Contains(t, describe(refused.Attributes()...), "rpc.method=_OTHER", "http.response.status_code=415")
}
