package mockserver

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// entry gathers the log line of one request while it is answered.
type entry struct {
	http.ResponseWriter
	operation string
	err       error
	status    int
	refusal   []byte // the start of the body, if the status is an error
}

type entryKey struct{}

func logged(logger *log.Logger, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		e := &entry{ResponseWriter: w, status: http.StatusOK}
		next.ServeHTTP(e, r.WithContext(context.WithValue(r.Context(), entryKey{}, e)))
		subject := cmp.Or(e.operation, r.Method+" "+r.URL.Path)
		if e.operation == "" && r.Method == http.MethodGet {
			subject = r.Method + " " + r.URL.RequestURI() // the query names a document
		}
		line := fmt.Sprintf("%d %.200s %.1000s", e.status, subject, strings.ReplaceAll(e.outcome(), "\n", "; "))
		logger.Print(printable.Line(strings.TrimSpace(line)))
	})
}

func noteOperation(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		response, err := next(ctx, request)
		if e, ok := ctx.Value(entryKey{}).(*entry); ok {
			e.operation, e.err = request.Operation.Name, err
		}
		return response, err
	}
}

func (e *entry) WriteHeader(status int) {
	e.status = status
	e.ResponseWriter.WriteHeader(status)
}

func (e *entry) Write(p []byte) (int, error) {
	const kept = 64 << 10
	if e.status >= http.StatusBadRequest && len(e.refusal)+len(p) <= kept {
		e.refusal = append(e.refusal, p...)
	}
	return e.ResponseWriter.Write(p)
}

// Unwrap serves [http.ResponseController].
func (e *entry) Unwrap() http.ResponseWriter { return e.ResponseWriter }

// outcome says where the reply came from, or why the request was refused. A request that cannot
// be decoded reaches no interceptor, so its reason is read back from the reply.
func (e *entry) outcome() string {
	if source := e.Header().Get(mock.SourceHeader); source != "" {
		return "(" + source + ")"
	}
	if e.err != nil {
		return advice.Error(e.err)
	}
	if reply, err := new(soap.Operation).DecodeResponse(e.refusal, xsd.Lenient); err == nil && reply.Fault != nil {
		return reply.Fault.Error()
	}
	return strings.TrimSpace(string(e.refusal))
}
