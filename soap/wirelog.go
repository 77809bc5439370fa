package soap

import (
	"context"
	"log/slog"
	"maps"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

func logWire(ctx context.Context, logger *slog.Logger, what, line string, header http.Header, envelope []byte) {
	if logger == nil || !logger.Enabled(ctx, slog.LevelDebug) {
		return
	}
	var fields []slog.Attr
	for _, key := range slices.Sorted(maps.Keys(header)) {
		fields = append(fields, slog.String(key, redact.Header(key, header[key])))
	}
	logger.LogAttrs(ctx, slog.LevelDebug, what,
		slog.String("http", line), slog.GroupAttrs("header", fields...), slog.String("body", redact.XML(envelope)))
}
