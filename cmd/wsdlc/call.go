package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/soap"
)

type callSettings struct {
	source                    config.Source
	engine                    dynamic.Options
	input                     call.Input
	security                  call.Security
	url, binding, saveTo      string
	timeout                   time.Duration
	asXML, wire, dryRun, mtom bool
	followRedirects           bool
}

func callCommand() *cobra.Command {
	var s callSettings
	cmd := &cobra.Command{
		Use:   "call CONTRACT OPERATION",
		Short: "Call an operation, and print the reply as JSON",
		Long: `Call validates a request, sends it, and prints the body of the reply as JSON. The request is JSON
as wsdlc sample --json prints it, the body's XML element, or a whole envelope.

Credentials come from WSDLC_USER and WSDLC_PASSWORD, or a bearer token from WSDLC_TOKEN. They, the
HTTP headers and the client certificate go only to the server that is called.

If the binding has a WS-SecurityPolicy, that decides how the credentials are used: the password, and
those of --sign, --trust, --encrypt-for and --assertion. If it cannot be met, nothing is sent.

It exits 0 for a reply, 1 for a fault, which it prints with its detail, and 2 for any other failure.`,
		Example: `  wsdlc sample orders.wsdl PlaceOrder --json > order.json
  wsdlc call orders.wsdl PlaceOrder --url https://example.com/orders --data order.json
  wsdlc call orders.wsdl GetOrder --data '{"ID": 7}' --soap-header Session='{"ID": "s1"}' --dry-run`,
		Args: arguments(cobra.ExactArgs(2)),
		RunE: func(cmd *cobra.Command, args []string) error {
			signal.Reset(os.Interrupt) // there is nothing to tidy up, and standard input minds no context
			s.source.Contracts = args[:1]
			return s.run(cmd, args[1])
		},
	}
	s.addFlags(cmd.Flags())
	return givesVerdict(cmd)
}

func (s *callSettings) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.url, "url", "", "`URL` to call (default: the contract's address, if it gives just one)")
	flags.StringVarP(&s.input.Data, "data", "d", "", "the request: a `file`, - for standard input, or the JSON or XML itself")
	flags.StringArrayVar(&s.input.Headers, "soap-header", nil, "SOAP header, as `[NAME=]DATA` with DATA as for --data; JSON needs the NAME (repeatable)")
	flags.StringArrayVar(&s.input.Attachments, "attach", nil, "attachment, as `NAME=FILE`, where NAME is a MIME part of the binding or a Content-ID; the value attach:NAME puts it in a binary field (repeatable)")
	flags.StringVar(&s.saveTo, "save-attachments", "", "`folder` for the reply's attachments, which can then be of up to 4 GiB")
	flags.StringVar(&s.binding, "binding", "", bindingHelp)
	flags.BoolVar(&s.asXML, "xml", false, "print the reply's envelope, with its headers")
	flags.BoolVar(&s.wire, "wire", false, "show the HTTP messages on standard error, with their secrets hidden")
	flags.BoolVar(&s.dryRun, "dry-run", false, "print the request, and send nothing")
	flags.BoolVar(&s.mtom, "mtom", false, "send binary values as MTOM attachments")
	flags.BoolVar(&s.followRedirects, "follow-redirects", false, "post the request again after a 301 or 302 on the same server")
	flags.DurationVar(&s.timeout, "timeout", soap.DefaultTimeout, "how long to wait for the reply; 0 waits for ever")
	s.security.AddFlags(flags)
	addEngineFlags(flags, &s.engine)
	addSourceFlags(flags, &s.source)
}

func (s *callSettings) checkFlags() error {
	switch {
	case s.url != "" && !call.IsURL(s.url):
		return errors.New("--url must have the form https://host/path")
	case s.timeout < 0:
		return errors.New("--timeout and --timestamp cannot be negative")
	}
	return s.security.Check()
}

