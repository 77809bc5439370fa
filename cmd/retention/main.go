// Command retention reads, checks and explains Exchange retention tags. See docs/exchange.md.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	if err := rootCommand().ExecuteContext(ctx); err != nil {
		fmt.Fprintln(os.Stderr, printable.Lines(advice.Error(err)))
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "retention",
		Short: "Read, check and explain Exchange retention tags",
		Example: `  retention serve policy.yaml &
  retention tags --url http://127.0.0.1:8080/EWS/Exchange.asmx`,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(tagsCommand(), checkCommand(), serveCommand(), explainCommand())
	return root
}
