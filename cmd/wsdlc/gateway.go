package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/httpserver"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/soap"
)

const gatewayTokenVariable = "WSDLC_GATEWAY_TOKEN"

type gatewaySettings struct {
	source      config.Source
	layout      jsonapi.Options
	security    call.Security
	options     gateway.Options
	listen      string
	urls        []string
	soapHeaders []string
	timeout     time.Duration
	mtom        bool
	// secured has the security of each port type, once the handler is made.
	secured []call.Secured
}

func gatewayCommand() *cobra.Command {
	var s gatewaySettings
	cmd := &cobra.Command{
		Use:   "gateway CONTRACT... --url URL",
		Short: "Serve a JSON API in front of a SOAP service",
		Long: `Gateway takes a POST of JSON for each operation, validates it, calls the service and answers with
JSON. It prints its URL, describes itself at /openapi.json, and logs a line of JSON for each call.
When it is told to stop, it first finishes the calls under way.

It calls with the credentials that wsdlc call would: WSDLC_USER and WSDLC_PASSWORD, or WSDLC_TOKEN.
Whoever reaches the gateway can use those. If WSDLC_GATEWAY_TOKEN is set, callers must send it as
a bearer token.`,
		Example: `  wsdlc gateway orders.wsdl --url https://example.com/orders
  wsdlc gateway orders.wsdl stock.wsdl --url https://example.com/orders --url https://example.com/stock
  WSDLC_GATEWAY_TOKEN=... wsdlc gateway orders.wsdl --url https://example.com/orders --listen 0.0.0.0:8080 --operation 'Get*'`,
		Args: arguments(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			s.source.Contracts = args
			return s.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&s.urls, "url", nil, "`URL` of the service: one for all contracts or one for each, and PORTTYPE=URL for a port type that has its own")
	flags.StringVar(&s.listen, "listen", "127.0.0.1:8080", listenHelp)
	flags.StringArrayVar(&s.options.AllowedHosts, "allow-host", nil, "host `name` by which callers know a gateway that has no token (repeatable)")
	flags.StringArrayVar(&s.soapHeaders, "soap-header", nil, "SOAP header for every call, as `[NAME=]DATA`, as in wsdlc call (repeatable)")
	flags.DurationVar(&s.timeout, "timeout", soap.DefaultTimeout, "how long to wait for the service; 0 waits for ever")
	flags.IntVar(&s.options.Limits.Size, "max-size", 64<<20, "the most `bytes` that a request or a reply can have")
	flags.BoolVar(&s.mtom, "mtom", false, "send binary values as MTOM attachments")
	s.security.AddFlags(flags)
	addLayoutFlags(flags, &s.layout)
	addSourceFlags(flags, &s.source)
	return cmd
}

func (s *gatewaySettings) run(cmd *cobra.Command) error {
	log := httpserver.NewLog(jsonWriter{cmd.ErrOrStderr()})
	defer log.Flush()
	s.options.Log = slog.New(slog.NewJSONHandler(log, nil))
	handler, err := s.handler(cmd)
	if err != nil {
		return err
	}
	const toAnswer = 5 * time.Second
	server := serving{address: s.listen, grace: cmp.Or(s.timeout, time.Hour) + toAnswer}
	if s.options.Token == "" {
		server.exposed = "other machines can reach the gateway, and use its credentials; set " + gatewayTokenVariable + " to demand a token"
	}
	err = server.run(cmd, handler)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(cmd.Context()), toAnswer)
	defer cancel()
	for _, secured := range s.secured {
		if err := secured.Close(ctx); err != nil {
			tell(cmd, "warning: "+advice.Error(err))
		}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("some calls had not ended after %s, and were cut off", server.grace)
	}
	return err
}

func (s *gatewaySettings) handler(cmd *cobra.Command) (http.Handler, error) {
	token, isSet := os.LookupEnv(gatewayTokenVariable)
	switch s.options.Token = strings.TrimSpace(token); {
	case isSet && s.options.Token == "":
		return nil, errors.New(gatewayTokenVariable + " is empty; give it a token, or unset it to demand none")
	case s.timeout < 0 || s.options.Limits.Size <= 0:
		return nil, errors.New("--timeout cannot be negative, and --max-size must be above 0")
	}
	if err := s.security.Check(); err != nil {
		return nil, err
	}
	services, err := s.services(cmd)
	if err != nil {
		return nil, err
	}
	s.options.Operations, s.options.Bindings, s.options.BigIntegers = s.layout.Operations, s.layout.Bindings, s.layout.BigIntegers
	s.options.Secrets = s.secrets()
	return gateway.New(services, s.options)
}