func (s *callSettings) run(cmd *cobra.Command, operation string) error {
	if err := s.checkFlags(); err != nil {
		return err
	}
	if s.security.SendsToken() {
		s.source.Auth = cmp.Or(s.source.Auth, login.None) // the password is for the token alone
	}
	contract, err := loadEngine(cmd, s.contractSource(), s.engine, operation)
	if err != nil {
		return err
	}
	var target call.Target
	if target.Binding, target.Operation, err = contract.Operation(s.binding, operation); err != nil {
		return err
	}
	s.input.Stdin, s.input.Warn = cmd.InOrStdin(), func(text string) { tell(cmd, "warning: "+text) }
	request, err := s.input.Read(contract, target.Operation)
	if err != nil {
		return err
	}
	access := contract.Access[target.Binding]
	secured, err := s.security.For(target.Binding, s.source.User, s.dryRun)
	if err != nil {
		return err
	}
	if secured.TakesPassword {
		s.source.Auth = cmp.Or(s.source.Auth, login.None)
	}
	if target.Endpoint, err = s.endpoint(cmd, access.Addresses, secured.SendsSecret); err != nil {
		return err
	}
	for _, warning := range secured.Warnings {
		tell(cmd, "warning: "+warning)
	}
	options := soap.ClientOptions{secured.Options, s.options()}
	if s.dryRun {
		return show(cmd, target, request, options)
	}
	defer func() {
		if err := secured.Close(cmd.Context()); err != nil {
			tell(cmd, "warning: "+err.Error())
		}
	}()
	return s.send(cmd, target, request, options)
}

// options are those that shape the request.
func (s *callSettings) options() (options soap.ClientOptions) {
	for _, header := range s.source.Headers { // the HTTP client sets them too, but out of sight of --wire
		name, value, _ := strings.Cut(header, ":")
		options = append(options, soap.WithHTTPHeader(strings.TrimSpace(name), strings.TrimSpace(value)))
	}
	if s.mtom {
		options = append(options, soap.WithMTOM(0))
	}
	return options
}

// contractSource keeps the service's credentials from another server that hosts its contract.
func (s *callSettings) contractSource() config.Source {
	source := s.source
	if s.url != "" && !call.SameServer(s.url, source.Contracts[0]) {
		source.Settings = download.Settings{CA: source.CA, Auth: login.None}
	}
	return source
}

func (s *callSettings) endpoint(cmd *cobra.Command, addresses []string, sendsSecret bool) (string, error) {
	if s.url != "" {
		return s.url, nil
	}
	scheme, _ := s.source.Login().Scheme() // the client reports a wrong one
	hasCredentials := scheme != login.None || sendsSecret || len(s.source.Headers) > 0
	address, err := call.DefaultEndpoint(addresses, s.source.Contracts[0], hasCredentials && !s.dryRun)
	switch {
	case s.dryRun:
		return cmp.Or(address, "https://example.invalid/"), nil
	case err == nil:
		tell(cmd, "calling "+address+", the contract's address")
	}
	return address, err
}

func show(cmd *cobra.Command, target call.Target, request *soap.Message, options soap.ClientOptions) error {
	body, err := target.DryRun(cmd.Context(), request, cmd.ErrOrStderr(), options)
	if err != nil {
		return err
	}
	return printData(cmd.OutOrStdout(), append(body, '\n'))
}

func (s *callSettings) send(cmd *cobra.Command, target call.Target, request *soap.Message, options soap.ClientOptions) error {
	client, clean, err := s.source.Client([]string{target.Endpoint})
	if err != nil {
		return err
	}
	client.Timeout, target.Endpoint = 0, clean[0]
	options = append(options, soap.WithHTTPClient(client), soap.WithTimeout(s.timeout))
	if s.followRedirects {
		options = append(options, soap.WithFollowRedirects())
	}
	if s.wire {
		options = append(options, call.ShowWire(cmd.ErrOrStderr()))
	}
	target.Folder = &call.Folder{Path: s.saveTo, Tell: func(text string) { tell(cmd, text) }}
	defer target.Folder.Close()
	reply, err := target.Send(cmd.Context(), request, options)
	if refusal, ok := errors.AsType[*soap.HTTPError](err); ok && refusal.StatusCode == http.StatusUnauthorized {
		return fmt.Errorf("%w; %s", err, s.source.Login().Refusal(refusal.Header))
	}
	if err != nil {
		return call.WithAdvice(err)
	}
	return s.printReply(cmd, target, reply)
}
