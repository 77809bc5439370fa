package otelsoap_test

import (
	"context"
	"fmt"
	"net/http/httptest"

	"go.opentelemetry.io/otel/trace"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap/otelsoap"
)

type server struct{ shop.UnimplementedShopServer }

func (server) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	fmt.Println(trace.SpanContextFromContext(ctx).TraceID())
	return &shop.Receipt{Status: shop.StatusOpen}, nil
}

func ExampleWithTelemetry() {
	handler := shop.NewShopHandler(server{}, otelsoap.WithTelemetry())
	listener := httptest.NewServer(handler)
	defer listener.Close()
	client := shop.NewShopClient(listener.URL, otelsoap.WithTelemetry())

	// In a program, a span of the SDK stands in for this one.
	ctx := trace.ContextWithSpanContext(context.Background(), trace.NewSpanContext(trace.SpanContextConfig{TraceID: trace.TraceID{15: 7}, SpanID: trace.SpanID{7: 1}}))
	_, err := client.PlaceOrder(ctx, &shop.Order{Customer: "c-7"})
	fmt.Println(err)
	// Output:
	// 00000000000000000000000000000007
	// <nil>
}
