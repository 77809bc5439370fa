package transport

import (
	"context"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// Log is the wire log of a client or a handler. Its zero value logs nothing.
type Log struct{ Logger *slog.Logger }

// Request logs a POST, with its secrets hidden.
func (l Log) Request(ctx context.Context, to *url.URL, header http.Header, envelope []byte) {
	if l.Enabled(ctx) {
		l.write(ctx, "request", "POST "+redact.URL(to.String()), header, envelope)
	}
}

// Response logs a response, with its secrets hidden.
func (l Log) Response(ctx context.Context, status int, header http.Header, envelope []byte) {
	if l.Enabled(ctx) {
		l.write(ctx, "response", strconv.Itoa(status)+" "+http.StatusText(status), header, envelope)
	}
}

// Enabled reports whether anything would be logged.
func (l Log) Enabled(ctx context.Context) bool {
	return l.Logger != nil && l.Logger.Enabled(ctx, slog.LevelDebug)
}

func (l Log) write(ctx context.Context, kind, line string, header http.Header, envelope []byte) {
	var fields []slog.Attr
	for _, key := range slices.Sorted(maps.Keys(header)) {
		fields = append(fields, slog.String(key, redact.Header(key, header[key])))
	}
	l.Logger.LogAttrs(ctx, slog.LevelDebug, "SOAP "+kind, slog.String("kind", kind),
		slog.String("http", line), slog.GroupAttrs("header", fields...), slog.String("body", redact.XML(envelope)))
}
