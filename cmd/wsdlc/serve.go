package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/internal/command/httpserver"
)

const listenHelp = "`address` to serve on; port 0 picks a free one, and host 0.0.0.0 lets other machines in"

// serving is how a command serves its handler.
type serving struct {
	address string
	// grace is how long the calls under way may take once a signal has come.
	grace time.Duration
	// exposed, if it is set, is the warning for an address that other machines can reach.
	exposed string
}

// run prints the URL, and serves until a signal comes. A second signal ends the program at once.
func (s serving) run(cmd *cobra.Command, handler http.Handler) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100) // main has raised it for a short run, but the limits on memory count on the usual pace
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt, syscall.SIGTERM) })
	listener, url, err := httpserver.Listen(ctx, s.address)
	if err != nil {
		return err
	}
	if s.exposed != "" && !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
		tell(cmd, "warning: "+s.exposed)
	}
	fmt.Fprintln(cmd.OutOrStdout(), url)
	return httpserver.Serve(ctx, listener, handler, s.grace)
}
