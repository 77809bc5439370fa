// Command wsdlc compiles WSDL 1.1 and XML Schema to Go. See docs/cli.md, or run wsdlc help.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"
)

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // a run is short, and keeps most of what it allocates
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	root := rootCommand()
	cmd, err := root.ExecuteContextC(ctx)
	stop()
	os.Exit(finish(root.ErrOrStderr(), cmd, err))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "wsdlc",
		Short: "Compile WSDL 1.1 and XML Schema to Go",
		Long:  "wsdlc compiles a WSDL 1.1 contract and its XML Schemas into one Go package: types, validators, a client and a server.",
		Example: `  wsdlc fetch 'https://example.com/orders?wsdl' -o contract
  wsdlc inspect contract/orders.wsdl
  wsdlc generate contract/orders.wsdl -o orders`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("wsdlc {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		generateCommand(),
		fetchCommand(),
		inspectCommand(),
		diffCommand(),
		sampleCommand(),
		callCommand(),
		mockCommand(),
		validateCommand(),
		convertCommand(),
		openAPICommand(),
		gatewayCommand(),
		versionCommand(),
	)
	return root
}
