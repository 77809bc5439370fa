package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

const credentialsHelp = download.Help

func addSourceFlags(flags *pflag.FlagSet, s *config.Source) {
	flags.StringVar(&s.Catalog, "catalog", "", "OASIS XML catalog `file` (default: a catalog.xml beside the contract)")
	flags.BoolVar(&s.AllowNetwork, "allow-network", false, "let a local contract download what it imports")
	flags.BoolVar(&s.Lenient, "lenient", false, "work around every mistake in the contract, with a warning for each")
	flags.BoolVar(&s.Strict, "strict", false, "make an error of every warning about the contract")
	flags.BoolVarP(&s.Quiet, "quiet", "q", false, "print no warnings or notes about the contract")
	flags.StringVar(&s.XSDVersion, "xsd-version", "", "`version` of XML Schema, 1.0 or 1.1 (default: 1.1 only if the contract needs it)")
	s.AddFlags(flags)
}

// load reads a contract and prints its warnings. Given patterns, it minds only the operations that match.
func load(cmd *cobra.Command, s config.Source, operations ...string) (*wsdl.Contract, error) {
	client, entries, err := s.Client(s.Contracts)
	if err != nil {
		return nil, err
	}
	done := showProgress(cmd.ErrOrStderr(), "reading the contract")
	contract, err := wsdl.Load(cmd.Context(), entries, wsdl.Options{
		Catalog: s.Catalog, HTTPClient: client, AllowNetwork: s.AllowNetwork,
		Operations: strings.Join(operations, " "), Lenient: s.Lenient, Strict: s.Strict, XSDVersion: s.XSDVersion,
	})
	done()
	if all, failed := errors.AsType[source.Diagnostics](err); failed && s.Quiet {
		return nil, slices.DeleteFunc(all, func(d source.Diagnostic) bool { return d.Severity != source.Error })
	}
	if err == nil && !s.Quiet {
		printDiagnostics(cmd.ErrOrStderr(), contract.Diagnostics)
	}
	return contract, err
}
