package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/standin"
	"github.com/wsdlc/wsdlc/internal/command/httpserver"
)

type serveSettings struct {
	address   string
	cert, key string
	trouble   standin.Trouble
}

func serveCommand() *cobra.Command {
	var s serveSettings
	cmd := &cobra.Command{
		Use:   "serve POLICY.yaml",
		Short: "Stand in for an Exchange server",
		Long: `Serve answers GetUserRetentionPolicyTags at ` + standin.Path + `, and prints that URL. It also
answers both forms of Autodiscover, whose clients need HTTPS, and so --cert.

Each Basic user gets the tags of the mailbox of that name, or of the one that they impersonate.
If the file has no passwords, every caller counts as the first mailbox.`,
		Example: `  retention serve policy.yaml --listen 127.0.0.1:8080
  retention serve policy.yaml --throttle 2 --back-off 500ms
  retention serve policy.yaml --fail ErrorAccessDenied`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.address, "listen", "127.0.0.1:8080", "`address` to listen on; port 0 picks a free one")
	flags.StringVar(&s.cert, "cert", "", "PEM `file` of a certificate with which to serve HTTPS")
	flags.StringVar(&s.key, "key", "", "PEM `file` of the certificate's key, if --cert lacks it")
	flags.IntVar(&s.trouble.BusyCalls, "throttle", 0, "answer `N` calls with ErrorServerBusy before each one that succeeds")
	flags.DurationVar(&s.trouble.BackOff, "back-off", time.Second, "how long a throttled caller is asked to wait")
	flags.StringVar((*string)(&s.trouble.Code), "fail", "", "answer with ResponseClass=\"Error\" and this response `code`, such as ErrorAccessDenied")
	return cmd
}

func (s *serveSettings) run(cmd *cobra.Command, path string) error {
	file, err := loadChecked(path, cmd.ErrOrStderr())
	switch code := s.trouble.Code; {
	case err != nil:
		return err
	case len(file.Mailboxes) == 0:
		return fmt.Errorf("%s has no mailbox to serve", path)
	case s.trouble.BusyCalls < 0 || s.trouble.BackOff < 0:
		return errors.New("--throttle and --back-off cannot be negative")
	case code != "" && (code.Validate() != nil || !strings.HasPrefix(string(code), "Error")):
		return fmt.Errorf("--fail is %q, which is not one of Exchange's error codes, such as ErrorAccessDenied", code)
	}
	listener, err := s.listen(cmd)
	if err != nil {
		return err
	}
	const patience = 10 * time.Second // for the calls that are under way at an interrupt
	server := &http.Server{Handler: standin.New(file, s.trouble), ReadTimeout: patience / 2, IdleTimeout: time.Minute}
	return httpserver.Run(cmd.Context(), server, listener, patience)
}

// listen opens the port, and prints the URL of the service.
func (s *serveSettings) listen(cmd *cobra.Command) (net.Listener, error) {
	var config *tls.Config
	if s.cert != "" || s.key != "" {
		pair, err := tls.LoadX509KeyPair(s.cert, cmp.Or(s.key, s.cert))
		if err != nil {
			return nil, fmt.Errorf("reading --cert and --key: %w", err)
		}
		config = &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{pair}}
	}
	listener, err := new(net.ListenConfig).Listen(cmd.Context(), "tcp", s.address)
	if err != nil {
		return nil, err
	}
	scheme := "http"
	if config != nil {
		scheme, listener = "https", tls.NewListener(listener, config)
	} else if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: other machines can reach this server, and it has no TLS")
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s://%s%s\n", scheme, listener.Addr(), standin.Path)
	return listener, nil
}
