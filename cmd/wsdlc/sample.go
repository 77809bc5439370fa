package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type sampleSettings struct {
	source                    config.Source
	engine                    dynamic.Options
	sampler                   mock.Sampler
	binding                   string
	response, element, asJSON bool
}

func sampleCommand() *cobra.Command {
	var s sampleSettings
	cmd := &cobra.Command{
		Use:   "sample CONTRACT OPERATION|ELEMENT",
		Short: "Print a valid example of a message or a document",
		Long: `Sample prints an envelope that the schema accepts, with every header that the binding declares.
It includes optional content as far as the result stays readable. Given the name of a global
element, as NAME or {NAMESPACE}NAME, it prints a document.`,
		Example: `  wsdlc sample orders.wsdl PlaceOrder
  wsdlc sample orders.wsdl PlaceOrder --response
  wsdlc sample orders.wsdl PlaceOrder --json --no-optional > order.json
  wsdlc sample invoice.xsd Invoice`,
		Args: arguments(cobra.ExactArgs(2)),
		RunE: func(cmd *cobra.Command, args []string) error {
			s.source.Contracts = args[:1]
			contract, err := loadEngine(cmd, s.source, s.engine, args[1])
			if err != nil {
				return err
			}
			text, err := s.sample(contract, args[1])
			switch {
			case err != nil:
				return err
			case s.asJSON:
				return printJSONText(cmd, text)
			}
			return printXML(cmd.OutOrStdout(), text)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&s.response, "response", false, "print the response, not the request")
	flags.BoolVar(&s.asJSON, "json", false, "print the body as JSON, for wsdlc call and wsdlc mock")
	flags.BoolVar(&s.sampler.NoOptional, "no-optional", false, "leave out optional elements and attributes")
	flags.BoolVar(&s.sampler.NoHeaders, "no-headers", false, "leave out SOAP headers")
	flags.BoolVar(&s.element, "element", false, "take the name for an element's, even if an operation has it")
	flags.StringVar(&s.binding, "binding", "", bindingHelp)
	cmd.MarkFlagsMutuallyExclusive("element", "response")
	cmd.MarkFlagsMutuallyExclusive("element", "binding")
	addEngineFlags(flags, &s.engine)
	addSourceFlags(flags, &s.source)
	return cmd
}

func (s *sampleSettings) sample(contract *dynamic.Contract, name string) ([]byte, error) {
	wantsOperation := s.response || s.binding != ""
	if s.element || (len(contract.Bindings) == 0 && !wantsOperation) {
		return s.document(contract, name)
	}
	_, operation, err := contract.Operation(s.binding, name)
	if err == nil {
		return s.message(operation)
	}
	if _, elementErr := contract.Element(name); wantsOperation || errors.Is(elementErr, dynamic.ErrNotFound) {
		return nil, err
	}
	return s.document(contract, name)
}

func (s *sampleSettings) message(operation *soap.Operation) ([]byte, error) {
	write, decode := s.sampler.Request, operation.DecodeRequest
	if s.response {
		write, decode = s.sampler.Response, operation.DecodeResponse
	}
	envelope, err := write(operation)
	if err != nil || !s.asJSON {
		return envelope, err
	}
	message, err := decode(envelope, xsd.Strict)
	if err != nil {
		return nil, err
	}
	return call.BodyJSON(message.Body)
}

func (s *sampleSettings) document(contract *dynamic.Contract, name string) ([]byte, error) {
	element, err := contract.Element(name)
	if err != nil {
		return nil, err
	}
	text, err := s.sampler.Element(element)
	if err != nil || !s.asJSON {
		return text, err
	}
	document, err := contract.Schema.Decode(text, xsd.Strict)
	if err != nil {
		return nil, err
	}
	return call.BodyJSON(document)
}
