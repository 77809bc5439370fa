package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
)

// loadEngine reads a contract for the commands that run the runtime on it. See [load] for operations.
func loadEngine(cmd *cobra.Command, source config.Source, options dynamic.Options, operations ...string) (*dynamic.Contract, error) {
	model, err := load(cmd, source, operations...)
	if err != nil {
		return nil, err
	}
	return dynamic.New(model, options)
}

func addEngineFlags(flags *pflag.FlagSet, options *dynamic.Options) {
	flags.BoolVar(&options.BigIntegers, "big-integers", false, "let an xs:integer go beyond 64 bits, as in wsdlc generate")
}

const bindingHelp = "`name` of the binding in the WSDL or in Go (default: the first for SOAP 1.1)"
