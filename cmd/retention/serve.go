package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/standin"
	"github.com/wsdlc/wsdlc/internal/command/httpserver"
)

func serveCommand() *cobra.Command {
	var (
		address  string
		throttle standin.Throttle
	)
	cmd := &cobra.Command{
		Use:   "serve POLICY.yaml",
		Short: "Stand in for an Exchange server",
		Long: `Serve answers GetUserRetentionPolicyTags at ` + standin.Path + `, over plain HTTP, and prints its URL.
Each Basic user gets the tags of the mailbox of that name. If the file has no passwords, any
caller gets those of the first mailbox.`,
		Example: `  retention serve policy.yaml --listen 127.0.0.1:8080
  retention serve policy.yaml --throttle 2 --back-off 500ms`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := loadChecked(args[0], cmd.ErrOrStderr())
			switch {
			case err != nil:
				return err
			case len(file.Mailboxes) == 0:
				return fmt.Errorf("%s has no mailbox to serve", args[0])
			case throttle.Calls < 0 || throttle.BackOff < 0:
				return errors.New("--throttle and --back-off cannot be negative")
			}
			listener, err := new(net.ListenConfig).Listen(cmd.Context(), "tcp", address)
			if err != nil {
				return err
			}
			if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning: other machines can reach this server, and it has no TLS")
			}
			fmt.Fprintf(cmd.OutOrStdout(), "http://%s%s\n", listener.Addr(), standin.Path)
			return serve(cmd.Context(), listener, standin.New(file, throttle))
		},
	}
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:8080", "`address` to listen on; port 0 picks a free one")
	cmd.Flags().IntVar(&throttle.Calls, "throttle", 0, "answer `N` calls with ErrorServerBusy before each one that succeeds")
	cmd.Flags().DurationVar(&throttle.BackOff, "back-off", time.Second, "how long a throttled caller is asked to wait")
	return cmd
}

// serve lets the calls under way finish once ctx is done.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	const patience = 10 * time.Second
	server := &http.Server{Handler: handler, ReadTimeout: patience / 2, IdleTimeout: time.Minute}
	return httpserver.Run(ctx, server, listener, patience)
}
