package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

func inspectCommand() *cobra.Command {
	var (
		settings config.Package
		asJSON   bool
	)
	cmd := &cobra.Command{
		Use:   "inspect CONTRACT...",
		Short: "List a contract's services and operations, with their Go signatures",
		Example: `  wsdlc inspect orders.wsdl
  wsdlc inspect Services.wsdl --operation 'Find*' --json`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings.Contracts = args
			in := newInputs(cmd, nil).of(&settings)
			if in.err != nil {
				return in.err
			}
			services, err := generator.Describe(in.contract, in.options)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), map[string][]generator.Service{"services": services})
			}
			_, err = io.WriteString(cmd.OutOrStdout(), listServices(services))
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	addPlanFlags(cmd.Flags(), &settings)
	return cmd
}

func listServices(services []generator.Service) string {
	if len(services) == 0 {
		return "The contract has no SOAP operations.\n"
	}
	var out strings.Builder
	line := func(format string, args ...any) { out.WriteString(printable.Line(fmt.Sprintf(format, args...)) + "\n") }
	elements := func(label string, list []generator.Element) {
		for _, e := range list {
			line("    %-16s %s (%s)", label, e.Descriptor, e.GoType)
		}
	}
	for i, s := range services {
		if i > 0 {
			line("")
		}
		line("%s (port type %s)", s.Name, s.PortType)
		line("  client   %s", s.Client)
		line("  server   %s", s.Handler)
		for _, b := range s.Bindings {
			line("  binding  %s (SOAP %s)", b.Variable, b.Version)
		}
		for _, address := range s.Addresses {
			line("  address  %s", address)
		}
		for _, requirement := range s.Security {
			line("  security %s", requirement)
		}
		for _, o := range s.Operations {
			line("")
			line("  %s", o.Signature)
			if o.Name != o.Method {
				line("    %-16s %s", "operation", o.Name)
			}
			elements("request header", o.RequestHeaders)
			elements("response header", o.ResponseHeaders)
			elements("fault", o.Faults)
		}
	}
	return out.String()
}
