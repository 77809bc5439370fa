package main

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/listing"
	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const policyFormat = "policy"

type tagsSettings struct {
	server           server
	format, actingAs string
	followRedirects  bool
	retry            soap.RetryPolicy
	timeout          time.Duration
}

func tagsCommand() *cobra.Command {
	s := tagsSettings{retry: soap.RetryPolicy{Idempotent: true}}
	cmd := &cobra.Command{
		Use:   "tags (--email ADDRESS | --url URL)",
		Short: "List the caller's retention tags",
		Long: `Tags asks an Exchange server for the tags of the caller's policy, and those that the user opted into.
With --email, it finds the server by Autodiscover.

The password comes from ` + passwordVariable + ` and a bearer token from ` + tokenVariable + `, or else from a prompt.
Neither is sent over plain HTTP, except to a --url on this machine.`,
		Example: `  retention tags --email me@example.com --auth ntlm --user 'CORP\me'
  retention tags --email me@example.com --auth kerberos --format policy > policy.yaml
  ` + tokenVariable + `=... retention tags --url https://outlook.office365.com/EWS/Exchange.asmx --format json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	s.server.addFlags(flags)
	flags.BoolVar(&s.followRedirects, "follow-redirects", false, "follow a 301 or 302 on the same server")
	flags.StringVar(&s.format, "format", "table", "table, json, csv, or policy for a policy file")
	flags.StringVar(&s.actingAs, "impersonate", "", "SMTP `address` of the mailbox to act as")
	flags.IntVar(&s.retry.Attempts, "attempts", 3, "how often to try while the server is busy")
	flags.DurationVar(&s.retry.MaxDelay, "max-wait", 10*time.Second, "longest wait between attempts; if the server asks for more, give up")
	flags.DurationVar(&s.timeout, "timeout", 30*time.Second, "time allowed for each attempt")
	return cmd
}

func (s *tagsSettings) run(cmd *cobra.Command) error {
	if listing.Formats[s.format] == nil && s.format != policyFormat {
		return fmt.Errorf("--format is %q, want table, json, csv or policy", s.format)
	}
	url, connection, err := s.server.reach(cmd, s.timeout)
	if err != nil {
		return err
	}
	warn := func(text string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", printable.Line(text)) }
	options := soap.ClientOptions{
		connection, exchange.WithEWS(oxwsurpt.ExchangeVersionTypeExchange2013), soap.WithRetry(s.retry), soap.WithTimeout(s.timeout),
		soap.WithDeviations(func(p xsd.Problem) { warn(p.String()) }),
	}
	if s.actingAs != "" {
		options = append(options, exchange.WithImpersonation(s.actingAs))
	}
	if s.followRedirects {
		options = append(options, soap.WithFollowRedirects())
	}
	response, err := oxwsurpt.NewExchangeServiceClient(url, options).GetUserRetentionPolicyTags(cmd.Context(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
	if err != nil {
		return withAdvice(err, s.server.identity())
	}
	tags := response.RetentionPolicyTags.RetentionPolicyTag
	if s.format != policyFormat {
		return listing.Formats[s.format](cmd.OutOrStdout(), tags)
	}
	text, warnings := policy.Export(cmp.Or(s.actingAs, s.server.email, s.server.identity().UserName(), "me"), tags)
	for _, warning := range warnings {
		warn(warning)
	}
	_, err = io.WriteString(cmd.OutOrStdout(), text)
	return err
}
