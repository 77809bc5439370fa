package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/validate"
)

// validateFlags are those of wsdlc validate.
type validateFlags struct {
	source config.Source
	rules  []string
	phase  string
	format validate.Format
	asJSON bool
}

func validateCommand() *cobra.Command {
	flags := validateFlags{format: validate.Text}
	cmd := &cobra.Command{
		Use:   "validate [--contract CONTRACT] [--rules FILE.sch] [FILE|FOLDER|PATTERN]...",
		Short: "Check XML documents and SOAP envelopes against a contract and business rules",
		Long: `Validate prints every problem of each file, as file:line:column: path: reason. It finds an
envelope's operation by itself. A FOLDER stands for all .xml files below it. In a PATTERN, **
stands for any folders. With no FILE, or with -, it reads standard input.

It exits 0 if all files are valid, 1 if one is not, and 2 if it could not tell. A file that has
only warnings is valid.`,
		Example: `  wsdlc validate --contract orders.wsdl captured/*.xml
  wsdlc validate --contract invoice.xsd --rules invoice.sch --format junit outbox
  gunzip -c statement.xml.gz | wsdlc validate --contract camt.053.xsd --json`,
		RunE: flags.run,
	}
	cmd.Flags().StringArrayVarP(&flags.source.Contracts, "contract", "c", nil, "WSDL or XSD, as a `file` or URL (repeatable)")
	cmd.Flags().StringArrayVar(&flags.rules, "rules", nil, "business rules, as a Schematron `file` (repeatable)")
	cmd.Flags().StringVar(&flags.phase, "phase", "", "`name` of the phase of the rules to apply (default: their own default, or all)")
	cmd.Flags().Var(&flags.format, "format", "print text, json, sarif or junit")
	cmd.Flags().BoolVar(&flags.asJSON, "json", false, "the same as --format json")
	addSourceFlags(cmd.Flags(), &flags.source)
	return givesVerdict(cmd)
}

func (f *validateFlags) run(cmd *cobra.Command, files []string) (err error) {
	switch {
	case len(f.source.Contracts) == 0 && len(f.rules) == 0:
		return usageError(cmd, errors.New("name the WSDL or the schema with --contract, or the Schematron with --rules"))
	case f.phase != "" && len(f.rules) == 0:
		return usageError(cmd, errors.New("--phase needs --rules"))
	case f.asJSON && cmd.Flags().Changed("format") && f.format != validate.JSON:
		return usageError(cmd, errors.New("give either --json or --format"))
	case len(files) == 0 && isTerminal(cmd.InOrStdin()):
		return usageError(cmd, errors.New("name the files to check"))
	case len(files) == 0:
		files = []string{"-"}
	}
	checker := validate.Checker{Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), Format: f.format, Version: version()}
	if f.asJSON {
		checker.Format = validate.JSON
	}
	if isTerminal(cmd.ErrOrStderr()) && (checker.Format == validate.Text || !isTerminal(checker.Stdout)) { // the others leave lines unfinished
		checker.Terminal = cmd.ErrOrStderr()
	}
	if checker.Rules, err = validate.LoadRules(f.rules, f.phase); err != nil {
		return err
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100) // a file of any size must take little memory
	}
	if len(f.source.Contracts) > 0 {
		if checker.Contract, err = loadEngine(cmd, f.source, validate.Options); err != nil {
			return err
		}
	}
	signal.Reset(os.Interrupt) // there is nothing to tidy up, and reading minds no context
	summary, err := checker.Files(files)
	if err != nil {
		return err
	}
	return tellVerdict(cmd, summary)
}

func tellVerdict(cmd *cobra.Command, s validate.Summary) error {
	switch others := len(s.Unmatched) - 1; {
	case others == 0:
		tell(cmd, fmt.Sprintf("no rule applies to %s; are the rules meant for this kind of document?", s.Unmatched[0]))
	case others > 0:
		tell(cmd, fmt.Sprintf("no rule applies to %s and %d more; are the rules meant for this kind of document?", s.Unmatched[0], others))
	}
	var verdict string
	switch {
	case s.Files == 1 && s.Invalid == 0:
		verdict = "valid"
	case s.Files == 1:
		verdict = "not valid"
	case s.Invalid == 0:
		verdict = fmt.Sprintf("all %d files are valid", s.Files)
	default:
		verdict = fmt.Sprintf("not valid: %d of %d files", s.Invalid, s.Files)
	}
	if s.Invalid == 0 && s.Warnings > 0 {
		verdict += ", with warnings"
	}
	if tell(cmd, verdict); s.Invalid > 0 {
		return errFindings
	}
	return nil
}
