package main

import (
	"errors"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/convert"
)

type convertSettings struct {
	source config.Source
	to     string
}

func convertCommand() *cobra.Command {
	var s convertSettings
	cmd := &cobra.Command{
		Use:   "convert --contract CONTRACT --to json|xml [FILE]",
		Short: "Turn a document or an envelope into JSON, or back",
		Long: `Convert reads a file, or standard input, and prints it in the other form. The JSON names its root,
so that the contract alone is needed to go back. The input is validated in both directions.

It exits 0 if it has converted the input, 1 if that is not valid, and 2 for any other failure.`,
		Example: `  wsdlc convert --contract invoice.xsd --to json invoice.xml > invoice.json
  jq '.Value.Note = "paid"' invoice.json | wsdlc convert --contract invoice.xsd --to xml`,
		Args: arguments(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			signal.Reset(os.Interrupt) // there is nothing to tidy up, and standard input minds no context
			return s.run(cmd, append(args, "-")[0])
		},
	}
	cmd.Flags().StringArrayVarP(&s.source.Contracts, "contract", "c", nil, "WSDL or XSD, as a `file` or URL (repeatable)")
	cmd.Flags().StringVar(&s.to, "to", "", "the `form` to print: json or xml")
	addSourceFlags(cmd.Flags(), &s.source)
	return givesVerdict(cmd)
}

func (s *convertSettings) run(cmd *cobra.Command, file string) error {
	switch {
	case len(s.source.Contracts) == 0:
		return usageError(cmd, errors.New("name the WSDL or the schema with --contract"))
	case s.to != "json" && s.to != "xml":
		return usageError(cmd, errors.New("--to must be json or xml"))
	}
	model, err := load(cmd, s.source)
	if err != nil {
		return err
	}
	converter, err := convert.New(model)
	if err != nil {
		return err
	}
	name, text, err := readInput(cmd, file)
	if err != nil {
		return err
	}
	err = s.print(cmd, converter, text)
	if invalid, ok := errors.AsType[*convert.InvalidError](err); ok {
		for _, problem := range invalid.Problems {
			tell(cmd, name+problem)
		}
		return errFindings
	}
	return err
}

func readInput(cmd *cobra.Command, file string) (name string, text []byte, err error) {
	if file == "-" {
		text, err = io.ReadAll(cmd.InOrStdin())
		return "standard input", text, err
	}
	text, err = os.ReadFile(file)
	return file, text, err
}

func (s *convertSettings) print(cmd *cobra.Command, converter *convert.Converter, text []byte) error {
	if s.to == "xml" {
		converted, err := converter.ToXML(text)
		if err != nil {
			return err
		}
		return printXML(cmd.OutOrStdout(), converted)
	}
	converted, loss, err := converter.ToJSON(text)
	if err != nil {
		return err
	}
	if loss != "" {
		tell(cmd, "warning: the JSON does not hold all of the XML: "+loss)
	}
	return printJSONText(cmd, converted)
}
