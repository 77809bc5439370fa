package call

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
)

// ShowWire prints each HTTP message as the runtime logs it, which is with its secrets hidden.
func ShowWire(w io.Writer) soap.ClientOption {
	return soap.WithWireLog(slog.New(&wirePrinter{w: w, withBody: true}))
}

// wirePrinter is a log handler that lays a message out as curl does.
type wirePrinter struct {
	w        io.Writer
	withBody bool
}

func (*wirePrinter) Enabled(context.Context, slog.Level) bool { return true }
func (p *wirePrinter) WithAttrs([]slog.Attr) slog.Handler     { return p }
func (p *wirePrinter) WithGroup(string) slog.Handler          { return p }

func (p *wirePrinter) Handle(_ context.Context, record slog.Record) error {
	mark := "< "
	var out strings.Builder
	for attr := range record.Attrs {
		switch {
		case attr.Key == "kind" && attr.Value.String() == "request":
			mark = "> "
		case attr.Key == "http":
			out.WriteString(mark + attr.Value.String() + "\n")
		case attr.Value.Kind() == slog.KindGroup:
			for _, field := range attr.Value.Group() {
				out.WriteString(mark + field.Key + ": " + field.Value.String() + "\n")
			}
		case attr.Key == "body" && p.withBody:
			out.WriteString("\n" + attr.Value.String() + "\n\n")
		}
	}
	_, err := io.WriteString(p.w, printable.Lines(strings.ReplaceAll(out.String(), "\r\n", "\n")))
	return err
}

var errNotSent = errors.New("the request was not sent")

// recorder is a transport that keeps the request's body, and sends nothing.
type recorder struct{ body []byte }

func (r *recorder) RoundTrip(request *http.Request) (_ *http.Response, err error) {
	defer request.Body.Close()
	if r.body, err = io.ReadAll(request.Body); err != nil {
		return nil, err
	}
	return nil, errNotSent
}

// DryRun returns the very bytes that [Target.Send] would post, and writes the HTTP headers to head.
func (t Target) DryRun(ctx context.Context, request *soap.Message, head io.Writer, options ...soap.ClientOption) ([]byte, error) {
	transport := new(recorder)
	_, err := t.Send(ctx, request, soap.ClientOptions(options),
		soap.WithHTTPClient(&http.Client{Transport: transport}), soap.WithWireLog(slog.New(&wirePrinter{w: head})))
	if !errors.Is(err, errNotSent) {
		return nil, err
	}
	return transport.body, nil
}
