package main

import (
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/listing"
	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func tagsCommand() *cobra.Command {
	var (
		login            login
		format, actingAs string
		retry            = soap.RetryPolicy{Idempotent: true}
		timeout          time.Duration
	)
	cmd := &cobra.Command{
		Use:   "tags --url URL",
		Short: "List the caller's retention tags",
		Long: `Tags asks an Exchange server for the tags of the caller's policy, and those that the user opted into.

The password comes from ` + passwordVariable + ` and a bearer token from ` + tokenVariable + `, or else from a prompt.
Neither is sent over plain HTTP, except to this machine.`,
		Example: `  retention tags --url https://mail.example.com/EWS/Exchange.asmx --auth ntlm --user 'CORP\me'
  ` + tokenVariable + `=... retention tags --url https://outlook.office365.com/EWS/Exchange.asmx --format json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			printTags := listing.Formats[format]
			if printTags == nil {
				return fmt.Errorf("--format is %q, want table, json or csv", format)
			}
			credentials, err := login.option(cmd)
			if err != nil {
				return err
			}
			options := soap.ClientOptions{
				credentials, exchange.WithEWS(oxwsurpt.ExchangeVersionTypeExchange2013), soap.WithRetry(retry), soap.WithTimeout(timeout),
				soap.WithDeviations(func(p xsd.Problem) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", printable.Line(p.String())) }),
			}
			if actingAs != "" {
				options = append(options, exchange.WithImpersonation(actingAs))
			}
			response, err := oxwsurpt.NewExchangeServiceClient(login.url, options).GetUserRetentionPolicyTags(cmd.Context(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
			if err != nil {
				return withAdvice(err)
			}
			return printTags(cmd.OutOrStdout(), response.RetentionPolicyTags.RetentionPolicyTag)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&login.url, "url", "", "`URL` of the server's EWS/Exchange.asmx")
	flags.StringVar(&format, "format", "table", "table, json or csv")
	login.AddFlags(flags, variablePrefix)
	flags.StringVar(&actingAs, "impersonate", "", "SMTP `address` of the mailbox to act as")
	flags.IntVar(&retry.Attempts, "attempts", 3, "how often to try while the server is busy")
	flags.DurationVar(&retry.MaxDelay, "max-wait", 10*time.Second, "longest wait between attempts; if the server asks for more, give up")
	flags.DurationVar(&timeout, "timeout", 30*time.Second, "time allowed for each attempt")
	_ = cmd.MarkFlagRequired("url") // fails only for a flag that does not exist
	return cmd
}

const busyAdvice = "The server is busy or is throttling this account. Wait %s and try again, or raise --attempts and --max-wait."

var statusAdvice = map[int]string{
	http.StatusUnauthorized: "The server refused the credentials. Check the user name and the password or token, and that --auth is a scheme " +
		"that it takes: Exchange Online takes only bearer.",
	http.StatusForbidden: "A policy blocks this account or application from EWS. Ask an administrator to allow it (EwsEnabled, EwsAllowList).",
	456:                  "The account is locked. Ask an administrator to unlock it, and do not retry until then.",

	http.StatusTooManyRequests:    fmt.Sprintf(busyAdvice, "a while"),
	http.StatusServiceUnavailable: fmt.Sprintf(busyAdvice, "a while"),
}

// withAdvice adds a line that says what to do.
func withAdvice(err error) error {
	var advice string
	if failure, ok := errors.AsType[*soap.HTTPError](err); ok {
		advice = statusAdvice[failure.StatusCode]
	} else if fault, ok := errors.AsType[*soap.Fault](err); ok {
		advice = statusAdvice[fault.StatusCode]
	}
	if advisor, ok := errors.AsType[soap.RetryAdvisor](err); ok {
		if wait, busy := advisor.RetryAfter(); busy {
			advice = fmt.Sprintf(busyAdvice, (max(wait, time.Second) + time.Second - 1).Truncate(time.Second))
		}
	}
	if advice == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, advice)
}
