package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/validate"
)

func validateCommand() *cobra.Command {
	var (
		source config.Source
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "validate --contract CONTRACT [FILE]...",
		Short: "Check XML documents and SOAP envelopes against a contract",
		Long: `Validate prints every problem of each file, as file:line:column: path: reason. It finds an
envelope's operation by itself. With no FILE, or with -, it reads standard input.

It exits 0 if all files are valid, 1 if one is not, and 2 if it could not tell.`,
		Example: `  wsdlc validate --contract orders.wsdl captured/*.xml
  gunzip -c statement.xml.gz | wsdlc validate --contract camt.053.xsd --json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if len(source.Contracts) == 0 {
				return usageError(cmd, errors.New("name the WSDL or the schema with --contract"))
			}
			if len(files) == 0 && isTerminal(cmd.InOrStdin()) {
				return usageError(cmd, errors.New("name the files to check"))
			}
			if os.Getenv("GOGC") == "" {
				debug.SetGCPercent(100) // a file of any size must take little memory
			}
			contract, err := loadEngine(cmd, source, validate.Options)
			if err != nil {
				return err
			}
			signal.Reset(os.Interrupt) // there is nothing to tidy up, and reading minds no context
			return validateFiles(cmd, contract, files, asJSON)
		},
	}
	cmd.Flags().StringArrayVarP(&source.Contracts, "contract", "c", nil, "WSDL or XSD, as a `file` or URL (repeatable)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	addSourceFlags(cmd.Flags(), &source)
	return givesVerdict(cmd)
}

func validateFiles(cmd *cobra.Command, contract *dynamic.Contract, files []string, asJSON bool) error {
	if len(files) == 0 {
		files = []string{"-"}
	}
	checker := validate.Checker{Contract: contract, Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), JSON: asJSON}
	if isTerminal(cmd.ErrOrStderr()) && (!asJSON || !isTerminal(checker.Stdout)) { // JSON leaves lines unfinished
		checker.Terminal = cmd.ErrOrStderr()
	}
	invalid, err := checker.Files(files)
	if err != nil {
		return err
	}
	tell(cmd, summary(len(files), invalid))
	if invalid > 0 {
		return errFindings
	}
	return nil
}

func summary(files, invalid int) string {
	switch {
	case files == 1 && invalid == 0:
		return "valid"
	case files == 1:
		return "not valid"
	case invalid == 0:
		return fmt.Sprintf("all %d files are valid", files)
	}
	return fmt.Sprintf("not valid: %d of %d files", invalid, files)
}
