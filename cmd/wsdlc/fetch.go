package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/mirror"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/wsdl"
)

func fetchCommand() *cobra.Command {
	var (
		settings download.Settings
		output   string
	)
	cmd := &cobra.Command{
		Use:   "fetch URL",
		Short: "Save a contract and all that it imports",
		Long: `Fetch saves a contract and every document that it needs, unchanged, in one folder. A catalog.xml
there maps their URLs to the files, so that generate needs no network. It prints the contract's path.

` + download.Help,
		Example: `  wsdlc fetch 'https://example.com/orders?wsdl' -o contract
  WSDLC_PASSWORD=secret wsdlc fetch https://mail.example.com/EWS/Services.wsdl --auth ntlm --user 'CORP\me' -o contract`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			client, entries, err := settings.Client(args)
			if err != nil {
				return err
			}
			if !strings.HasPrefix(entries[0], "http://") && !strings.HasPrefix(entries[0], "https://") {
				return errors.New("the argument is not an http or https URL") // unquoted, since it may hold a password
			}
			done := showProgress(cmd.ErrOrStderr(), "downloading")
			documents, err := wsdl.Gather(cmd.Context(), entries, wsdl.Options{HTTPClient: client})
			if done(); err != nil {
				return err
			}
			names, err := mirror.Save(output, documents)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), filepath.Join(output, names[0]))
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", ".", "`folder` to save in")
	settings.AddFlags(cmd.Flags())
	_ = cmd.MarkFlagDirname("output") // fails only for a flag that does not exist
	return cmd
}
