package soap

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

type handlerSettings struct {
	settings
	errorLog     *slog.Logger
	contract     Contract
	streamed     []string // the names of operations
	faultStatus  int      // 0 for that of the standards
	anyReplyTo   bool
	onViolations func(context.Context, *Request, []xsd.Problem) error
}

type handlerOption func(*handlerSettings)

func (o handlerOption) applyToHandler(s *handlerSettings) { o(s) }

// WithErrorLog sets where a handler logs the errors and panics for which callers get only "internal error".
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
// Otherwise the error is treated as one of the method's. It must be safe for concurrent use.
//
// Without it such a request gets a fault. To accept elements that are unknown, missing or out of
// order too, add [WithMode].
func WithViolations(judge func(ctx context.Context, request *Request, violations []xsd.Problem) error) HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.onViolations = judge })
}

// WithFaultStatus sends faults with the given HTTP status. Without it the status is 500, or 400 for
// a SOAP 1.2 fault that blames the sender, as the standards want. A client of WCF does not read a
// fault that comes with 400, so give 500 for those. A request that is not well-formed still gets 400.
// It panics unless the status is 200 or from 400 to 599.
func WithFaultStatus(status int) HandlerOption {
	if status != http.StatusOK && (status < http.StatusBadRequest || status > 599) {
		panic(fmt.Sprintf("soap: a fault cannot be sent with the status %d", status))
	}
	return handlerOption(func(s *handlerSettings) { s.faultStatus = status })
}
