package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff"
	"github.com/wsdlc/wsdlc/wsdl"
)

func diffCommand() *cobra.Command {
	var (
		source  config.Source
		options diff.Options
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "List what a new version of a contract changes, and what that breaks",
		Long: `Diff compares two versions of a WSDL or an XML Schema. It lists each change by operation and path,
and says whether it breaks a caller of the old version: on the wire, or in Go once the package is
generated again. The order, layout, prefixes and documentation of a contract make no difference.

It exits 0 if nothing breaks, 1 if something does, and 2 if it cannot compare.`,
		Example: `  wsdlc diff v1/orders.wsdl v2/orders.wsdl
  wsdlc diff orders.wsdl 'https://example.com/orders?wsdl' --operation PlaceOrder
  wsdlc diff v1/orders.wsdl v2/orders.wsdl --fail-on wire,risky --json`,
		Args: arguments(cobra.ExactArgs(2)),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, impact := range options.FailOn {
				if !slices.Contains(diff.Impacts(), impact) {
					return usageError(cmd, fmt.Errorf("--fail-on takes %s, and not %q", strings.Join(diff.Impacts(), ", "), impact))
				}
			}
			report, err := compareContracts(cmd, source, args, options)
			if err == nil {
				err = printReport(cmd.OutOrStdout(), report, asJSON)
			}
			if err == nil && report.Breaking {
				return errFindings
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	flags.StringSliceVar(&options.FailOn, "fail-on", []string{"wire", "go"}, "exit 1 for a change with one of these `impacts`: "+strings.Join(diff.Impacts(), ", "))
	flags.StringArrayVar(&options.Operations, "operation", nil, "compare only the operations that match this `glob`, and their types (repeatable)")
	addSourceFlags(flags, &source)
	return givesVerdict(cmd)
}

// compareContracts reads both before it gives up, so that the errors of each are seen.
func compareContracts(cmd *cobra.Command, source config.Source, entries []string, options diff.Options) (*diff.Report, error) {
	read := func(entry string) (*wsdl.Contract, error) {
		source.Contracts = []string{entry}
		return load(cmd, source, options.Operations...)
	}
	was, oldErr := read(entries[0])
	is, newErr := read(entries[1])
	if err := errors.Join(oldErr, newErr); err != nil {
		return nil, err
	}
	defer showProgress(cmd.ErrOrStderr(), "comparing")()
	return diff.Compare(was, is, options)
}

func printReport(w io.Writer, report *diff.Report, asJSON bool) error {
	if asJSON {
		return printJSON(w, report)
	}
	_, err := io.WriteString(w, report.String())
	return err
}
