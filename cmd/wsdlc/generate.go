package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/generator"
)

func generateCommand() *cobra.Command {
	var (
		settings   config.Package
		configPath string
		check      bool
	)
	cmd := &cobra.Command{
		Use:   "generate [CONTRACT...]",
		Short: "Generate a Go package from a WSDL or XML Schemas",
		Long: `Generate writes one Go package for the contracts, each a file or a URL. With no contract, it
generates every package that wsdlc.yaml lists.

It replaces and removes only files that it generated itself.

` + credentialsHelp,
		Example: `  wsdlc generate orders.wsdl -o orders
  wsdlc generate Services.wsdl -o ews --operation 'Get*' --operation FindItem --no-server
  wsdlc generate orders.wsdl -o orders --rename OrderType=Order --map IPAddress=net/netip.Addr
  wsdlc generate billing.wsdl -o billing --import common.xsd=example.com/shop/common
  wsdlc generate --check`,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			settings.Contracts = args
			packages := []config.Package{settings}
			if len(args) == 0 {
				packages, err = configured(cmd, configPath)
			} else if configPath != "" {
				err = usageError(cmd, errors.New("give either contracts or --config"))
			}
			if err != nil {
				return err
			}
			return generate(cmd, packages, check)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&settings.Output, "output", "o", ".", "`folder` to write the package in")
	flags.StringVarP(&settings.Name, "package", "p", "", "package `name` (default: from $GOPACKAGE or the folder)")
	flags.BoolVar(&check, "check", false, "write nothing; list the files that are not up to date, and exit 1 if there are any")
	flags.StringVar(&configPath, "config", "", "settings `file` (default: "+config.DefaultName+", if no contract is given)")
	flags.BoolVar(&settings.NoClient, "no-client", false, "leave out the client")
	flags.BoolVar(&settings.NoServer, "no-server", false, "leave out the server")
	flags.BoolVar(&settings.Embed, "embed", false, "include the contract, so that a server can offer it at ?wsdl")
	flags.BoolVar(&settings.Getters, "getters", false, "add a method for each field that can be called on nil")
	flags.StringVar(&settings.StdMethods, "std-methods", "", "give types methods for these `encodings` of the standard library: json,xml, json, xml or none (default: as the package has them, or json,xml for a new one)")
	flags.BoolVar(&settings.PlainJSON, "plain-json", false, "the same as --std-methods xml")
	addPlanFlags(flags, &settings)
	_ = cmd.MarkFlagDirname("output") // fails only for a flag that does not exist
	return cmd
}

// addPlanFlags adds those that bear on names and types.
func addPlanFlags(flags *pflag.FlagSet, p *config.Package) {
	flags.StringArrayVar(&p.Operations, "operation", nil, "keep only the operations that match this `glob`, and their types (repeatable)")
	flags.Var((*pairs)(&p.Rename), "rename", "rename a type, constant, Struct.Field or Service.Method, as `Old=New` (repeatable)")
	flags.Var((*pairs)(&p.Map), "map", "use your own type for a simple type, as `xs:decimal=import/path.Type` (repeatable)")
	flags.Var((*pairs)(&p.Import), "import", "take identical types from the package generated for a contract, as `CONTRACT=IMPORT/PATH` (repeatable)")
	flags.BoolVar(&p.NoInit, "no-init", false, "share no imported struct that can hold a type derived here, so that the package needs no init")
	flags.BoolVar(&p.BigIntegers, "big-integers", false, "hold xs:integer as xsd.Integer, not int64")
	addSourceFlags(flags, &p.Source)
}

func configured(cmd *cobra.Command, path string) ([]config.Package, error) {
	packages, err := config.Load(cmp.Or(path, config.DefaultName))
	if path == "" && errors.Is(err, fs.ErrNotExist) {
		return nil, usageError(cmd, errors.New("no contract was given, and there is no "+config.DefaultName))
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name != "check" && flag.Name != "config" {
			err = errors.Join(err, fmt.Errorf("--%s needs a contract; for those in %s, set it there", flag.Name, cmp.Or(path, config.DefaultName)))
		}
	})
	return packages, err
}

// generate writes nothing unless every package can be generated.
func generate(cmd *cobra.Command, packages []config.Package, check bool) error {
	var errs []error
	all := newInputs(cmd, packages)
	outputs, differences := make([][]generator.File, len(packages)), make([][]generator.Difference, len(packages))
	for i, p := range packages {
		in := all.of(&packages[i])
		var err error
		if outputs[i], err = compile(cmd, in, p.Output); err == nil {
			reportSettings(cmd, p, in)
			differences[i], err = generator.Check(p.Output, outputs[i])
		}
		if err == nil {
			err = errors.Join(reportPolicies(cmd, p, in), reportDrift(cmd, p, outputs[i]))
		}
		errs = append(errs, err)
	}
	if err := cmp.Or(cmd.Context().Err(), errors.Join(errs...)); err != nil {
		return err
	}
	var outcome error
	for i, p := range packages {
		if !check {
			outcome = errors.Join(outcome, generator.Write(p.Output, outputs[i]))
			continue
		}
		for _, d := range differences[i] {
			line := ""
			if d.Change == generator.Differs {
				line = fmt.Sprint(":", d.Line)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s%s: %s\n", filepath.Join(p.Output, d.Name), line, d.Change)
			outcome = errors.New("the generated code is not up to date")
		}
	}
	return outcome
}

// reportSettings never fails a run, even with Strict, since the contract is not at fault.
func reportSettings(cmd *cobra.Command, p config.Package, in *input) {
	if p.Quiet {
		return
	}
	for _, notice := range methodNotices(&p, in.options.Imports) {
		tell(cmd, p.Output+": "+notice)
	}
	for _, warning := range generator.Warnings(in.contract, in.options) {
		tell(cmd, p.Output+": warning: "+warning)
	}
}

// reportDrift ignores Quiet, since the warnings never come again once the files are replaced.
func reportDrift(cmd *cobra.Command, p config.Package, files []generator.File) error {
	severity := "warning"
	if p.Strict {
		severity = "error"
	}
	changes := generator.Drift(p.Output, files)
	for _, change := range changes {
		tell(cmd, p.Output+": "+severity+": "+change)
	}
	if p.Strict && len(changes) > 0 {
		return errors.New("generated code would change its meaning; to accept that, run once without --strict")
	}
	return nil
}

func compile(cmd *cobra.Command, in *input, output string) (files []generator.File, err error) {
	if in.err != nil {
		return nil, in.err
	}
	options := in.options
	if options.Package == "" {
		if options.Package, err = generator.PackageName(output); err != nil {
			return nil, err
		}
	}
	defer showProgress(cmd.ErrOrStderr(), "generating package "+options.Package)()
	return generator.Generate(in.contract, options)
}
