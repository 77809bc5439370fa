package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/sample"
)

func sampleCommand() *cobra.Command {
	var (
		source   config.Source
		response bool
		binding  string
	)
	cmd := &cobra.Command{
		Use:   "sample CONTRACT OPERATION",
		Short: "Print a valid example envelope",
		Long: `Sample prints an envelope that the schema accepts, with every header that the binding declares.
It includes optional content as far as the result stays readable.`,
		Example: `  wsdlc sample orders.wsdl PlaceOrder
  wsdlc sample orders.wsdl PlaceOrder --response`,
		Args: arguments(cobra.ExactArgs(2)),
		RunE: func(cmd *cobra.Command, args []string) error {
			source.Contracts = args[:1]
			contract, err := load(cmd, source)
			if err != nil {
				return err
			}
			sampler := sample.New(contract)
			b, operation, err := sampler.Find(binding, args[1])
			if err != nil {
				return err
			}
			message := operation.Input
			if response {
				if message = operation.Output; message == nil {
					return fmt.Errorf("the operation %s is one-way, so it has no response", args[1])
				}
			}
			envelope, err := sampler.Envelope(b, message)
			if err == nil {
				_, err = cmd.OutOrStdout().Write(envelope)
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&response, "response", false, "print the response, not the request")
	cmd.Flags().StringVar(&binding, "binding", "", "`name` of the binding in the WSDL (default: the first for SOAP 1.1)")
	addSourceFlags(cmd.Flags(), &source)
	return cmd
}
