package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi"
)

func openAPICommand() *cobra.Command {
	var (
		source  config.Source
		layout  jsonapi.Options
		options openapi.Options
	)
	cmd := &cobra.Command{
		Use:   "openapi CONTRACT...",
		Short: "Print the OpenAPI 3.1 document of a contract",
		Long: `OpenAPI prints, as JSON, the description of the API that wsdlc gateway serves for the same
contracts. Of a plain XML Schema, it prints the schemas alone.`,
		Example: `  wsdlc openapi orders.wsdl > openapi.json
  wsdlc openapi Services.wsdl --operation 'Get*' --server https://api.example.com/mail`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			source.Contracts = args
			models, err := loadEach(cmd, source, layout.Operations...)
			if err != nil {
				return err
			}
			api, err := jsonapi.New(models, layout)
			if err != nil {
				return err
			}
			document, err := openapi.Document(api, options)
			if err != nil {
				return err
			}
			return printJSONText(cmd, document)
		},
	}
	cmd.Flags().StringVar(&options.Server, "server", "/", "`URL` of the gateway, for the document to name")
	addLayoutFlags(cmd.Flags(), &layout)
	addSourceFlags(cmd.Flags(), &source)
	return cmd
}

func addLayoutFlags(flags *pflag.FlagSet, layout *jsonapi.Options) {
	flags.StringArrayVar(&layout.Operations, "operation", nil, "keep only the operations that match this `glob` (repeatable)")
	flags.StringArrayVar(&layout.Bindings, "binding", nil, "use the binding of this `name` for its port type (repeatable; default: the first for SOAP 1.1)")
	flags.BoolVar(&layout.BigIntegers, "big-integers", false, "let an xs:integer go beyond 64 bits, as in wsdlc generate")
}
