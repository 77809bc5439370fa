// Package httpserver runs the server of a command until the command is stopped.
package httpserver

import (
	"context"
	"net"
	"net/http"
	"time"
)

// Run serves until ctx ends. It then gives the calls under way some time to finish,
// and gives [context.DeadlineExceeded] if they do not.
func Run(ctx context.Context, server *http.Server, listener net.Listener, grace time.Duration) error {
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	return server.Shutdown(patience)
}
