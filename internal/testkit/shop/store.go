package shop

//go:generate go run ../../../cmd/wsdlc generate shop.wsdl --embed

import (
	"context"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Stock is how many the Store has of everything.
const Stock = 10

// Store implements both port types, for the runtime's tests and benchmarks. Its answers repeat
// enough of each request to show that it arrived.
type Store struct{}

// PlaceOrder gives the session back as a trace.
func (Store) PlaceOrder(ctx context.Context, order *Order) (*Receipt, error) {
	session, err := soap.RequestHeader(ctx, SessionElement)
	if err != nil {
		return nil, err
	}
	if session != nil {
		soap.AddResponseHeader(ctx, TraceElement, &Trace{Hop: session.ID})
	}
	receipt := &Receipt{Customer: order.Customer, Status: StatusOpen}
	for _, line := range order.Line {
		if line.Quantity > Stock {
			return nil, soap.SenderFault("out of stock", xsd.Wrap(OutOfStockElement, &OutOfStock{Sku: line.Sku, Available: Stock}))
		}
		receipt.Items += line.Quantity
	}
	return receipt, nil
}

// Echo gives the file back.
func (Store) Echo(_ context.Context, file *File) (*File, error) { return file, nil }

// Notify refuses an empty event.
func (Store) Notify(_ context.Context, event *string) error {
	if *event == "" {
		return soap.SenderFault("the event is empty")
	}
	return nil
}

// Ping does nothing.
func (Store) Ping(context.Context) error { return nil }

// Ship takes the same element as Reopen.
func (Store) Ship(context.Context, *int64) (*Status, error) { return new(StatusShipped), nil }

// Reopen takes the same element as Ship.
func (Store) Reopen(context.Context, *int64) (*Status, error) { return new(StatusOpen), nil }

// Redirect gives its parts back.
func (Store) Redirect(_ context.Context, request *RedirectRequest) (*RedirectResponse, error) {
	return new(RedirectResponse(*request)), nil
}

// Divide panics on a divisor of 0.
func (Store) Divide(_ context.Context, request *DivideRequest) (*DivideResponse, error) {
	return &DivideResponse{Quotient: request.Dividend / request.Divisor, Remainder: request.Dividend % request.Divisor}, nil
}
