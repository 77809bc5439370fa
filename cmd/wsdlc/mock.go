package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/mockserver"
)

func mockCommand() *cobra.Command {
	var (
		source           config.Source
		engine           = dynamic.Options{Embed: true}
		address, replies string
	)
	cmd := &cobra.Command{
		Use:   "mock CONTRACT",
		Short: "Serve a contract, with valid example replies or your own",
		Long: `Mock serves every operation of a contract until it is interrupted. It prints its URL, offers the
WSDL at that URL with ?wsdl, validates each request and logs a line for it.

It answers with what wsdlc sample --response prints, unless the folder of --replies has a file
named OPERATION.xml, OPERATION.json, OPERATION.fault.xml or OPERATION.fault.json.`,
		Example: `  wsdlc mock orders.wsdl
  wsdlc mock orders.wsdl --listen 127.0.0.1:0 --replies testdata/replies`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := openReplies(replies)
			if err != nil {
				return err
			}
			source.Contracts = args
			contract, err := loadEngine(cmd, source, engine)
			if err != nil {
				return err
			}
			handler, err := mockserver.New(contract, folder, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGTERM)
			defer stop()
			listener, url, err := mockserver.Listen(ctx, address)
			if err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout(), url)
			return mockserver.Serve(ctx, listener, handler)
		},
	}
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:8080", "`address` to serve on; port 0 picks a free one, and host 0.0.0.0 lets other machines in")
	cmd.Flags().StringVar(&replies, "replies", "", "`folder` of replies and faults, named by operation")
	addEngineFlags(cmd.Flags(), &engine)
	addSourceFlags(cmd.Flags(), &source)
	return cmd
}

// openReplies gives nil for no folder.
func openReplies(dir string) (fs.FS, error) {
	if dir == "" {
		return nil, nil
	}
	if _, err := os.ReadDir(dir); err != nil {
		return nil, fmt.Errorf("--replies takes a folder: %w", err)
	}
	return os.DirFS(dir), nil
}
