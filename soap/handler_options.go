package soap

import (
	"context"
	"log/slog"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

type handlerSettings struct {
	settings
	errorLog     *slog.Logger
	contract     Contract
	streamed     []string // the names of operations
	anyReplyTo   bool
	onViolations func(context.Context, *Request, []xsd.Problem) error
}

type handlerOption func(*handlerSettings)

func (o handlerOption) applyToHandler(s *handlerSettings) { o(s) }

// WithErrorLog sets where a handler logs the errors and panics that it hides from callers.
// The default is [slog.Default].
func WithErrorLog(logger *slog.Logger) HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.errorLog = logger })
}

// WithContract serves the contract to a GET with the query "?wsdl". A package that was generated
// with --embed has it as Contract.
func WithContract(contract Contract) HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.contract = contract })
}

// WithViolations lets the program decide on a request that was decoded but breaks the schema, such
// as one with a name that is too long. If judge returns nil, the method gets the request as it came.
// Otherwise the error is treated as one of the method's. Concurrent requests can call it at once.
//
// Without it such a request gets a fault. To accept elements that are unknown, missing or out of
// order too, add [WithMode].
func WithViolations(judge func(ctx context.Context, request *Request, violations []xsd.Problem) error) HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.onViolations = judge })
}
