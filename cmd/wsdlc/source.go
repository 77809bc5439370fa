package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/wsdl"
)

const credentialsHelp = `For a URL, Basic credentials come from WSDLC_USER and WSDLC_PASSWORD. They, the headers and the
client certificate go only to the server of the first URL.`

func addDownloadFlags(flags *pflag.FlagSet, s *download.Settings) {
	flags.StringArrayVarP(&s.Headers, "header", "H", nil, "HTTP header for downloads, as `'Name: value'` (repeatable)")
	flags.StringVar(&s.CA, "ca", "", "PEM `file` of further certificate authorities to trust")
	flags.StringVar(&s.Cert, "cert", "", "PEM `file` of the client certificate")
	flags.StringVar(&s.Key, "key", "", "PEM `file` of the client certificate's key, if --cert lacks it")
}

func addSourceFlags(flags *pflag.FlagSet, s *config.Source) {
	flags.StringVar(&s.Catalog, "catalog", "", "OASIS XML catalog `file` (default: a catalog.xml beside the contract)")
	flags.BoolVar(&s.AllowNetwork, "allow-network", false, "let a local contract download what it imports")
	addDownloadFlags(flags, &s.Settings)
}

// load reads a contract and prints its warnings. Given patterns, it minds only the operations that match.
func load(cmd *cobra.Command, s config.Source, operations ...string) (*wsdl.Contract, error) {
	client, entries, err := s.Client(s.Contracts)
	if err != nil {
		return nil, err
	}
	done := showProgress(cmd.ErrOrStderr(), "reading the contract")
	contract, err := wsdl.Load(cmd.Context(), entries, wsdl.Options{Catalog: s.Catalog, HTTPClient: client, AllowNetwork: s.AllowNetwork, Operations: strings.Join(operations, " ")})
	if done(); err == nil {
		printDiagnostics(cmd.ErrOrStderr(), contract.Diagnostics)
	}
	return contract, err
}
